"""This module divides the workers' slots among the running studies by max-min fairness.

Owners get equal parts, which their studies share, and a study without an owner counts as one. What
one cannot use goes to the others. `demand` calls `shares` to decide how many points each study
proposes. Which waiting point gets a free slot is decided later, when a worker claims one.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True)
class StudyDemand:
    """This says which workers a running study can use (at least one), and how many slots."""

    model: str
    workers: frozenset[str]
    max_slots: float = math.inf
    """The study has no use for more slots than this."""
    owner: str | None = None


def level(supply: float, limits: Iterable[float]) -> float:
    """Return the max-min fair level: the L at which Σ min(limit, L) = supply.

    Each consumer gets min(limit, L). If the supply covers all the limits, the result is what the
    others leave to the consumer with the largest limit.
    """
    ascending = sorted(limits)
    for satisfied, max_slots in enumerate(ascending[:-1]):
        if max_slots >= (even := supply / (len(ascending) - satisfied)):
            return even
        supply -= max_slots
    return supply


def shares(
    demands: Mapping[str, StudyDemand], slots: Mapping[str, int], seats: Mapping[str, int]
) -> dict[str, float]:
    """Return how many slots each study may fill, which may be a fraction or more than it needs.

    `demands` and the result are keyed by study id, `slots` by worker id, and `seats` by model name.
    """
    of_model = grouped((demand.model, study) for study, demand in demands.items())
    limit = dict.fromkeys(demands, math.inf)
    for model, cap in seats.items():
        limit |= _levels(cap, {each: demands[each].max_slots for each in of_model[model]}, demands)

    # A study asks for the same fraction of every slot that it can use. Each worker's slots are
    # then divided by max-min fairness among the studies that can use that worker.
    per_slot = {
        study: min(demand.max_slots, limit[study]) / sum(slots[each] for each in demand.workers)
        for study, demand in demands.items()
    }
    of_worker = grouped((each, study) for study in demands for each in demands[study].workers)
    parts = {
        ids: _levels(1, {each: per_slot[each] for each in ids}, demands)
        for ids in set(map(tuple, of_worker.values()))
    }
    part = {worker: parts[tuple(ids)] for worker, ids in of_worker.items()}
    return {
        study: min(sum(slots[each] * part[each][study] for each in demand.workers), limit[study])
        for study, demand in demands.items()
    }


def _levels(
    supply: float, limits: Mapping[str, float], demands: Mapping[str, StudyDemand]
) -> dict[str, float]:
    """Return each study's level, when the supply is divided among owners and then their studies."""
    owned = grouped((party(study, demands[study].owner), study) for study in limits).values()
    each_owner = level(supply, (sum(limits[study] for study in studies) for studies in owned))
    found: dict[str, float] = {}
    for studies in owned:
        found |= dict.fromkeys(studies, level(each_owner, (limits[study] for study in studies)))
    return found


def party(study_id: str, owner: str | None) -> str:
    """Return the key under which a study competes: that of its owner, or else its own."""
    return f"user {owner}" if owner else study_id


def grouped(pairs: Iterable[tuple[str, Item]]) -> defaultdict[str, list[Item]]:
    """Return the items of these (key, item) pairs by key, in their order."""
    groups = defaultdict(list)
    for key, item in pairs:
        groups[key].append(item)
    return groups
