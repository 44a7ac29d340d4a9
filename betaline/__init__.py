"""Failure probabilities of slow, noisy and incomplete finite-element models.

    result = betaline.run("study.yaml", workers=4)    # on this machine
    result = betaline.Client().submit("study.yaml")   # on a cluster

Names are loaded on first use, because a model imports this package in every attempt.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.follow_ups import update, verify
    from betaline.one_machine import run
    from betaline_schema.errors import StudyError
    from betaline_schema.events import Event
    from betaline_schema.outcomes import Incompatible, NonConverged, Outcome
    from betaline_schema.progress import Evaluation, HistoryEntry
    from betaline_schema.protocol import Unreachable
    from betaline_schema.refusals import Conflict, NotFound, Refused
    from betaline_schema.results import Result, Status
    from betaline_schema.runs import Run

__all__ = [
    "Client",
    "Conflict",
    "Evaluation",
    "Event",
    "HistoryEntry",
    "Incompatible",
    "NonConverged",
    "NotFound",
    "Outcome",
    "Refused",
    "Result",
    "Run",
    "Status",
    "StudyError",
    "Unreachable",
    "run",
    "update",
    "verify",
]

_HOMES = {
    "Client": "betaline.client",
    "Conflict": "betaline_schema.refusals",
    "Evaluation": "betaline_schema.progress",
    "Event": "betaline_schema.events",
    "HistoryEntry": "betaline_schema.progress",
    "Incompatible": "betaline_schema.outcomes",
    "NonConverged": "betaline_schema.outcomes",
    "NotFound": "betaline_schema.refusals",
    "Outcome": "betaline_schema.outcomes",
    "Refused": "betaline_schema.refusals",
    "Result": "betaline_schema.results",
    "Run": "betaline_schema.runs",
    "Status": "betaline_schema.results",
    "StudyError": "betaline_schema.errors",
    "Unreachable": "betaline_schema.protocol",
    "run": "betaline.one_machine",
    "update": "betaline.follow_ups",
    "verify": "betaline.follow_ups",
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'betaline' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
