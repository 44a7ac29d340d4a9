"""This module makes the file of a study's finished evaluations that `betaline export` writes."""

from collections.abc import Callable
from enum import StrEnum
from functools import partial
from typing import Any

from sqlalchemy import select

from betaline_schema.api.progress import Evaluation, EvaluationState
from betaline_schema.mechanisms import mechanism_name
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Conflict
from betaline_schema.sheets.saving import content_of
from betaline_schema.tabular.run_tables import rows_of
from betaline_services.analysis.points import finite
from betaline_services.reporting.study_data import StudyData
from betaline_services.runtime.request_pool import Runner
from betaline_services.store.database import Database
from betaline_services.store.tables import EvaluationRow

MAX_CELLS = 1_000_000
"""A server writes a file of at most about this many values, because it holds them in memory."""


class Format(StrEnum):
    """These are the formats in which the evaluations can be saved."""

    XLSX = "xlsx"
    CSV = "csv"


def export(database: Database, run: Runner, data: StudyData, format: Format) -> bytes:
    """Return the file's bytes, which `run` writes. Raises `Conflict` if there are too many."""
    study, counts = data.study, data.result.evaluations
    width = len(study.input_names) + sum(study.field_sizes.values())

    def prepare() -> Callable[[], bytes]:
        row = EvaluationRow
        rows = select(row.id, row.number, row.state, row.inputs, row.outcome, row.outputs)
        rows = rows.add_columns(row.mechanism, row.reason).order_by(row.number)
        rows = rows.where(row.study_id == data.result.id, row.state == EvaluationState.FINISHED)
        with database.reading() as tx:
            outputs = tx.scalar(
                rows.with_only_columns(row.outputs).where(row.outcome == Outcome.OK).limit(1)
            )
            if (counts.total + counts.reused) * (width + len(outputs or ())) > MAX_CELLS:
                raise Conflict(
                    f"the evaluations have over {MAX_CELLS:,} values, which is too many for a "
                    f"download; `betaline export {data.result.id[:8]} --out runs.csv` writes them"
                )
            return partial(_written, [dict(each) for each in tx.execute(rows).mappings()], format)

    return run(None, prepare)


def _written(rows: list[dict[str, Any]], format: Format) -> bytes:
    for row in rows:
        row["inputs"] = finite(row["inputs"])
        row["mechanism"] = mechanism_name(row["mechanism"], row["outputs"])
    evaluations = [Evaluation(**row, attempts=[]) for row in rows]
    return content_of(rows_of(evaluations), f".{format}", "evaluations")
