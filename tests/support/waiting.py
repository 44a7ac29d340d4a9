"""Lets a test wait until something has happened, in place of sleeping for a fixed time."""

import time
from collections.abc import Callable
from typing import TypeVar

Found = TypeVar("Found")

PATIENCE = 120
"""A wait fails after these seconds. Only a failing test ever waits this long."""


def eventually(look: Callable[[], Found], what: str = "the condition holds") -> Found:
    """Call `look` until it returns something true, and return that. `what` names the wait."""
    deadline, pause = time.monotonic() + PATIENCE, 0.02
    while not (found := look()):
        assert time.monotonic() < deadline, f"waited in vain until {what}"
        time.sleep(pause)
        pause = min(1.5 * pause, 0.3)  # frequent looks would slow what is waited for
    return found
