"""This module sets out a page of evaluations, and says which were safe and which failed."""

import math
from collections.abc import Mapping
from typing import Any

from sqlalchemy import select

from betaline_schema.api.progress import EvaluationState
from betaline_schema.api.run_table import RunKind, RunRow, RunTable
from betaline_schema.expressions import Condition
from betaline_schema.outcomes import Outcome
from betaline_services.analysis.points import finite
from betaline_services.reporting.number_format import amount, with_unit
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.layout import shortened
from betaline_services.store.database import Transaction
from betaline_services.store.tables import AttemptRow, EvaluationRow

MAX_SEARCHED = 10_000
"""One request judges at most this many evaluations, as a sampling study may have a million."""

MAX_COLUMNS = 30
"""The table has at most this many inputs, and as many outputs. An evaluation has them all."""

_JUDGED = (RunKind.SAFE, RunKind.FAILED, RunKind.SOLVED, RunKind.UNUSABLE)

Conditions = Mapping[str | None, Condition]


def run_table(
    tx: Transaction, data: StudyData, after: int, limit: int, kind: RunKind | None = None
) -> RunTable:
    """Return up to `limit` evaluations with a number above `after`, of one kind or of all."""
    study, run = data.study, EvaluationRow
    conditions = {name: part.condition for name, part in study.parts.items() if part.failure}
    rows = select(run.id, run.number, run.state, run.outcome, run.inputs, run.outputs)
    rows = rows.add_columns(run.reason, run.mechanism, run.source).order_by(run.number)
    rows = rows.where(run.study_id == data.result.id, run.number > after)
    if kind in _JUDGED:
        rows = rows.where(run.outcome == Outcome.OK)
    elif kind in (RunKind.INCOMPATIBLE, RunKind.NON_CONVERGED):
        rows = rows.where(run.outcome == Outcome(kind))
    elif kind:
        rows = rows.where(run.state == EvaluationState(kind))
    most = MAX_SEARCHED if kind in _JUDGED else limit + 1
    found, following, notes = list[tuple[Any, RunKind, str]](), None, []
    with tx.execute(rows.limit(most)) as candidates:
        for searched, row in enumerate(candidates, start=1):
            own, remark = _judged(row, conditions)
            if kind not in _JUDGED or own is kind:
                if len(found) == limit:  # The extra row shows that a page follows.
                    following = found[-1][0].number
                    break
                found.append((row, own, remark))
            if searched == MAX_SEARCHED:
                following = row.number
                notes.append(f"The search ended at evaluation {following:,}. Next goes on.")
    given = [name for row, _, _ in found for name in row.outputs]
    outputs = list(dict.fromkeys([*data.outputs, *given]))
    influence = data.result.design_points[0].influence if data.result.design_points else {}
    varying = dict.fromkeys([*study.settable, *study.random, *study.fields])
    inputs = sorted(varying, key=lambda n: (n not in study.settable, -abs(influence.get(n, 0))))
    if max(len(inputs), len(outputs)) > MAX_COLUMNS:
        notes.append(f"At most {MAX_COLUMNS} inputs and outputs are shown. An evaluation has all.")
    outputs, inputs = outputs[:MAX_COLUMNS], inputs[:MAX_COLUMNS]
    seconds = _seconds(tx, [row.id for row, _, _ in found])
    are_stray = data.are_stray(row.number for row, _, _ in found).tolist()
    return RunTable(
        outputs=[with_unit(study, name) for name in outputs],
        deciding=min(len(data.outputs), MAX_COLUMNS),
        inputs=[with_unit(study, name) for name in inputs],
        items=[
            RunRow(
                number=row.number,
                kind=own,
                remark=shortened(remark),
                is_stray=is_stray,
                outputs=_cells(row.outputs, outputs, 5),
                inputs=_cells(finite(row.inputs), inputs, 4),
                mechanism=row.mechanism or "",
                seconds=seconds.get(row.id) or None,
                source=row.source,
            )
            for (row, own, remark), is_stray in zip(found, are_stray, strict=True)
        ],
        next=None if following is None else str(following),
        note=" ".join(notes),
    )


def _judged(row: Any, conditions: Conditions) -> tuple[RunKind, str]:
    """Return the kind of an evaluation, and the remark on it."""
    if row.outcome is not Outcome.OK:
        return RunKind(row.outcome or row.state), row.reason
    if not conditions:
        return RunKind.SOLVED, ""
    values = row.outputs | row.inputs
    holds = {name: _holds(condition, values) for name, condition in conditions.items()}
    if reached := [name for name, is_true in holds.items() if is_true]:
        return RunKind.FAILED, ", ".join(filter(None, reached))
    if None in holds.values():
        return RunKind.UNUSABLE, "the outputs leave the condition of failure undefined"
    return RunKind.SAFE, ""


def _holds(condition: Condition, values: Mapping[str, float]) -> bool | None:
    """Return whether the condition is true, or None if any of its comparisons is undefined."""
    if not condition.names <= values.keys():
        return None
    margins = [(each.margin(values), each.strict) for each in condition.comparisons]
    if any(math.isnan(margin) for margin, _ in margins):
        return None
    are_true = [margin < 0 if strict else margin <= 0 for margin, strict in margins]
    return any(all(are_true[j] for j in cut) for cut in condition.cut_sets)


def _cells(values: Mapping[str, Any], names: list[str], digits: int) -> list[str]:
    return [amount(values[name], digits) if name in values else "" for name in names]


def _seconds(tx: Transaction, evaluations: list[str]) -> dict[str, float | None]:
    """Return how long the last attempt at each of these evaluations took."""
    rows = select(AttemptRow.evaluation_id, AttemptRow.seconds).order_by(AttemptRow.started_at)
    return dict(tx.execute(rows.where(AttemptRow.evaluation_id.in_(evaluations))).all())
