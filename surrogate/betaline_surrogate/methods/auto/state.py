"""This module defines what the default method keeps from one step to the next, as plain JSON."""

from dataclasses import dataclass, field
from typing import Any

from betaline_surrogate.gp import model_averaging
from betaline_surrogate.methods.auto.confirmation import Points, Sent


@dataclass(kw_only=True)
class State:
    """This state is stored with a study. A field may be added, with a default, but none removed.

    Each limit state has one. That of the first also holds what they all share.
    """

    steps: int = 0
    memories: list[model_averaging.Memory] = field(default_factory=list)
    """Each regression's next fit starts from its entry here."""
    centres: list[list[float]] = field(default_factory=list)
    """The last integration found the failure regions at these points."""
    challenges: Sent = field(default_factory=Sent)
    """These are the confirmation runs for pf."""
    excused: int = 0
    """This many evaluations had finished when the study last paused because nothing solved."""
    curve_challenges: list[Sent] = field(default_factory=list)
    """These are the confirmation runs for some thresholds of a fragility curve."""
    stock: Points = field(default_factory=list)
    """The last fit chose these points ahead. Later steps propose them without a new fit."""
    shown: dict[str, list[float]] = field(default_factory=dict)
    """These are that fit's probabilities, which those steps report again."""
    is_far: bool = False
    """The last interval was so wide that a small integration sample will do for the next."""
    others: list["State"] = field(default_factory=list)
    """These are the states of the further limit states."""
    design: list[float] = field(default_factory=list)
    """This is z of the design that the last fit chose."""
    is_feasible: bool = False
    """That fit predicted that the design meets every target."""
    trials: Points = field(default_factory=list)
    """These runs tried whether another design is better."""

    @classmethod
    def of(cls, stored: dict[str, Any] | None) -> "State":
        stored = stored or {}
        parts: dict[str, Any] = {
            "challenges": Sent(**stored.get("challenges", {})),
            "curve_challenges": [Sent(**each) for each in stored.get("curve_challenges", [])],
            "others": [cls.of(each) for each in stored.get("others", [])],
        }
        return cls(**stored | parts)
