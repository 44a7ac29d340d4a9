"""Results and lists as lines of text."""

import shlex
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from betaline.cli.terminal import columns
from betaline_schema.progress import Evaluation, Worker
from betaline_schema.record import Value
from betaline_schema.results import Counts, DesignPoint, Result, Status
from betaline_schema.tokens import Token

if TYPE_CHECKING:
    from betaline.trial import Trial

SHORT_ID = 8
"""Characters shown of an id: among a thousand studies, two agree once in ten thousand times."""

SHOWN_VARIABLES = 10
"""Of a design point, the most influential. `--json` has them all."""

SHOWN_LINES = 40
"""Of the lines into which inputs were written."""

SHOWN_REGIONS = 4
"""Design points in a summary, which should fit one screen."""


def short(identifier: str) -> str:
    return identifier[:SHORT_ID]


def probability(value: float | None) -> str:
    if value is None:
        return "?"
    return f"{value:#.3g}" if value >= 1e-3 else f"{value:.2e}" if value else "0"


def index(value: float | None) -> str:
    return "?" if value is None else f"{value:.3f}"


def pf(result: Result) -> str:
    return _with_interval(result.pf, result.pf_interval)


def beta(result: Result) -> str:
    if result.beta_interval is None:
        return index(result.beta)
    low, high = result.beta_interval
    ends = "-inf" if low is None else index(low), "inf" if high is None else index(high)
    return f"{index(result.beta)} [{ends[0]}, {ends[1]}]"


def outcomes(counts: Counts) -> str:
    kinds = counts.model_dump(exclude={"total"})
    listed = ", ".join(f"{count} {kind}" for kind, count in kinds.items() if count)
    total = f"{counts.total} evaluation{'' if counts.total == 1 else 's'}"
    return f"{total} ({listed})" if listed else total


def amount(value: Value, digits: int = 5) -> str:
    """Of a field, the range."""
    if not isinstance(value, list):
        return f"{value:.{digits}g}"
    return " to ".join(dict.fromkeys(amount(end, digits) for end in (min(value), max(value))))


def values(named: Mapping[str, Value]) -> str:
    return ", ".join(f"{name} = {amount(value)}" for name, value in named.items())


def summary(result: Result, *, is_local: bool) -> str:
    lines = [f"{result.name} ({short(result.id)}): {result.status}, {outcomes(result.evaluations)}"]
    if result.message:
        lines.append(result.message)
    if result.pf is not None or result.pf_interval is not None:
        lines += ["", *_indented(columns(_figures(result)))]
    for point in result.design_points[:SHOWN_REGIONS]:
        lines += ["", *_indented(_design_point(point))]
    if (more := len(result.design_points) - SHOWN_REGIONS) > 0:
        lines += ["", f"  and {more} more failure regions; see --json"]
    closing = [f"warning: {warning}" for warning in result.warnings]
    closing += _next_step(result, is_local)
    return "\n".join([*lines, "", *closing] if closing else lines)


def trial_lines(trial: "Trial") -> list[str]:
    report, rendered = trial.report, trial.rendered
    if (more := len(rendered) - SHOWN_LINES) > 0:
        rendered = [*rendered[:SHOWN_LINES], f"and {more} more; see --json"]
    read = [
        f"{values({name: value})}  {trial.sources.get(name, '')}".rstrip()
        for name, value in (report.outputs if report else {}).items()
    ]
    if not trial.sources:
        read = [", ".join(read)] if read else []
    parts = {
        "mean inputs": [values(trial.inputs)],
        "rendered": rendered,
        "command": [shlex.join(trial.command)] if trial.command else [],
        "outputs": read or [f"{name}  {source}" for name, source in trial.sources.items()],
        "solver time": [f"{report.seconds:.2g} s"] if report else [],
    }
    return [
        f"  {'' if number else title:11}  {line}"
        for title, lines in parts.items()
        for number, line in enumerate(lines)
    ]


def study_table(results: Sequence[Result]) -> str:
    rows = [
        (
            short(each.id),
            each.name,
            each.status,
            str(each.evaluations.total),
            probability(each.pf),
            index(each.beta),
            _moment(each.created_at),
            each.message or "",
        )
        for each in results
    ]
    return _table(("id", "name", "status", "evaluations", "pf", "beta", "created", "message"), rows)


def evaluation_table(evaluations: Sequence[Evaluation]) -> str:
    rows = [
        (
            str(each.number),
            each.outcome or each.state,
            str(len(each.attempts)),
            values(each.inputs),
            values(each.outputs) or each.reason,
        )
        for each in evaluations
    ]
    return _table(("no", "outcome", "attempts", "inputs", "outputs"), rows)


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
    return _table(("id", "host", "state", "busy", "models", "message"), rows)


def token_table(tokens: Sequence[Token]) -> str:
    rows = [
        (short(each.id), each.role, each.name, _moment(each.created_at), _moment(each.revoked_at))
        for each in tokens
    ]
    return _table(("id", "role", "name", "created", "revoked"), rows)


def _moment(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M}" if moment else ""


def _with_interval(value: float | None, interval: tuple[float, float] | None) -> str:
    if interval is None:
        return probability(value)
    return f"{probability(value)} [{probability(interval[0])}, {probability(interval[1])}]"


def _figures(result: Result) -> list[tuple[str, str, str]]:
    rows = [
        ("pf", pf(result), "probability of failure, with its 95% interval"),
        ("beta", beta(result), "reliability index"),
    ]
    if result.evaluations.incompatible:
        chance = _with_interval(result.p_incompatible, result.p_incompatible_interval)
        rows.append(("p_incompatible", chance, "probability that no solution exists"))
        rows.append(("pf_imputed", probability(result.pf_imputed), "with that region filled in"))
    if result.pf_prior is not None:
        rows.append(("pf_prior", probability(result.pf_prior), "before the observations"))
    return rows


def _design_point(point: DesignPoint) -> list[str]:
    names = sorted(point.values, key=lambda name: -abs(point.influence.get(name, 0)))
    rows = [
        (name, amount(point.values[name], 4), f"influence {point.influence.get(name, 0):+.2f}")
        for name in names[:SHOWN_VARIABLES]
    ]
    heading = f"design point at distance {point.beta:.2f}, for {point.share:.0%} of pf"
    return [heading, *_indented(columns(rows))]


def _next_step(result: Result, is_local: bool) -> list[str]:
    name = short(result.id)
    match result.status:
        case Status.BUDGET_EXHAUSTED if result.evaluations.total >= result.max_evaluations:
            more = f"`betaline resume {name} --max-evaluations {2 * result.max_evaluations}`"
            again = ", then the same `betaline run`" if is_local else ""
            return [f"To narrow the interval: {more}{again}."]
        case Status.PAUSED:
            command = "the same `betaline run`" if is_local else f"`betaline resume {name}`"
            return [f"To carry on: {command}."]
        case _ if result.evaluations.total:
            return [f"To see every evaluation: `betaline evaluations {name}`."]
        case _:
            return []


def _table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "\n".join(columns([[word.upper() for word in heading], *rows]))


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"  {line}" for line in lines]
