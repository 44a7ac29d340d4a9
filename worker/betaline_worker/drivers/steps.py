"""An attempt tells its steps through this module, so that `betaline doctor` can follow it.

A step lasts until the next one begins, so the last step of an attempt without outputs is the one
that failed. In a study nothing observes an attempt, and these calls do nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Protocol


@dataclass(frozen=True)
class Step:
    """A step is one part of an attempt that can fail for reasons of its own."""

    title: str
    advice: str
    """This says what to try if the step fails."""


class Observer(Protocol):
    """An observer is told what the functions of the same names in this module are told."""

    def begin(self, step: Step) -> None: ...

    def note(self, text: str) -> None: ...

    def detail(self, text: str) -> None: ...


_observer: ContextVar[Observer | None] = ContextVar("observer", default=None)


@contextmanager
def observed_by(observer: Observer) -> Iterator[None]:
    """Within the block, pass the steps of this thread to the observer."""
    token = _observer.set(observer)
    try:
        yield
    finally:
        _observer.reset(token)


def are_observed() -> bool:
    """Return whether anything observes, so that work done only for a note can be left out."""
    return _observer.get() is not None


def begin(step: Step) -> None:
    """Begin a step, which also says that the one before it succeeded."""
    if observer := _observer.get():
        observer.begin(step)


def note(text: str) -> None:
    """Tell the user something that the present step did or found."""
    if observer := _observer.get():
        observer.note(text)


def detail(text: str) -> None:
    """Record something that only the reader of a bug report needs, such as a raw reply."""
    if observer := _observer.get():
        observer.detail(text)
