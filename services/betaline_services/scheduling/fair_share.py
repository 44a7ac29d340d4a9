"""A fair share of the slots for each study: equal parts, and what one leaves goes to the others.

A share only says how many points a study proposes. Which of the waiting points gets a free slot
is decided by the claim.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class StudyDemand:
    """A running study that has at least one worker."""

    model: str
    workers: frozenset[str]
    max_slots: float = math.inf
    """The most slots that it would use."""


def level(supply: float, limits: Iterable[float]) -> float:
    """The most that any one gets: the L at which Σ min(appetite, L) = supply (max-min fairness).

    Where all can be sated, it is what the others leave to the hungriest.
    """
    rising = sorted(limits)
    for sated, max_slots in enumerate(rising[:-1]):
        if max_slots >= (even := supply / (len(rising) - sated)):
            return even
        supply -= max_slots
    return supply


def shares(
    rivals: Mapping[str, StudyDemand], slots: Mapping[str, int], seats: Mapping[str, int]
) -> dict[str, float]:
    """The slots that each study may count on. `slots` go by worker, and `seats` by model."""
    of_model = _grouped((rival.model, study) for study, rival in rivals.items())
    most = dict.fromkeys(rivals, math.inf)
    for model, cap in seats.items():
        studies = of_model[model]
        most |= dict.fromkeys(studies, level(cap, (rivals[each].max_slots for each in studies)))

    # A study spreads its appetite evenly over the slots that it can reach.
    per_slot = {
        study: min(rival.max_slots, most[study]) / sum(slots[each] for each in rival.workers)
        for study, rival in rivals.items()
    }
    of_worker = _grouped((each, study) for study, rival in rivals.items() for each in rival.workers)
    part = {worker: level(1, map(per_slot.__getitem__, of)) for worker, of in of_worker.items()}
    return {
        study: min(sum(slots[each] * part[each] for each in rival.workers), most[study])
        for study, rival in rivals.items()
    }


def _grouped(pairs: Iterable[tuple[str, str]]) -> defaultdict[str, list[str]]:
    groups = defaultdict(list)
    for key, study in pairs:
        groups[key].append(study)
    return groups
