"""This module formats lists, such as of studies, evaluations or workers, as text or as rows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from pathlib import Path

from betaline.cli.formats.wording import amount, index, probability, short, size, values
from betaline.cli.terminal import columns
from betaline.standing import standing
from betaline_schema.api.actions import Action
from betaline_schema.api.predictions import Prediction
from betaline_schema.api.progress import (
    IMPORTED,
    Evaluation,
    EvaluationState,
    LoggedAttempt,
    RunFile,
    Worker,
    WorkerState,
)
from betaline_schema.api.results import Result
from betaline_schema.api.tokens import Token
from betaline_schema.bundles import PublishedModel
from betaline_schema.record import Value
from betaline_schema.sheets.cells import Rows
from betaline_schema.tabular.run_tables import flattened, text_of_mechanism

SHOWN_COLUMNS = 8
"""A table shows this many inputs and this many outputs, which together fill a wide terminal."""


def study_table(results: Sequence[Result]) -> str:
    has_verdicts = any(each.verdict for each in results)
    has_owners = any(each.owner for each in results)
    rows = [
        (
            short(each.id),
            each.name,
            standing(each),
            str(each.evaluations.total),
            str(each.evaluations.reused or ""),
            probability(each.pf),
            index(each.beta),
            *([each.verdict or ""] if has_verdicts else []),
            *([each.owner or ""] if has_owners else []),
            _moment(each.created_at),
            each.message or "",
        )
        for each in results
    ]
    optional = f"{'verdict' * has_verdicts} {'owner' * has_owners}"
    heading = f"id name status evaluations reused pf beta {optional} created message"
    return _table(heading.upper().split(), rows)


def study_rows(results: Sequence[Result]) -> Rows:
    heading = "id name model status evaluations reused pf pf_low pf_high beta created message"
    heading += " target_beta verdict owner"
    rows: list[Sequence[str | float | None]] = [
        (
            *(each.id, each.name, each.model, each.status),
            *(each.evaluations.total, each.evaluations.reused),
            *(each.pf, *(each.pf_interval or (None, None)), each.beta),
            *(each.created_at.isoformat(timespec="seconds"), each.message),
            *(each.target_beta, each.verdict and each.verdict.value, each.owner),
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
            _outcome_or_state(each),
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
    yield f"evaluation {evaluation.number}: {_outcome_or_state(evaluation)}"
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
        (short(x.id), x.role, x.name, x.user or "", _moment(x.created_at), _moment(x.revoked_at))
        for x in tokens
    ]
    return _table(("ID", "ROLE", "NAME", "USER", "CREATED", "REVOKED"), rows)


def model_table(models: Sequence[PublishedModel], workers: Sequence[Worker]) -> str:
    """Return the table of published models, and why a worker that wants one cannot run it."""
    live = [each for each in workers if each.state is not WorkerState.GONE]
    offers = Counter(model.fingerprint for each in live for model in each.models)
    latest = {each.name: each for each in reversed(models)}
    rows = [
        (
            *(each.name, short(each.fingerprint), "yes" if latest[each.name] is each else ""),
            *(each.type, str(each.files), size(each.size), str(offers[each.fingerprint])),
            *(each.publisher or "", _moment(each.published_at)),
        )
        for each in models
    ]
    heading = "name fingerprint latest type files size workers publisher published"
    declined = {
        f"{worker.host} cannot run {each.name} ({short(each.fingerprint)}): {reason}": None
        for each in models
        for worker in live
        if (reason := worker.declined.get(each.fingerprint))
    }
    return "\n".join([_table(heading.upper().split(), rows), *declined])


def action_table(actions: Sequence[Action]) -> str:
    rows = [
        (
            *(_moment(each.at), each.user or "", short(each.token_id or ""), each.action),
            *(short(each.study or ""), each.subject, each.detail),
        )
        for each in actions
    ]
    return _table(("WHEN", "USER", "TOKEN", "ACTION", "STUDY", "NAME", "DETAIL"), rows)


def file_table(files: Sequence[RunFile]) -> str:
    rows = [
        (x.name, size(x.size), "whole" if x.kept == x.size else f"the last {size(x.kept)}")
        for x in files
    ]
    return _table(("FILE", "SIZE", "SENT"), rows)


def _outcome_or_state(evaluation: Evaluation) -> str:
    """Return the outcome, the state, or both for an evaluation that is being run again."""
    if evaluation.outcome and evaluation.state is not EvaluationState.FINISHED:
        return f"{evaluation.outcome}, {evaluation.state} again"
    return evaluation.outcome or evaluation.state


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
