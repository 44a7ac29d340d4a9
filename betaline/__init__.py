"""Betaline estimates failure probabilities of slow, noisy and incomplete finite-element models.

    result = betaline.run("study.yaml", workers=4)    # on this machine
    result = betaline.run(study, model=function)      # a dict, and a function of your own
    result = betaline.Client().submit("study.yaml")   # on a cluster

This package is the Python API, and `betaline.cli` is the command line. Names are loaded on first
use, because a Python model may import this package in every attempt.
"""

from importlib import import_module
from typing import TYPE_CHECKING

import betaline_schema  # noqa: F401 (importing it makes the paths of earlier releases work)

if TYPE_CHECKING:
    from betaline.by_hand.study import Point as Point
    from betaline.by_hand.study import Study as Study
    from betaline.client import Client as Client
    from betaline.follow_ups import update as update
    from betaline.follow_ups import verify as verify
    from betaline.local_run import run as run
    from betaline.notebook.result import LocalResult as LocalResult
    from betaline_schema.api.events import Event as Event
    from betaline_schema.api.progress import Evaluation as Evaluation
    from betaline_schema.api.progress import HistoryEntry as HistoryEntry
    from betaline_schema.api.results import Result as Result
    from betaline_schema.api.results import Status as Status
    from betaline_schema.api.runs import Run as Run
    from betaline_schema.errors import StudyError as StudyError
    from betaline_schema.outcomes import Incompatible as Incompatible
    from betaline_schema.outcomes import NonConverged as NonConverged
    from betaline_schema.outcomes import Outcome as Outcome
    from betaline_schema.protocol import Unreachable as Unreachable
    from betaline_schema.refusals import Conflict as Conflict
    from betaline_schema.refusals import NotFound as NotFound
    from betaline_schema.refusals import Refused as Refused

_HOMES = {
    "betaline.by_hand.study": ["Point", "Study"],
    "betaline.client": ["Client"],
    "betaline.follow_ups": ["update", "verify"],
    "betaline.local_run": ["run"],
    "betaline.notebook.result": ["LocalResult"],
    "betaline_schema.api.events": ["Event"],
    "betaline_schema.api.progress": ["Evaluation", "HistoryEntry"],
    "betaline_schema.api.results": ["Result", "Status"],
    "betaline_schema.api.runs": ["Run"],
    "betaline_schema.errors": ["StudyError"],
    "betaline_schema.outcomes": ["Incompatible", "NonConverged", "Outcome"],
    "betaline_schema.protocol": ["Unreachable"],
    "betaline_schema.refusals": ["Conflict", "NotFound", "Refused"],
}
"""This lists the exported names under the module that holds them, as imported above."""

# A type checker that saw `__getattr__` would accept any name from this package, even a typo.
if not TYPE_CHECKING:
    __all__ = sorted(name for names in _HOMES.values() for name in names)

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'betaline' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
