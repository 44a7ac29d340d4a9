"""This module lets a study give its runs more time than the worker's copy of the model does.

`Solver` sets the study's limit for one attempt, and whatever enforces a time-out asks for
`applied`. Drivers therefore need not pass it on, and those of other packages honour it too.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from betaline_schema.time_limits import longer

_of_study: ContextVar[float | None] = ContextVar("time_limit", default=None)


@contextmanager
def of_study(seconds: float | None) -> Iterator[None]:
    token = _of_study.set(seconds)
    try:
        yield
    finally:
        _of_study.reset(token)


def applied(own: float | None) -> float | None:
    """Return the limit of the present attempt, given the model's `own`. None stands for none."""
    return longer(own, _of_study.get())
