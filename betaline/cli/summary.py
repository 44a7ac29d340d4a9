"""This module writes the summary of a result that `run`, `watch`, `show` and others print."""

from collections.abc import Iterator, Sequence

from betaline.cli import wording
from betaline.cli.terminal import columns
from betaline.cli.wording import amount, index, probability, short, with_ends, with_interval
from betaline_schema.api.results import DesignPoint, Result, Status
from betaline_schema.api.verdict import judge

SHOWN_VARIABLES = 10
"""A design point shows this many variables, the most influential first. `--json` has them all."""

SHOWN_REGIONS = 4
"""A summary shows this many design points, so that it fits one screen."""


def summary(result: Result, *, is_local: bool) -> str:
    state = "ended" if result.verification and result.verification.agreement else result.status
    lines = [f"{result.name} ({short(result.id)}): {state}, {wording.outcomes(result.evaluations)}"]
    lines += wording.origin(result)
    if result.message:
        lines.append(result.message)
    for part in filter(None, _parts(result)):
        lines += ["", *_indented(part)]
    closing = [f"warning: {warning}" for warning in result.warnings]
    closing += _next_step(result, is_local)
    return "\n".join([*lines, "", *closing] if closing else lines)


def _parts(result: Result) -> Iterator[list[str]]:
    """Yield the lines of each section. A section that the result lacks is empty."""
    if result.pf is not None or result.pf_interval is not None:
        yield columns(_figures(result))
    yield _verdict(result)
    yield _table(
        "given the observations",
        [
            (name, f"mean {amount(each.mean, 4)}", f"sd {amount(each.sd, 3)}")
            for name, each in result.updated.items()
        ],
    )
    yield _fragility(result)
    yield _table(
        "error in predicting a run left out of the fit, as a share of the output's sd",
        [(name, _percent(error)) for name, error in result.leave_one_out.items()],
    )
    yield _table(
        "random fields",
        [
            (name, f"{each.terms} terms", f"{_percent(each.lost_variance)} of the variance lost")
            for name, each in result.fields.items()
        ],
    )
    for rank, point in enumerate(result.design_points[:SHOWN_REGIONS]):
        yield _design_point(point, is_first=rank == 0, is_alone=len(result.design_points) == 1)
    if (more := len(result.design_points) - SHOWN_REGIONS) > 0:
        yield [f"and {more} more like these; see --json"]


def _figures(result: Result) -> list[tuple[str, str, str]]:
    interval = ", with its 95% interval" if result.pf_interval else ""
    rows = [
        ("pf", wording.pf(result), f"probability of failure{interval}"),
        ("beta", wording.beta(result), "reliability index"),
    ]
    if result.evaluations.incompatible or result.p_incompatible:
        chance = with_interval(result.p_incompatible, result.p_incompatible_interval)
        rows.append(("p_incompatible", chance, "probability that no solution exists"))
        imputed = probability(result.pf_imputed)
        rows.append(("pf_imputed", imputed, "pf if those collapsed cases had stood"))
    if result.pf_prior is not None:
        prior = with_interval(result.pf_prior, result.pf_prior_interval)
        rows.append(("pf_prior", prior, "pf before the observations"))
    if claim := result.verification:
        low, high = claim.pf_interval  # both are pf if the method gave no interval
        checked = with_interval(claim.pf, (low, high) if low < high else None)
        rows.append(("pf checked", checked, f"as study {short(claim.study)} gave it"))
    return rows


def _verdict(result: Result) -> list[str]:
    found = judge(result)
    return [f"target_beta {found.target_beta:g}: {found.verdict}. {found.reason}"] if found else []


def _fragility(result: Result) -> list[str]:
    width = 4 if result.p_incompatible else 3
    rows = [
        (
            amount(point.threshold),
            with_interval(point.pf, point.pf_interval),
            with_ends(point.beta, point.beta_interval),
            index(point.beta_imputed),
        )[:width]
        for point in result.fragility
    ]
    heading = ("threshold", "pf", "beta", "beta_imputed")[:width]
    return _table("fragility curve", [heading, *rows] if rows else [])


def _design_point(point: DesignPoint, *, is_first: bool, is_alone: bool) -> list[str]:
    """Return the table of one design point. They come in order of their share of pf."""
    names = sorted(point.values, key=lambda name: -abs(point.influence.get(name, 0)))
    rows = [
        (name, amount(point.values[name], 4), f"influence {point.influence.get(name, 0):+.2f}")
        for name in names[:SHOWN_VARIABLES]
    ]
    if point.beta < 0:
        return _table(f"a way to stay safe, as the median fails (beta {point.beta:.2f})", rows)
    title = "the most likely way to fail" if is_first else "another way to fail"
    share = "" if is_alone else f", {point.share:.0%} of pf"
    return _table(f"{title} (beta {point.beta:.2f}{share})", rows)


def _next_step(result: Result, is_local: bool) -> list[str]:
    """Return a line that suggests the next command, if there is one."""
    name, counts = short(result.id), result.evaluations
    command = "the same command" if result.origin else "the same `betaline run`"
    match result.status:
        case Status.BUDGET_EXHAUSTED if (
            counts.total >= result.max_evaluations and not result.verification
        ):
            more = f"`betaline resume {name} --max-evaluations {2 * result.max_evaluations}`"
            then = f", then {command}" if is_local else ""
            return [f"To narrow the interval: {more}{then}."]
        case Status.PAUSED:
            return [f"To carry on: {command if is_local else f'`betaline resume {name}`'}."]
        case _ if result.leave_one_out:
            return [f"To use the response surface: `betaline predict {name} NAME=VALUE...`."]
        case _ if counts.total or counts.reused:
            return [f"To see every evaluation: `betaline evaluations {name}`."]
        case _:
            return []


def _percent(share: float) -> str:
    return f"{100 * share:.0f}%" if share >= 0.1 else f"{100 * share:.2g}%"


def _table(title: str, rows: Sequence[Sequence[str]]) -> list[str]:
    return [title, *_indented(columns(rows))] if rows else []


def _indented(lines: Sequence[str]) -> list[str]:
    return [f"  {line}" for line in lines]
