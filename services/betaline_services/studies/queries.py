"""This module reads rows and returns the records that users see. It changes nothing.

A list comes in pages. Its `after` argument is the `next` of the page before, or None for the first
page.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from operator import attrgetter
from typing import Any, TypeVar

from sqlalchemy import Select, bindparam, func, select, tuple_
from sqlalchemy.orm import selectinload

from betaline_schema.api.actions import Action
from betaline_schema.api.pages import PAGE_SIZE, Page
from betaline_schema.api.progress import (
    Evaluation,
    EvaluationState,
    HistoryEntry,
    LoggedAttempt,
    Worker,
    WorkerState,
)
from betaline_schema.api.results import Counts, Origin, Result, Status
from betaline_schema.mechanisms import mechanism_name
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import ServedModel
from betaline_schema.refusals import Invalid
from betaline_services.analysis.points import finite
from betaline_services.scheduling import life_cycle, retry_policy
from betaline_services.scheduling.long_runs import OVERDUE_FACTOR
from betaline_services.scheduling.workers import busy_slots, offers, offers_by_name, user_of
from betaline_services.store.database import AnyRow, Transaction
from betaline_services.store.tables import (
    ActionRow,
    EstimateRow,
    EvaluationRow,
    ModelRow,
    StudyRow,
    WorkerRow,
)
from betaline_services.studies import agreement, verdicts

Dated = TypeVar("Dated", StudyRow, WorkerRow)
Item = TypeVar("Item")

SHORT_FINGERPRINT = 12
"""A message shows this many characters of a fingerprint, enough to tell two apart."""

GONE_WORKERS_SHOWN = 24 * 3600
"""A worker stays listed for this many seconds after it has gone, so a night's losses are seen."""

BAD_CURSOR = "`after` must be the `next` of the page before"

_COUNTS = (
    select(
        EvaluationRow.state,
        EvaluationRow.outcome,
        func.count().label("total"),
        func.count(EvaluationRow.source).label("reused"),
        func.min(EvaluationRow.number).filter(EvaluationRow.is_overdue).label("overdue"),
    )
    .where(EvaluationRow.study_id == bindparam("study"))
    .group_by(EvaluationRow.state, EvaluationRow.outcome)
)


def result(tx: Transaction, study: StudyRow) -> Result:
    """Return the study's status, its latest estimate and its counts of evaluations."""
    latest = tx.get(EstimateRow, (study.id, study.steps))
    groups = tx.execute(_COUNTS, {"study": study.id}).all()
    counts: Counter[str] = Counter()
    for group in filter(attrgetter("outcome"), groups):
        counts[str(group.outcome)] += group.total - group.reused
    under_way = [group for group in groups if group.state is EvaluationState.RUNNING]
    message = study.message
    if study.status is Status.RUNNING:
        message = _why_stuck(tx, study) or _hanging(study, [x.overdue for x in under_way])
    estimate = dict(latest.estimate) if latest else {}
    origin = Origin(**study.origin) if study.origin else None
    if origin:
        estimate["warnings"] = [*origin.warnings, *estimate.get("warnings", ())]
    found = Result(
        **estimate,
        id=study.id,
        name=study.name,
        status=study.status,
        message=message,
        evaluations=Counts(
            total=sum(counts.values()), reused=sum(x.reused for x in groups), **counts
        ),
        running=sum(group.total for group in under_way),
        max_evaluations=study.budget,
        model=study.model,
        fingerprint=study.fingerprint,
        created_at=study.created_at,
        owner=study.owner,
        deleted_at=study.deleted_at,
        origin=origin,
        target_beta=study.target_beta,
        **(_labels(study.definition) if latest else {}),
    )
    if study.status is not Status.RUNNING and not study.verification:
        checks = agreement.outcomes(found, (result(tx, row) for row in _checks(tx, study)))
        found = found.model_copy(update={"checks": checks})
    found = verdicts.completed(found, study)
    return agreement.judged(found, study.verification) if study.verification else found


def results(
    tx: Transaction,
    after: str | None = None,
    limit: int = PAGE_SIZE,
    *,
    status: Status | None = None,
    model: str | None = None,
    name: str | None = None,
    owner: str | None = None,
    deleted: bool = False,
) -> Page[Result]:
    """Return a page of studies, newest first. `name` matches any part of a name, in any case."""
    listed = _newest_first(tx, StudyRow, after).where(StudyRow.deleted_at.is_not(None) == deleted)
    if owner:
        listed = listed.where(StudyRow.owner == owner)
    if status:
        listed = listed.where(StudyRow.status == status)
    if model:
        listed = listed.where(StudyRow.model == model)
    if name:
        listed = listed.where(StudyRow.name.icontains(name, autoescape=True))
    return _page(tx, listed, limit, lambda row: result(tx, row), "id")


def evaluations(
    tx: Transaction,
    study: StudyRow,
    after: str | None = None,
    limit: int = PAGE_SIZE,
    *,
    outcome: Outcome | None = None,
    state: EvaluationState | None = None,
) -> Page[Evaluation]:
    """Return a page of the study's evaluations, in the order of their proposal."""
    listed = (
        select(EvaluationRow)
        .options(selectinload(EvaluationRow.attempts))
        .where(EvaluationRow.study_id == study.id, EvaluationRow.number > _position(after))
    )
    if outcome:
        listed = listed.where(EvaluationRow.outcome == outcome)
    if state:
        listed = listed.where(EvaluationRow.state == state)
    return _page(tx, listed.order_by(EvaluationRow.number), limit, evaluation_record, "number")


def evaluation_record(row: EvaluationRow) -> Evaluation:
    """Return the row as users see it, without any infinite input that an older version stored."""
    fields = {name: getattr(row, name) for name in Evaluation.model_fields}
    fields |= {
        "inputs": finite(row.inputs),
        "mechanism": mechanism_name(row.mechanism, row.outputs),
    }
    return Evaluation.model_validate(fields, from_attributes=True)


def evaluation(tx: Transaction, study: StudyRow, number: int) -> Evaluation:
    return evaluation_record(life_cycle.evaluation(tx, study, number))


def attempt(tx: Transaction, attempt_id: str) -> LoggedAttempt:
    return LoggedAttempt.model_validate(life_cycle.attempt(tx, attempt_id), from_attributes=True)


def history(
    tx: Transaction, study: StudyRow, after: str | None = None, limit: int = PAGE_SIZE
) -> Page[HistoryEntry]:
    """Return a page of the study's estimates, one for each learning step, oldest first."""

    def entry(row: EstimateRow) -> HistoryEntry:
        return HistoryEntry(
            **row.estimate, step=row.step, evaluations=row.evaluations, created_at=row.created_at
        )

    later = EstimateRow.study_id == study.id, EstimateRow.step > _position(after)
    listed = select(EstimateRow).where(*later).order_by(EstimateRow.step)
    return _page(tx, listed, limit, entry, "step")


def workers(tx: Transaction, after: str | None = None, limit: int = PAGE_SIZE) -> Page[Worker]:
    """Return a page of the workers, newest first."""
    busy = busy_slots(tx)
    is_recent = WorkerRow.alive_until > tx.after(-GONE_WORKERS_SHOWN)
    listed = _newest_first(tx, WorkerRow, after).options(selectinload(WorkerRow.offers))
    return _page(tx, listed.where(is_recent), limit, lambda row: _worker(tx, row, busy), "id")


def actions(
    tx: Transaction, after: str | None = None, limit: int = PAGE_SIZE, *, study: str | None = None
) -> Page[Action]:
    """Return a page of the record of who did what, oldest first. `study` is the start of an id."""
    listed = select(ActionRow).where(ActionRow.number > _position(after)).order_by(ActionRow.number)
    if study:
        listed = listed.where(ActionRow.study.startswith(study.lower(), autoescape=True))
    return _page(tx, listed, limit, partial(Action.model_validate, from_attributes=True), "number")


def _labels(definition: Mapping[str, Any]) -> dict[str, Any]:
    """Return the fields of a result that come from the stored definition, without parsing it."""
    groups = [definition.get(key) or {} for key in ("variables", "fields", "outputs")]
    groups.append((definition.get("design") or {}).get("variables", {}))
    entries = (each for group in groups for each in group.items() if isinstance(each[1], dict))
    return {
        "units": {name: entry["unit"] for name, entry in entries if entry.get("unit")},
        "fragility_variable": (definition.get("fragility") or {}).get("variable"),
    }


def _checks(tx: Transaction, study: StudyRow) -> list[StudyRow]:
    """Return the studies that verify this one, which are always of its family."""
    rows = select(StudyRow).where(
        StudyRow.family == study.family,
        StudyRow.verification.is_not(None),
        StudyRow.deleted_at.is_(None),
    )
    newest_first = tx.scalars(rows.order_by(StudyRow.created_at.desc()))
    return [row for row in newest_first if (row.verification or {})["study"] == study.id]


def _why_stuck(tx: Transaction, study: StudyRow) -> str | None:
    """Return why a running study makes no progress, or None if a worker can run it."""
    if usable := offers(tx, study):
        failing = all(offer.outages for offer in usable)
        return f"the solver cannot run, trying again: {usable[0].last_words}" if failing else None
    if tx.get(WorkerRow, user_of(study.id)):
        return "it waits for runs that are made by hand, or by a function in Python"
    if study.fingerprint and tx.get(ModelRow, study.fingerprint):
        refusals = tx.scalars(select(WorkerRow.declined).where(WorkerRow.alive_until > tx.now))
        for reason in filter(None, (each and each.get(study.fingerprint) for each in refusals)):
            return f'no worker can run the published model "{study.model}": {reason}'
        return (
            f'no worker has fetched the published model "{study.model}" yet; '
            "only one that was started with `betaline worker --published` will"
        )
    if others := offers_by_name(tx, study):
        ours, theirs = study.fingerprint or "", others[0].fingerprint
        return (
            f'the workers of the model "{study.model}" have other files (fingerprint'
            f" {theirs[:SHORT_FINGERPRINT]}) than this study ({ours[:SHORT_FINGERPRINT]});"
            " publish the study's model, start a worker with it, or submit it anew with theirs"
        )
    if tx.scalar(select(WorkerRow.id).where(WorkerRow.study_id == study.id).limit(1)):
        if study.origin:
            return "its run has stopped; the same command carries on"
        return "its run has stopped; the same `betaline run` carries on"
    return f'no worker serves the model "{study.model}"; start one with `betaline worker FILE`'


def _hanging(study: StudyRow, overdue: Iterable[int | None]) -> str | None:
    """Return what to say of the first of these overdue evaluations, if there is one."""
    if (number := min(filter(None, overdue), default=None)) is None:
        return None
    which = f"{study.id[:8]} {number}"
    return (
        f"evaluation {number} has run over {OVERDUE_FACTOR} times as long as any other, and may "
        f"hang; `betaline evaluation {which}` shows its log, and `betaline end {which}` ends it"
    )


def _worker(tx: Transaction, row: WorkerRow, busy: dict[str, int]) -> Worker:
    served = [offer for offer in row.offers if offer.is_open]
    broken = [offer for offer in served if retry_policy.is_set_aside(offer)]
    if row.alive_until <= tx.now:
        state = WorkerState.GONE
    elif row.stopping:
        state = WorkerState.STOPPING
    else:
        state = WorkerState.SET_ASIDE if broken else WorkerState.READY
    return Worker(
        id=row.id,
        host=row.host,
        state=state,
        message="; ".join(f"{offer.model}: {offer.last_words}" for offer in broken) or None,
        slots=row.slots,
        busy=busy.get(row.id, 0),
        models=[
            ServedModel(name=each.model, fingerprint=each.fingerprint, seats=each.seats)
            for each in served
        ],
        seen_at=row.seen_at,
        declined=row.declined or {},
    )


def _newest_first(tx: Transaction, table: type[Dated], after: str | None) -> Select[Dated]:
    rows = select(table).order_by(table.created_at.desc(), table.id.desc())
    if after is None:
        return rows
    last = tx.get(table, after)
    if last is None:
        raise Invalid(BAD_CURSOR)
    return rows.where(tuple_(table.created_at, table.id) < (last.created_at, last.id))


def _position(after: str | None) -> int:
    if after is not None and not re.fullmatch("[0-9]{1,9}", after):
        raise Invalid(BAD_CURSOR)
    return int(after or 0)


def _page(
    tx: Transaction, listed: Select[AnyRow], limit: int, record: Callable[[AnyRow], Item], key: str
) -> Page[Item]:
    """Return the records of the first `limit` rows. `next` is the last one's column `key`."""
    rows = tx.scalars(listed.limit(limit + 1)).all()  # The extra row shows that a page follows.
    following = str(getattr(rows[limit - 1], key)) if len(rows) > limit else None
    return Page(items=[record(row) for row in rows[:limit]], next=following)
