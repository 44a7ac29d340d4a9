"""This module formats the numbers and short sentences that several commands print."""

import shlex
from collections.abc import Mapping
from typing import TYPE_CHECKING

from betaline_schema.api.results import Counts, Result
from betaline_schema.record import Value

if TYPE_CHECKING:
    from betaline.check import CheckResult

SHORT_ID = 8
"""An id is cut to this length. The chance that two of 1,000 then agree is about 1 in 10,000."""

SHOWN_LINES = 40
"""`betaline check` shows at most this many of the lines into which inputs were written."""


def short(identifier: str) -> str:
    return identifier[:SHORT_ID]


def probability(value: float | None) -> str:
    if value is None:
        return "?"
    if value == 0:
        return "0"
    return f"{value:#.3g}" if value >= 1e-3 else f"{value:.2e}"


def index(value: float | None) -> str:
    """Format a reliability index."""
    return "?" if value is None else f"{value:.3f}"


def with_interval(value: float | None, interval: tuple[float, float] | None) -> str:
    """Format a probability with its interval."""
    if interval is None:
        return probability(value)
    if value is None and interval[0] == 0 and interval[1] < 1:
        return f"below {probability(interval[1])}"
    return f"{probability(value)} [{probability(interval[0])}, {probability(interval[1])}]"


def with_ends(value: float | None, interval: tuple[float | None, float | None] | None) -> str:
    """Format a reliability index with its interval, in which None is an infinite end."""
    if interval is None:
        return index(value)
    low, high = interval
    if value is None and low is not None and high is None:
        return f"above {index(low)}"
    ends = "-inf" if low is None else index(low), "inf" if high is None else index(high)
    return f"{index(value)} [{ends[0]}, {ends[1]}]"


def pf(result: Result) -> str:
    return with_interval(result.pf, result.pf_interval)


def beta(result: Result) -> str:
    return with_ends(result.beta, result.beta_interval)


def outcomes(counts: Counts) -> str:
    kinds = counts.model_dump(exclude={"total", "reused"})
    listed = ", ".join(f"{count} {kind}" for kind, count in kinds.items() if count)
    own = f"{evaluations(counts.total)} ({listed})" if listed else evaluations(counts.total)
    return f"{own} and {counts.reused} reused" if counts.reused else own


def amount(value: Value, digits: int = 5) -> str:
    """Format a number, or the range of a random field's values."""
    if not isinstance(value, list):
        text = f"{value:.{digits}g}"
        return f"{float(text):.0f}" if "e+" in text and abs(value) < 1e6 else text
    return " to ".join(dict.fromkeys(amount(end, digits) for end in (min(value), max(value))))


def values(named: Mapping[str, Value], units: Mapping[str, str] | None = None) -> str:
    return ", ".join(
        f"{name} = {amount(value)} {(units or {}).get(name, '')}".rstrip()
        for name, value in named.items()
    )


def import_warnings(result: Result) -> list[str]:
    """Return the warnings about imported runs, which are shown before any solver time is spent."""
    return [f"warning: {each}" for each in result.origin.warnings] if result.origin else []


def origin(result: Result) -> list[str]:
    """Return lines on the earlier study and the imported runs that a study started from.

    A verification gets none, since its summary names the study that it checks.
    """
    if (start := result.origin) is None or result.verification:
        return []
    lines = []
    if start.parent:
        if start.earlier:
            taken = f"It reuses {evaluations(start.earlier)}; --fresh starts without."
        elif result.evaluations.reused > start.imported:
            taken = "It reuses only the runs at exactly the points that it sampled."
        else:
            taken = "It starts with no earlier evaluation."
        lines.append(f"Derived from study {short(start.parent)}. {taken}")
    if start.imported:
        lines.append(f"Imported {evaluations(start.imported)}.")
    if left := [f"{count} {reason}" for reason, count in start.left_out.items()]:
        lines.append(f"Left out: {'; '.join(left)}.")
    return lines


def check_lines(checked: "CheckResult") -> list[str]:
    """Return the table that `betaline check` prints."""
    report, rendered = checked.report, checked.rendered
    if (more := len(rendered) - SHOWN_LINES) > 0:
        rendered = [*rendered[:SHOWN_LINES], f"and {more} more; see --json"]
    read = [
        f"{values({name: value}, checked.units)}  {checked.sources.get(name, '')}".rstrip()
        for name, value in (report.outputs if report else {}).items()
    ]
    if not checked.sources:
        read = [", ".join(read)] if read else []
    parts = {
        "mean inputs": [values(checked.inputs)],
        "rendered": rendered,
        "command": [shlex.join(checked.command)] if checked.command else [],
        "outputs": read or [f"{name}  {source}" for name, source in checked.sources.items()],
        "mechanism": [report.mechanism] if report and report.mechanism else [],
        "solver time": [f"{report.seconds:.2g} s"] if report else [],
    }
    return [
        f"  {'' if number else title:11}  {line}"
        for title, lines in parts.items()
        for number, line in enumerate(lines)
    ]


def evaluations(count: int) -> str:
    return f"{count} evaluation{'' if count == 1 else 's'}"


def size(count: int) -> str:
    """Return a number of bytes in the unit that suits it, as in "1.5 MB"."""
    power = min((len(str(count)) - 1) // 3, 3)
    return f"{count / 1000**power:.{3 if power else 4}g} {('B', 'kB', 'MB', 'GB')[power]}"
