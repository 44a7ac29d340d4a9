"""This module shows a running study's progress on standard error.

On a terminal the display is redrawn in place. Elsewhere, as in a log file, each estimate adds a
line.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from betaline.cli.formats import wording
from betaline.cli.terminal import escaped, remark
from betaline_schema.api.results import Result, Status


@contextmanager
def shown() -> Iterator[Callable[[Result], None]]:
    """Yield a function that shows each result that it is called with."""
    console = Console(stderr=True)
    if not sys.stderr.isatty() or console.is_dumb_terminal:
        yield _Lines().add
        return
    spinner = Spinner("dots", "starting")
    with Live(spinner, console=console, transient=True, redirect_stdout=False) as live:
        yield lambda result: live.update(_panel(spinner, result))


class _Lines:
    """This prints progress line by line, for output that is not a terminal."""

    def __init__(self) -> None:
        self._last: Result | None = None

    def add(self, result: Result) -> None:
        last, self._last = self._last, result
        if last is None:
            remark(f"{result.name} ({wording.short(result.id)})")
            for line in [*wording.origin(result), *wording.import_warnings(result)]:
                remark(line)
        if result.message and result.status is Status.RUNNING:
            if last is None or result.message != last.message:
                remark(result.message)
        elif result.evaluations.total and (last is None or _line_key(result) != _line_key(last)):
            figures = f": pf {wording.pf(result)}, beta {wording.beta(result)}"
            if result.governing:
                figures += f', of "{result.governing}"'
            if result.design:
                figures += f", at {wording.values(result.design.values, result.units)}"
            remark(wording.outcomes(result.evaluations) + (figures if result.pf_interval else ""))


def _line_key(result: Result) -> object:
    """Return what must change for a new line: the interval of pf or, without one, the counts.

    An outcome arrives before the estimate that uses it, and the two should share a line.
    """
    return result.pf_interval or result.evaluations


def _panel(spinner: Spinner, result: Result) -> RenderableType:
    name = Text(escaped(result.name), style="bold")
    spinner.update(text=name.append(Text(f" ({wording.short(result.id)})", style="not bold dim")))
    lines = [
        *wording.origin(result),
        *map(escaped, wording.import_warnings(result)),
        f"{wording.outcomes(result.evaluations)}, {result.running} running,"
        f" budget {result.max_evaluations}",
        f"pf    {wording.pf(result)}",
        f"beta  {wording.beta(result)}",
    ]
    if result.governing:
        lines[-1] += escaped(f', of "{result.governing}"')
    if result.design:
        lines.append(escaped(f"at    {wording.values(result.design.values, result.units)}"))
    if result.message:
        lines.append(escaped(result.message))
    return Group(spinner, *(Text(f"  {line}") for line in lines))
