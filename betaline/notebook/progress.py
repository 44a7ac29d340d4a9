"""This module shows a running study's progress in a notebook, as one line that is rewritten."""

import sys
import time
from collections.abc import Callable
from typing import Any

from betaline_schema.api.results import Result, Status

REFRESH_SECONDS = 0.2
"""A notebook is sent a new line at most this often."""


def in_notebook() -> Callable[[Result], None] | None:
    """Return a function that shows each result that it is given, or None outside a notebook."""
    ipython = sys.modules.get("IPython")
    if ipython is None or getattr(ipython.get_ipython(), "kernel", None) is None:
        return None
    return _Line(sys.modules["IPython.display"]).show


class _Line:
    def __init__(self, display: Any) -> None:
        self._display, self._next = display, 0.0
        self._handle: Any = None

    def show(self, result: Result) -> None:
        from betaline.notebook import html

        if result.status is Status.RUNNING and time.monotonic() < self._next:
            return
        self._next = time.monotonic() + REFRESH_SECONDS
        content = {"text/html": html.of_result(result), "text/plain": html.in_a_line(result)}
        if self._handle is None:
            self._handle = self._display.display(content, raw=True, display_id=True)
        else:
            self._handle.update(content, raw=True)
