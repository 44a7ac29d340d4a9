"""This module submits studies that start from earlier studies' runs, or from imported ones.

A study and all those derived from it are a family. They have one model fingerprint and one seed,
and each can use the runs of all the others. A study takes copies of those runs, so any study of the
family may be deleted.
"""

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from sqlalchemy import select

from betaline_schema.api.progress import IMPORTED
from betaline_schema.api.results import Origin
from betaline_schema.api.runs import Run
from betaline_schema.api.updates import Update
from betaline_schema.models import ModelName
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import METHODS
from betaline_services.analysis.given_runs import reuse
from betaline_services.analysis.learning import check
from betaline_services.analysis.points import CachedOutcome, Finished, Point
from betaline_services.scheduling import life_cycle
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow
from betaline_services.studies import commands
from betaline_services.studies.commands import PLAIN, Submission

REMEDY = "If so, mend the table and import it again with --fresh, which leaves these runs behind."

LIGHT_ENTRIES, LIGHT_RUNS = 40, 100
"""A study with no more variables and correlations, and no more runs to reuse, is quick to check."""

_KEPT = StudyRow.deleted_at.is_(None)


@dataclass(frozen=True, kw_only=True)
class Start:
    """A start is what a new study inherits: its family, and the runs that it reuses."""

    family: str | None = None
    fresh: bool = False
    origin: Origin | None = None
    evidence: list[tuple[Point, CachedOutcome]] = field(default_factory=list)

    def give(self, tx: Transaction, study: StudyRow) -> None:
        """Give all this to the row of the new study. It serves as a `commands.OnCreate`."""
        study.family, study.fresh = self.family or study.id, self.fresh
        study.origin = self.origin.model_dump(mode="json") if self.origin else None
        life_cycle.adopt(tx, study, self.evidence)


@dataclass(frozen=True, kw_only=True)
class Legacy:
    """A legacy is what a parent's family has to offer, as it was read from the database."""

    parent: str | None = None
    family: str | None = None
    earlier: list[tuple[bool, list[tuple[Finished, CachedOutcome]]]] = field(default_factory=list)
    """For each study of the family, this holds its method's `IS_DIRECT`, and its runs."""
    warnings: list[str] = field(default_factory=list)
    of_other_model: int = 0
    """The parent has this many runs, but of another model or seed."""


Work = Callable[[Callable[[], Start]], Start]
"""Such a function calls a picklable job, wherever heavy work is to be done."""


def update(
    database: Database,
    short_id: str,
    changes: Update,
    submission: Submission = PLAIN,
    work: Work = operator.call,
) -> str:
    """Submit a changed copy of a study, and return its id. Raise `StudyError` or `Refused`."""
    with database.reading() as tx:
        parent = commands.find(tx, short_id)
        old = commands.pinned(parent)
    study = changes.applied_to(old)
    if study.model == ModelName(name=parent.model):
        study = study.for_coordinator(parent.fingerprint)
    begun = start(database, study, parent.id, changes.runs, changes.fresh, work)
    return commands.submit(database, study, submission, begun.give)


def submit(
    database: Database,
    study: Study,
    submission: Submission = PLAIN,
    *,
    parent: str | None = None,
    runs: Sequence[Run] = (),
    fresh: bool = False,
    work: Work = operator.call,
) -> str:
    """Check and store a study with the runs of the parent's family and `runs`, and return its id.

    With `fresh`, nothing is taken from the family. This raises `StudyError` for an invalid study.
    """
    begun = start(database, study, parent, runs, fresh, work)
    return commands.submit(database, study, submission, begun.give)


def start(
    database: Database,
    study: Study,
    parent: str | None,
    runs: Sequence[Run] = (),
    fresh: bool = False,
    work: Work = operator.call,
) -> Start:
    """Check the study, and return what it would inherit from its family and from imported runs."""
    commands.require_name(study)
    legacy = Legacy(parent=parent)
    if parent and not fresh:
        with database.reading() as tx:
            legacy = _legacy(tx, parent, study)
    job = partial(_inherited, study, legacy, runs, fresh)
    points = len(runs) + sum(len(each) for _, each in legacy.earlier)
    return work(job) if is_heavy(study, points) else job()


def is_heavy(study: Study, points: int) -> bool:
    """Return whether checking the study, with so many runs to reuse, may take over about 0.1 s."""
    has_much = len(study.variables) + len(study.correlations) > LIGHT_ENTRIES
    return has_much or points > LIGHT_RUNS or bool(study.fields or study.inputs.conditional)


def _legacy(tx: Transaction, parent: str, study: Study) -> Legacy:
    row = tx.get(StudyRow, parent)
    if row and _can_share_runs(row, study):
        earlier = [] if study.method.IS_DIRECT else _runs(tx, row.family)
        warnings = _warnings(tx, row.family)
        return Legacy(parent=parent, family=row.family, earlier=earlier, warnings=warnings)
    count = len(life_cycle.evaluations(tx, row, life_cycle.FINISHED)) if row else 0
    return Legacy(parent=parent, of_other_model=count)


def _inherited(study: Study, legacy: Legacy, runs: Sequence[Run], fresh: bool) -> Start:
    """Do the work of `start`. This uses no database, so it can run in any process."""
    check(study)
    selection, outcomes = reuse.Selection(study), []
    if legacy.of_other_model:
        selection.left_out[reuse.OTHER_MODEL] = legacy.of_other_model
    for sampled, pairs in legacy.earlier:
        added = selection.add_earlier([each for each, _ in pairs], sampled=sampled)
        outcomes += [pairs[index][1] for index in added]
    reused = len(outcomes)
    warnings = [*legacy.warnings] if any(each.source == IMPORTED for each in outcomes) else []
    for index in selection.add_imported(runs):
        given = runs[index].model_dump(exclude={"inputs"})
        outcomes.append(CachedOutcome(source=IMPORTED, **given))
    warnings += [f"{each[0].upper()}{each[1:]} {REMEDY}" for each in selection.questions]
    origin = Origin(
        parent=legacy.parent,
        earlier=reused,
        imported=len(outcomes) - reused,
        left_out=selection.left_out,
        warnings=list(dict.fromkeys(warnings)),
    )
    return Start(
        family=legacy.family,
        fresh=fresh,
        origin=origin if legacy.parent or runs else None,
        evidence=[(each.point, k) for each, k in zip(selection.finished, outcomes, strict=True)],
    )


def latest_akin(tx: Transaction, study: Study) -> str | None:
    """Return the id of the newest study with this model and seed that is not a verification."""
    assert isinstance(study.model, ModelName)
    rows = select(StudyRow).where(
        StudyRow.fingerprint == study.model.fingerprint, StudyRow.verification.is_(None), _KEPT
    )
    newest_first = tx.scalars(rows.order_by(StudyRow.created_at.desc())).all()
    return next((row.id for row in newest_first if _can_share_runs(row, study)), None)


def before_change_of_model(tx: Transaction, study_id: str) -> str | None:
    """Return the newest other study of the model's name, if this is the first of a new version."""
    study = tx.get_one(StudyRow, study_id)
    others = select(StudyRow.id, StudyRow.fingerprint).where(
        StudyRow.model == study.model, StudyRow.id != study.id, _KEPT
    )
    versions = dict(tx.execute(others.order_by(StudyRow.created_at.desc())).all())
    is_first = not study.steps and study.fingerprint not in versions.values()
    return next(iter(versions), None) if is_first else None


def _can_share_runs(row: StudyRow, study: Study) -> bool:
    model = ModelName(name=row.model, fingerprint=row.fingerprint)
    return bool(row.fingerprint) and (model, row.definition["seed"]) == (study.model, study.seed)


def _warnings(tx: Transaction, family: str) -> list[str]:
    """Return the warnings about runs that the family imported, which pass on with those runs."""
    studies = select(StudyRow.origin).where(StudyRow.family == family, _KEPT)
    origins = tx.scalars(studies.order_by(StudyRow.created_at, StudyRow.id))
    return [each for origin in origins if origin for each in Origin(**origin).warnings]


def _runs(tx: Transaction, family: str) -> list[tuple[bool, list[tuple[Finished, CachedOutcome]]]]:
    """Return for each study of the family: its method's `IS_DIRECT`, and its runs.

    An outcome that was concluded from crashes is left out, because another try may give a true one.
    """
    run = EvaluationRow
    rows = tx.execute(
        select(run.study_id, run.u, run.inputs, run.outcome, run.outputs, run.reason, run.source)
        .add_columns(run.mechanism, run.number, run.planned)
        .join(StudyRow)
        .where(StudyRow.family == family, run.outcome.is_not(None), ~run.presumed, _KEPT)
        .order_by(StudyRow.created_at, StudyRow.id, run.finish_order)
    )
    found = []
    for study_id, group in groupby(rows.all(), lambda row: row.study_id):
        method = tx.get_one(StudyRow, study_id).definition["method"]["name"]
        pairs = [(Finished.of(row), CachedOutcome.of(row)) for row in group]
        found.append((METHODS[method].IS_DIRECT, pairs))
    return found
