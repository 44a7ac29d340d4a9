"""This module writes the summary of a result that `run`, `watch`, `show` and others print."""

from collections.abc import Iterator, Sequence

from betaline.cli.formats import wording
from betaline.cli.formats.wording import amount, index, probability, short, with_ends, with_interval
from betaline.cli.terminal import columns
from betaline.standing import standing
from betaline_schema.api.presentation import left_out, parts, shown_inputs, strays
from betaline_schema.api.results import DesignPoint, FailureMode, Findings, Result, Status
from betaline_schema.api.verdict import judge
from betaline_schema.record import Value

SHOWN_VARIABLES = 10
"""A design point shows this many variables, the most influential first. `--json` has them all."""

SHOWN_SCENARIOS = 8
"""A summary shows this many scenarios, which are all those of three switches."""

SHOWN_REGIONS = 4
"""A summary shows this many design points, so that it fits one screen.

Each further failure mode gets one line.
"""


def summary(result: Result, *, is_local: bool, command: str | None = None) -> str:
    """Return the text. `command` is what carries a local study on, if that is not `run`."""
    state = standing(result)
    lines = [f"{result.name} ({short(result.id)}): {state}, {wording.outcomes(result.evaluations)}"]
    lines += wording.origin(result)
    if result.message:
        lines.append(result.message)
    for part in filter(None, _parts(result)):
        lines += ["", *_indented(part)]
    closing = [f"warning: {warning}" for warning in result.warnings]
    closing += _next_step(result, is_local, command)
    return "\n".join([*lines, "", *closing] if closing else lines)


def _parts(result: Result) -> Iterator[list[str]]:
    """Yield the lines of each section. A section that the result lacks is empty."""
    yield _design(result)
    yield _limit_states(result)
    if result.pf is not None or result.pf_interval is not None:
        yield columns(_figures(result))
    yield _verdict(result)
    yield [result.search.statement] if result.search else []
    yield [f"check {short(each.study)}: {each.message}" for each in result.checks]
    yield _table(
        "given the observations",
        [
            (name, f"mean {_quantity(result, name, each.mean)}", f"sd {amount(each.sd, 3)}")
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
    for name, found in parts(result).items():
        sections = list(filter(None, _ways_to_fail(result, found)))
        if name and sections:
            sections[0] = [f'limit state "{name}"', *_indented(sections[0])]
            sections[1:] = map(_indented, sections[1:])
        yield from sections
    yield _table(
        "stray results, set aside as wrong",
        [
            (
                "unnumbered" if each.number is None else f"evaluation {each.number}",
                wording.values(each.outputs, result.units),
            )
            for each in strays(result)
        ],
    )
    yield result.remarks


def _ways_to_fail(result: Result, found: Findings) -> Iterator[list[str]]:
    """Yield the sections that each limit state has of its own."""
    yield from _modes(result, found) if len(found.modes) > 1 else _design_points(result, found)
    yield _variables_left_out(found)
    yield _scenarios(result, found)
    yield _table(
        "with more tests of the same mean and scatter",
        [
            (
                each.variable,
                f"{each.tests} tests",
                f"pf {probability(each.pf)}",
                f"beta {index(each.beta)}",
            )
            for each in found.more_tests
        ],
    )


def _design(result: Result) -> list[str]:
    if (design := result.design) is None:
        return []
    title = "chosen design" if result.status is Status.CONVERGED else "design so far, not confirmed"
    if not design.is_feasible:
        title = "best design found, which does not meet every target"
    rows = [(name, _quantity(result, name, value, 6)) for name, value in design.values.items()]
    return _table(f"{title} (cost {amount(design.cost, 6)})", rows)


def _limit_states(result: Result) -> list[str]:
    rows = [
        (
            name,
            each.failure,
            with_interval(each.pf, each.pf_interval),
            with_ends(each.beta, each.beta_interval),
            "" if each.target_beta is None else f"{each.target_beta:g}",
            each.verdict or "",
        )
        for name, each in result.limit_states.items()
    ]
    heading = ("limit state", "fails where", "pf", "beta", "target", "verdict")
    width = 6 if any(row[-1] for row in rows) else 4
    return columns(row[:width] for row in [heading, *rows]) if rows else []


def _figures(result: Result) -> list[tuple[str, str, str]]:
    interval = ", with its 95% interval" if result.pf_interval else ""
    of = f' of "{result.governing}"' if result.governing else ""
    rows = [
        ("pf", wording.pf(result), f"probability of failure{of}{interval}"),
        ("beta", wording.beta(result), f"reliability index{of}"),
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
    """Return the verdict's line, and below it one for each reading that would change it."""
    if (found := judge(result)) is None:
        return []
    reason, *reversals = found.paragraphs
    return [f"target_beta {found.target_beta:g}: {found.verdict}. {reason}", *_indented(reversals)]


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
    given = result.fragility_variable
    unit = f" [{result.units[given]}]" if given in result.units else ""
    heading = (given + unit if given else "threshold", "pf", "beta", "beta_imputed")[:width]
    title = f"fragility curve: pf given the input {given}" if given else "fragility curve"
    return _table(title, [heading, *rows] if rows else [])


def _scenarios(result: Result, found: Findings) -> list[str]:
    """Return a table of the scenarios with the largest shares of pf."""
    rows = [
        (
            wording.values(each.values, result.units),
            probability(each.probability),
            "no failure found" if each.pf is None else probability(each.pf),
            f"{each.share:.0%}",
        )
        for each in found.scenarios[:SHOWN_SCENARIOS]
    ]
    heading = ("", "probability", "pf in it", "share of pf")
    lines = _table("scenarios", [heading, *rows] if rows else [])
    more = len(found.scenarios) - SHOWN_SCENARIOS
    return [*lines, f"  and {more} more; see --json"] if more > 0 else lines


def _design_points(result: Result, found: Findings) -> Iterator[list[str]]:
    """Yield a table for each design point. They come in order of their share of pf."""
    points = found.design_points
    for rank, point in enumerate(points[:SHOWN_REGIONS]):
        title = "another way to fail" if rank else "the most likely way to fail"
        share = f", {point.share:.0%} of pf" if len(points) > 1 else ""
        if point.beta < 0:
            title, share = "a way to stay safe, as the median fails", ""
        yield _table(f"{title} (beta {point.beta:.2f}{share})", _variables(result, found, point))
    if (more := len(points) - SHOWN_REGIONS) > 0:
        yield [f"and {more} more like these; see --json"]


def _modes(result: Result, found: Findings) -> Iterator[list[str]]:
    """Yield a table for each of the largest failure modes, and then a line for each other one."""
    others = []
    for number, mode in enumerate(found.modes, start=1):
        title = _mode_title(number, mode)
        if mode.design_point is None:
            others.append(f"{title}, no design point")
        elif number > SHOWN_REGIONS:
            others.append(f"{title}; see --json for its design point")
        else:
            yield _table(title, _variables(result, found, mode.design_point))
    yield others


def _mode_title(number: int, mode: FailureMode) -> str:
    name = f' "{" ".join(mode.mechanism.split())}"' if mode.mechanism else ""
    share = "under 0.01%" if 0 < mode.share < 1e-4 else _percent(mode.share)
    facts = [f"{share} of pf", f"governed {wording.evaluations(mode.evaluations)}"]
    if point := mode.design_point:
        safe = " (a way to stay safe, as the median fails)" if point.beta < 0 else ""
        facts.append(f"beta {point.beta:.2f}{safe}")
    return f"failure mode {number}{name}: {', '.join(facts)}"


def _variables(result: Result, found: Findings, point: DesignPoint) -> Sequence[Sequence[str]]:
    """Return a row for each of the most influential variables, and of the derived inputs."""
    chosen = {*(result.design.values if result.design else ()), result.fragility_variable or ""}
    drawn, derived = shown_inputs(found, [point], chosen.difference(point.influence))
    given, factors = point.characteristic, point.partial_factors
    return [
        (
            name,
            _quantity(result, name, point.values[name]),
            "derived" if name in derived else f"influence {point.influence[name]:+.2f}",
            f"characteristic {amount(given[name], 4)}" if name in given else "",
            f"partial factor {factors[name]:.2f}" if name in factors else "",
        )
        for name in [*drawn[:SHOWN_VARIABLES], *derived[:SHOWN_VARIABLES]]
    ]


def _quantity(result: Result, name: str, value: Value, digits: int = 4) -> str:
    return f"{amount(value, digits)} {result.units.get(name, '')}".rstrip()


def _variables_left_out(found: Findings) -> list[str]:
    """Return a line on the variables that the tables of design points do not show."""
    points = found.design_points[:SHOWN_REGIONS]
    if not points or not (count := len(left_out(found, points))):
        return []
    what = (
        "1 variable that hardly affects" if count == 1 else f"{count} variables that hardly affect"
    )
    is_cut = any(len(shown_inputs(found, [p], ())[0]) > SHOWN_VARIABLES for p in points)
    others = f", and all but the {SHOWN_VARIABLES} most influential of the rest" if is_cut else ""
    return [f"left out: {what} pf{others}; see --json"]


def _next_step(result: Result, is_local: bool, command: str | None) -> list[str]:
    """Return a line that suggests the next command, if there is one."""
    name, counts = short(result.id), result.evaluations
    command = command or ("the same command" if result.origin else "the same `betaline run`")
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
