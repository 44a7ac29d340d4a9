"""Tests wait for what must happen, never for a length of time."""

import time
from collections.abc import Callable
from typing import TypeVar

Found = TypeVar("Found")

PATIENCE = 120
"""Seconds. Only a failing test ever waits this long."""


def eventually(look: Callable[[], Found], what: str = "the condition holds") -> Found:
    deadline, pause = time.monotonic() + PATIENCE, 0.02
    while not (found := look()):
        assert time.monotonic() < deadline, f"waited in vain until {what}"
        time.sleep(pause)
        pause = min(1.5 * pause, 0.3)  # looking costs the time of what is waited for
    return found
