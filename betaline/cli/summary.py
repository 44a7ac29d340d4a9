"""This module writes the summary of a result that `run`, `watch`, `show` and others print."""

from collections.abc import Iterator, Sequence

from betaline.cli import wording
from betaline.cli.terminal import columns
from betaline.cli.wording import amount, index, probability, short, with_ends, with_interval
from betaline_schema.api.presentation import left_out
from betaline_schema.api.results import DesignPoint, FailureMode, Result, Status
from betaline_schema.api.verdict import judge

SHOWN_VARIABLES = 10
"""A design point shows this many variables, the most influential first. `--json` has them all."""

SHOWN_SCENARIOS = 8
"""A summary shows this many scenarios, which are all those of three switches."""

SHOWN_REGIONS = 4
"""A summary shows this many design points, so that it fits one screen.

Each further failure mode gets one line.
"""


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
    yield [result.search.statement] if result.search else []
    yield _verdict(result)
    yield _table(
        "given the observations",
        [
            (name, f"mean {amount(each.mean, 4)}", f"sd {amount(each.sd, 3)}")
            for name, each in result.updated.items()
        ],
    )
    yield _fragility(result)
    yield _scenarios(result)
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
    yield from _modes(result) if len(result.modes) > 1 else _design_points(result)
    yield _variables_left_out(result)
    yield _table(
        "stray results, set aside as wrong",
        [
            (
                "unnumbered" if each.number is None else f"evaluation {each.number}",
                wording.values(each.outputs),
            )
            for each in result.strays
        ],
    )
    yield result.remarks


def _figures(result: Result) -> list[tuple[str, str, str]]:
    interval = ", with its 95% interval" if result.pf_interval else ""
    rows = [
        ("pf", wording.pf(result), f"probability of failure{interval}"),
        ("beta", wording.beta(result), "reliability index"),
    ]
    if result.pf_with_strays is not None:
        with_strays = probability(result.pf_with_strays)
        rows.append(("pf_with_strays", with_strays, "pf if the stray results were right"))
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


def _scenarios(result: Result) -> list[str]:
    """Return a table of the scenarios with the largest shares of pf."""
    rows = [
        (
            wording.values(each.values),
            probability(each.probability),
            "no failure found" if each.pf is None else probability(each.pf),
            f"{each.share:.0%}",
        )
        for each in result.scenarios[:SHOWN_SCENARIOS]
    ]
    heading = ("", "probability", "pf in it", "share of pf")
    lines = _table("scenarios", [heading, *rows] if rows else [])
    more = len(result.scenarios) - SHOWN_SCENARIOS
    return [*lines, f"  and {more} more; see --json"] if more > 0 else lines


def _design_points(result: Result) -> Iterator[list[str]]:
    """Yield a table for each design point. They come in order of their share of pf."""
    points = result.design_points
    for rank, point in enumerate(points[:SHOWN_REGIONS]):
        title = "another way to fail" if rank else "the most likely way to fail"
        share = f", {point.share:.0%} of pf" if len(points) > 1 else ""
        if point.beta < 0:
            title, share = "a way to stay safe, as the median fails", ""
        yield _table(f"{title} (beta {point.beta:.2f}{share})", _variables(result, point))
    if (more := len(points) - SHOWN_REGIONS) > 0:
        yield [f"and {more} more like these; see --json"]


def _modes(result: Result) -> Iterator[list[str]]:
    """Yield a table for each of the largest failure modes, and then a line for each other one."""
    others = []
    for number, mode in enumerate(result.modes, start=1):
        title = _mode_title(number, mode)
        if mode.design_point is None:
            others.append(f"{title}, no design point")
        elif number > SHOWN_REGIONS:
            others.append(f"{title}; see --json for its design point")
        else:
            yield _table(title, _variables(result, mode.design_point))
    yield others


def _mode_title(number: int, mode: FailureMode) -> str:
    name = f' "{" ".join(mode.mechanism.split())}"' if mode.mechanism else ""
    share = "under 0.01%" if 0 < mode.share < 1e-4 else _percent(mode.share)
    facts = [f"{share} of pf", f"governed {wording.evaluations(mode.evaluations)}"]
    if point := mode.design_point:
        safe = " (a way to stay safe, as the median fails)" if point.beta < 0 else ""
        facts.append(f"beta {point.beta:.2f}{safe}")
    return f"failure mode {number}{name}: {', '.join(facts)}"


def _variables(result: Result, point: DesignPoint) -> list[tuple[str, str, str]]:
    """Return a row for each of the most influential variables at a design point."""
    hidden = left_out(result, [point])
    names = [name for name in point.values if name not in hidden]
    names.sort(key=lambda name: -abs(point.influence.get(name, 0)))
    return [
        (name, amount(point.values[name], 4), f"influence {point.influence.get(name, 0):+.2f}")
        for name in names[:SHOWN_VARIABLES]
    ]


def _variables_left_out(result: Result) -> list[str]:
    """Return a line on the variables that the tables of design points do not show."""
    points = result.design_points[:SHOWN_REGIONS]
    if not points or not (count := len(left_out(result, points))):
        return []
    what = (
        "1 variable that hardly affects" if count == 1 else f"{count} variables that hardly affect"
    )
    is_cut = any(len(p.values) - len(left_out(result, [p])) > SHOWN_VARIABLES for p in points)
    others = f", and all but the {SHOWN_VARIABLES} most influential of the rest" if is_cut else ""
    return [f"left out: {what} pf{others}; see --json"]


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
