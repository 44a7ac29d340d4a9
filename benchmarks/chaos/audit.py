"""Keeps studies going during the faults, and then holds their records against the ledger."""

import time
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from threading import Event

import psutil
from sqlalchemy import select

from benchmarks.chaos.site import Site
from betaline import Evaluation, Refused, Status, Unreachable
from betaline_services.scheduling.fair_share import grouped
from betaline_services.store.tables import EvaluationRow, StudyRow
from tests.support.beam import PF
from tests.support.rig import STUDY

STUDIES = 4

KINDS = (
    {"name": "auto", "accuracy": 0.05},
    {
        "name": "sampled",
        "accuracy": 0.3,
        "method": {"name": "importance", "centres": [[-2.3, 1.5]]},
    },
)
"""The studies are of these kinds in turn. The second makes many runs for little learning."""


@dataclass
class Users:
    """These users keep some studies running, and resume one that has paused or failed."""

    site: Site
    is_last: Event = field(default_factory=Event)
    """Once this is set, no further study is submitted."""
    submitted: int = 0
    resumed: Counter[str] = field(default_factory=Counter)
    seen: dict[str, dict[str, float]] = field(default_factory=dict)
    """These are the outputs of each evaluation, as they first stood in the database."""

    def work(self) -> None:
        """Return when `is_last` is set and every study has ended."""
        while True:
            with suppress(Unreachable, Refused):
                if not self._look() and self.is_last.is_set():
                    return
            time.sleep(0.5)

    def _look(self) -> int:
        with self.site.database.reading() as tx:
            stored = select(EvaluationRow.id, EvaluationRow.outputs)
            self.seen = (
                dict(tx.execute(stored.where(EvaluationRow.outcome.is_not(None))).all()) | self.seen
            )
            going = StudyRow.status.in_([Status.RUNNING, Status.PAUSED, Status.FAILED])
            studies = tx.execute(
                select(StudyRow.id, StudyRow.status, StudyRow.message).where(going)
            ).all()
        for study, status, message in studies:
            if status is not Status.RUNNING:
                self.site.client.resume(study)
                self.resumed[f"{status}, {message.partition(':')[0]}"] += 1
        if len(studies) >= STUDIES or self.is_last.is_set():
            return len(studies)
        seed = self.submitted + 1
        study = STUDY | {"model": "beam", "seed": seed} | KINDS[seed % len(KINDS)]
        self.site.client.submit(study, key=f"seed-{seed}")
        self.submitted = seed
        return len(studies) + 1


@dataclass(frozen=True, kw_only=True)
class Audit:
    """An audit has the figures of a run, and its `breaches`, each of which must be 0."""

    figures: dict[str, object]
    breaches: dict[str, int]


def audit(users: Users) -> Audit:
    client, lines = users.site.client, users.site.ledger.read_text().splitlines()
    entries = [line.split() for line in lines]
    ended = {attempt: float(x) - float(y) for what, attempt, _, x, y in entries if what == "ended"}
    results = client.studies()
    runs = {each.id: client.evaluations(each.id) for each in results}
    every = [each for own in runs.values() for each in own]
    finished = {each.id: each for each in every if each.outcome}
    twice = Counter((study, *x.inputs.values()) for study in runs for x in runs[study] if x.outcome)
    errors = grouped((each.name, abs((each.pf or 0) / PF - 1)) for each in results)
    accuracy = {kind["name"]: kind["accuracy"] for kind in KINDS}
    breaches = {
        "stored results lost or changed": sum(
            key not in finished or finished[key].outputs != outputs
            for key, outputs in users.seen.items()
        ),
        "results that are not the ledger's": sum(
            x.outputs.get("margin") not in [ended.get(a.id) for a in x.attempts if a.id in ended]
            for x in finished.values()
        ),
        "results counted twice": sum(twice.values())
        - len(twice)
        + abs(sum(each.evaluations.total for each in results) - len(finished)),
        "studies started twice": len(results)
        - len({client.definition(x.id).seed for x in results}),
        "non_converged or incompatible": sum(each.outcome != "ok" for each in finished.values()),
        "solvers left behind": sum(
            _is_solver(int(entry[2]), str(users.site.ledger)) for entry in entries
        ),
        "studies without the right answer": sum(
            each.status is not Status.CONVERGED
            or abs((each.pf or 0) / PF - 1) > 2 * accuracy[each.name]
            for each in results
        ),
    }
    figures = {
        "studies": len(results),
        **{f"worst error of pf: {name}": f"{max(errors[name]):.1%}" for name in errors},
        "evaluations": len(finished),
        "runs begun, and ended": f"{len(entries) - len(ended)}, {len(ended)}",
        **{f"ended runs repeated: {why}": n for why, n in _repeats(every, ended).items()},
        **Counter(f"{x.outcome}: {x.reason}" for x in finished.values() if x.outcome != "ok"),
        **{f"resumed: {why}": n for why, n in users.resumed.items()},
    }
    return Audit(figures=figures, breaches=breaches)


def _repeats(evaluations: list[Evaluation], ended: dict[str, float]) -> dict[str, int]:
    """Return how many runs reached their end and were still made again, by the cause."""
    causes: defaultdict[str, int] = defaultdict(int)
    for evaluation in evaluations:
        for attempt in [each for each in evaluation.attempts if each.id in ended][:-1]:
            if attempt.outcome:
                causes["its report came after its lease had run out"] += 1
            elif attempt.state == "lost":
                causes["its worker died before the report was on disk"] += 1
            else:
                causes[attempt.reason.partition(":")[0]] += 1
    return causes


def _is_solver(pid: int, ledger: str) -> bool:
    with suppress(psutil.Error):
        return ledger in psutil.Process(pid).cmdline()
    return False
