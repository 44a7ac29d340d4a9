"""A study as it runs: redrawn in place on a terminal, and a line per estimate elsewhere."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console, Group, RenderableType
from rich.live import Live
from rich.spinner import Spinner
from rich.text import Text

from betaline.cli import wording
from betaline.cli.terminal import harmless, remark
from betaline_schema.api.results import Result, Status


@contextmanager
def shown() -> Iterator[Callable[[Result], None]]:
    console = Console(stderr=True)
    if not sys.stderr.isatty() or console.is_dumb_terminal:
        yield _Lines().add
        return
    spinner = Spinner("dots", "starting")
    with Live(spinner, console=console, transient=True, redirect_stdout=False) as live:
        yield lambda result: live.update(_panel(spinner, result))


class _Lines:
    def __init__(self) -> None:
        self._last: Result | None = None

    def add(self, result: Result) -> None:
        last, self._last = self._last, result
        if last is None:
            remark(f"{result.name} ({wording.short(result.id)})")
            for line in _origin(result):
                remark(line)
        if result.message and result.status is Status.RUNNING:
            if last is None or result.message != last.message:
                remark(result.message)
        elif result.evaluations.total and (last is None or _mark(result) != _mark(last)):
            figures = f": pf {wording.pf(result)}, beta {wording.beta(result)}"
            remark(wording.outcomes(result.evaluations) + (figures if result.pf_interval else ""))


def _origin(result: Result) -> list[str]:
    return [] if result.verification else wording.origin(result)


def _mark(result: Result) -> object:
    """An outcome comes before the estimate that uses it. The two get one line."""
    return result.pf_interval or result.evaluations


def _panel(spinner: Spinner, result: Result) -> RenderableType:
    name = Text(harmless(result.name), style="bold")
    spinner.update(text=name.append(Text(f" ({wording.short(result.id)})", style="not bold dim")))
    lines = [
        *_origin(result),
        f"{wording.outcomes(result.evaluations)}, {result.running} running,"
        f" budget {result.max_evaluations}",
        f"pf    {wording.pf(result)}",
        f"beta  {wording.beta(result)}",
    ]
    if result.message:
        lines.append(harmless(result.message))
    return Group(spinner, *(Text(f"  {line}") for line in lines))
