"""This module records the runs that a user made as a study's worker, by hand or in Python.

`runtime.asking` gives out the points. Each run that is told becomes an attempt of the study's own
worker, so a correction leaves the earlier value on record.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum

from sqlalchemy import select

from betaline_schema.api.results import Status
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Contents, Presence, Report, ServedModel
from betaline_schema.refusals import Invalid, NotFound
from betaline_schema.tabular.run_sheets import RunName, Told
from betaline_services.analysis.given_runs.as_run import AsRun, as_run, odd_outputs
from betaline_services.analysis.points import Point, digest
from betaline_services.scheduling import life_cycle, workers
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow, StudyRow
from betaline_services.studies import commands, steering


class Change(StrEnum):
    """A change says what telling a run did."""

    NEW = "new"
    CORRECTED = "corrected"
    KNOWN = "already known"
    OUTDATED = "outdated"


@dataclass(frozen=True)
class Receipt:
    """A receipt counts what became of the runs that were told."""

    changes: Counter[Change] = field(default_factory=Counter)
    corrections: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def enlist(tx: Transaction, study_id: str, kind: str) -> None:
    """Register the user as the study's worker, with a model of the type `kind`."""
    study = tx.get_one(StudyRow, study_id)
    model = ServedModel(name=study.model, fingerprint=study.fingerprint or "")
    presence = Presence(
        id=workers.user_of(study_id),
        host=kind,
        slots=1,
        models=[model],
        contents={model.fingerprint: Contents(type=kind)},
    )
    workers.announce(tx, presence, lease=0, only_study=study_id)


def tell(
    tx: Transaction,
    study_id: str,
    runs: Sequence[Told],
    *,
    is_typed: bool = False,
    may_revert: bool = True,
) -> Receipt:
    """Record the runs, or raise `Invalid` for the first that cannot be right.

    A run that an earlier version of the study asked for is recorded there, and here if it applies.
    With `is_typed`, a result far from all others gets a warning. Without `may_revert`, a result
    that has been corrected is passed over, as it would come from an old copy of a table.
    """
    study, receipt = tx.lock_study(study_id), Receipt()
    told: list[Told] = []
    for run in runs:
        try:
            change = _tell(tx, study, run, receipt, may_revert)
        except (Invalid, NotFound) as error:
            raise Invalid(f"{run.label} {error}") from None
        receipt.changes[change] += 1
        told += [run] if change in (Change.NEW, Change.CORRECTED) else []
    if is_typed:
        known = [each.outputs for each in life_cycle.evaluations(tx, study, life_cycle.FINISHED)]
        for run in told:
            receipt.warnings.extend(
                f"{run.label} {x}" for x in odd_outputs(run.report.outputs, known)
            )
    return receipt


def is_known(tx: Transaction, study_id: str, run: Told) -> bool:
    """Return whether a run has been told, with just this result."""
    try:
        if run.name:
            return _has(_named(tx, run.name)[1], run.report)
    except NotFound:
        return False
    told = select(EvaluationRow).where(EvaluationRow.study_id == study_id)
    return any(
        _has(row, run.report) and digest(row.inputs | run.inputs) == digest(row.inputs)
        for row in tx.scalars(told)
    )


def _tell(
    tx: Transaction, study: StudyRow, run: Told, receipt: Receipt, may_revert: bool
) -> Change:
    owner, asked = _named(tx, run.name) if run.name else (study, None)
    if owner.fingerprint != study.fingerprint:
        raise Invalid(
            f'was asked for with the model "{owner.model}" as it was then; '
            "a changed model cannot use the runs of the earlier one"
        )
    definition = commands.definition(owner)
    if run.report.outcome is Outcome.OK and (refusal := definition.refusal(run.report.outputs)):
        raise Invalid(f"does not fit the study: {refusal}")
    real = as_run(definition, _point(asked), run.inputs)
    own = asked or _at(tx, owner, digest(real.point.inputs))
    if own and not may_revert and _was_replaced(tx, own, _log(real, run.report)):
        receipt.warnings.append(
            f"{run.label} is passed over, as it has been corrected to {_described(own)}; "
            "to go back to this table's values, add --revert"
        )
        return Change.OUTDATED
    former = own.digest if own else digest(real.point.inputs)
    before = _described(own) if own and own.outcome else None
    change = _record(tx, owner, own, real, run.report)
    if change is Change.CORRECTED:
        assert own is not None
        receipt.corrections.append(f"{run.label} was {before}, and is now {_described(own)}")
    if real.warning and change is Change.NEW:
        receipt.warnings.append(f"{run.label} {real.warning}")

    # The studies of a family hold copies of each other's runs, and a slip must stay in none.
    family = select(StudyRow).where(StudyRow.family == owner.family, StudyRow.deleted_at.is_(None))
    for other in {study, *tx.scalars(family)} - {owner}:
        copy = _at(tx, other, former) or _at(tx, other, digest(real.point.inputs))
        if copy or other is study:
            try:
                there = as_run(commands.definition(other), _point(copy), real.inputs)
            except Invalid as error:
                if copy and copy.outcome:
                    raise Invalid(f"is in study {other.id[:8]} too, where it {error}") from None
                receipt.warnings.append(
                    f"{run.label} does not apply to the study as it is now, "
                    f"and is kept only in the earlier one, {owner.id[:8]}"
                )
            else:
                _record(tx, other, copy, there, run.report)
    return change


def _named(tx: Transaction, name: RunName) -> tuple[StudyRow, EvaluationRow]:
    try:
        study = commands.find(tx, name.study)
    except NotFound:
        raise NotFound(
            "belongs to a study that is not in this data folder; "
            "tell it from the folder in which it was asked for, or give --data-dir"
        ) from None
    rows = select(EvaluationRow).where(EvaluationRow.study_id == study.id)
    for found in tx.scalars(rows.where(EvaluationRow.number == name.number)):
        return study, found
    raise NotFound("was never asked for; for a run of your own, leave its name empty")


def _at(tx: Transaction, study: StudyRow, key: str) -> EvaluationRow | None:
    rows = select(EvaluationRow).where(EvaluationRow.study_id == study.id)
    return tx.scalar(rows.where(EvaluationRow.digest == key).limit(1))


def _point(row: EvaluationRow | None) -> Point | None:
    return Point(u=row.u, inputs=(row.planned or {}).get("inputs", row.inputs)) if row else None


def _has(row: EvaluationRow, report: Report) -> bool:
    """Return whether the evaluation has this result, as far as a spreadsheet keeps its digits."""
    same_outputs = digest(dict(row.outputs)) == digest(dict(report.outputs))
    return same_outputs and (row.outcome, row.mechanism) == (report.outcome, report.mechanism)


def _was_replaced(tx: Transaction, row: EvaluationRow, log: str) -> bool:
    """Return whether the evaluation was told with this log, and later with another."""
    logs = select(AttemptRow.log).where(AttemptRow.evaluation_id == row.id)
    told = tx.scalars(logs.order_by(AttemptRow.ended_at)).all()
    return log in told and log != told[-1]


def _record(
    tx: Transaction, study: StudyRow, row: EvaluationRow | None, real: AsRun, report: Report
) -> Change:
    change = Change.CORRECTED if row and row.outcome else Change.NEW
    if row and _has(row, report) and row.digest == digest(real.point.inputs):
        change = Change.KNOWN
        if row.state is life_cycle.FINISHED:  # Otherwise `betaline retry` has opened it again.
            return change
    told = report.model_copy(update={"log": report.log or _log(real, report)})
    life_cycle.record(tx, study, row, real.point, real.inputs, told, workers.user_of(study.id))
    if study.status not in (Status.RUNNING, Status.CANCELLED):
        steering.go_on(tx, study)
    return change


def _log(real: AsRun, report: Report) -> str:
    values = {**real.inputs, **report.outputs}
    lines = [f"{name} = {x:.12g}" for name, x in values.items() if not isinstance(x, list)]
    return "\n".join([f"Told as {report.outcome}, with", *lines[:200]])[:10_000]


def _described(row: EvaluationRow) -> str:
    def equations(values: dict[str, float]) -> str:
        return ", ".join(f"{n} = {x:.6g}" for n, x in values.items() if not isinstance(x, list))

    return f"{equations(row.outputs) or row.outcome} at {equations(row.inputs)}"
