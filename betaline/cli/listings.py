"""This module formats studies, evaluations, predictions, workers and tokens as text or as rows."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path

from betaline.cli.terminal import columns
from betaline.cli.wording import amount, index, probability, short, values
from betaline_schema.api.predictions import Prediction
from betaline_schema.api.progress import IMPORTED, Evaluation, LoggedAttempt, Worker
from betaline_schema.api.results import Result
from betaline_schema.api.tokens import Token
from betaline_schema.record import Value
from betaline_schema.sheets.cells import Rows
from betaline_schema.tabular.run_tables import flattened, text_of_mechanism

SHOWN_COLUMNS = 8
"""A table shows this many inputs and this many outputs, which together fill a wide terminal."""


def study_table(results: Sequence[Result]) -> str:
    has_verdicts = any(each.verdict for each in results)
    rows = [
        (
            short(each.id),
            each.name,
            each.status,
            str(each.evaluations.total),
            str(each.evaluations.reused or ""),
            probability(each.pf),
            index(each.beta),
            *([each.verdict or ""] if has_verdicts else []),
            _moment(each.created_at),
            each.message or "",
        )
        for each in results
    ]
    heading = (
        f"id name status evaluations reused pf beta {'verdict' * has_verdicts} created message"
    )
    return _table(heading.upper().split(), rows)


def study_rows(results: Sequence[Result]) -> Rows:
    heading = "id name model status evaluations reused pf pf_low pf_high beta created message"
    heading += " target_beta verdict"
    rows: list[Sequence[str | float | None]] = [
        (
            *(each.id, each.name, each.model, each.status),
            *(each.evaluations.total, each.evaluations.reused),
            *(each.pf, *(each.pf_interval or (None, None)), each.beta),
            *(each.created_at.isoformat(timespec="seconds"), each.message),
            *(each.target_beta, each.verdict and each.verdict.value),
        )
        for each in results
    ]
    return [heading.split(), *rows]


def evaluation_table(evaluations: Sequence[Evaluation]) -> str:
    inputs, same = _varying([each.inputs for each in evaluations])
    outputs = list({name: None for each in evaluations for name in each.outputs})
    hidden = len(inputs[SHOWN_COLUMNS:] + outputs[SHOWN_COLUMNS:])
    inputs, outputs = inputs[:SHOWN_COLUMNS], outputs[:SHOWN_COLUMNS]
    named = ["MECHANISM"] if any(map(text_of_mechanism, evaluations)) else []
    rows = [
        (
            str(each.number),
            each.outcome or each.state,
            _source(each) or str(len(each.attempts)),
            *_cells(each.inputs, inputs),
            *_cells(each.outputs, outputs),
            *([each.mechanism or ""] if named else []),
            each.reason,
        )
        for each in evaluations
    ]
    lines = [_table(["NO", "OUTCOME", "ATTEMPTS", *inputs, *outputs, *named, "REASON"], rows)]
    if same:
        lines.append(f"The same in all of them: {values(same)}")
    if hidden:
        lines.append(f"{hidden} more columns are in `betaline export` and in --json")
    return "\n".join(lines)


def evaluation_lines(
    evaluation: Evaluation, attempts: Sequence[LoggedAttempt], kept: Mapping[str, Path]
) -> Iterator[str]:
    """Yield the lines that describe one evaluation. `kept` maps failed attempts' ids to folders."""
    yield f"evaluation {evaluation.number}: {evaluation.outcome or evaluation.state}"
    facts = {
        "inputs": values(evaluation.inputs),
        "outputs": values(evaluation.outputs),
        "mechanism": text_of_mechanism(evaluation),
        "reason": evaluation.reason,
        "source": _source(evaluation),
    }
    yield from columns((f"  {title}", text) for title, text in facts.items() if text)
    for count, attempt in enumerate(attempts, start=1):
        time = "" if attempt.seconds is None else f" after {attempt.seconds:.3g} s"
        yield ""
        yield f"attempt {count}: {attempt.outcome or attempt.fault or attempt.state}{time}"
        facts = {
            "started": _moment(attempt.started_at),
            "worker": short(attempt.worker_id),
            "reason": attempt.reason,
            "folder": str(kept.get(attempt.id, "")),
        }
        yield from columns((f"  {title}", text) for title, text in facts.items() if text)
        yield from (f"  | {line}" for line in attempt.log.expandtabs().splitlines())


def prediction_table(predictions: Sequence[Prediction]) -> str:
    inputs = _varying([each.inputs for each in predictions])[0][:SHOWN_COLUMNS]
    rows = [
        (*_cells(each.inputs, inputs), name, *map(amount, (band.mean, *band.interval)))
        for each in predictions
        for name, band in each.outputs.items()
    ]
    return _table([*inputs, "OUTPUT", "MEAN", "2.5%", "97.5%"], rows)


def prediction_rows(predictions: Sequence[Prediction]) -> Rows:
    first = predictions[0]
    bands = [f"{name}{end}" for name in first.outputs for end in ("", " low", " high")]
    rows: list[Sequence[str | float]] = [
        [
            *flattened(each.inputs).values(),
            *(x for band in each.outputs.values() for x in (band.mean, *band.interval)),
        ]
        for each in predictions
    ]
    return [[*flattened(first.inputs), *bands], *rows]


def worker_table(workers: Sequence[Worker]) -> str:
    rows = [
        (
            short(each.id),
            each.host,
            each.state,
            f"{each.busy}/{each.slots}",
            ", ".join(f"{model.name} ({short(model.fingerprint)})" for model in each.models),
            each.message or "",
        )
        for each in workers
    ]
    return _table(("ID", "HOST", "STATE", "BUSY", "MODELS", "MESSAGE"), rows)


def token_table(tokens: Sequence[Token]) -> str:
    rows = [
        (short(each.id), each.role, each.name, _moment(each.created_at), _moment(each.revoked_at))
        for each in tokens
    ]
    return _table(("ID", "ROLE", "NAME", "CREATED", "REVOKED"), rows)


def _varying(rows: Sequence[Mapping[str, Value]]) -> tuple[list[str], dict[str, Value]]:
    """Return the names whose values differ from row to row, and the values of the others."""
    names = list({name: None for row in rows for name in row})
    first = rows[0] if len(rows) > 1 else {}
    same = {name: x for name, x in first.items() if all(row.get(name) == x for row in rows)}
    return [name for name in names if name not in same], same


def _cells(row: Mapping[str, Value], names: Sequence[str]) -> list[str]:
    return [amount(row[name]) if name in row else "" for name in names]


def _source(evaluation: Evaluation) -> str:
    """Return where a reused or imported evaluation came from, or "" for the study's own."""
    source = evaluation.source or ""
    return source if source in ("", IMPORTED) else f"from {short(source)}"


def _moment(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}" if moment else ""


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(columns([heading, *rows]))
