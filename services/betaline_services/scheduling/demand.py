"""This module decides how many new points each study needs, and whether a step is due.

The coordinator calls `demands` on every poll. A study aims to have one active (running or ready)
evaluation for each slot of its fair share, and a few prefetched ones so that slots do not idle
during a learning step.
"""

import math
from dataclasses import dataclass

from betaline_services.scheduling import retry_policy
from betaline_services.scheduling.fair_share import StudyDemand, shares
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Transaction
from betaline_services.store.tables import StudyRow

NEGLIGIBLE_STEP = 0.02
"""Nothing is prefetched if a step takes less than this fraction of a solver's run.

Slots then lose little by waiting, and a point that is chosen later is chosen from more outcomes.
"""


def prefetch_count(slots: int, step_seconds: float | None, run_seconds: float | None) -> int:
    """Return how many points to keep waiting, beyond one for each slot.

    That is the number of slots that come free during two steps, because a point that is claimed
    just after a step has begun is only replaced by the next step. It is capped at half the slots:
    if steps are slower than that, no number of waiting points would keep the slots busy.
    """
    if not step_seconds or not run_seconds or step_seconds < NEGLIGIBLE_STEP * run_seconds:
        return 0
    return math.ceil(min(2 * slots * step_seconds / run_seconds, slots // 2))


@dataclass(frozen=True, kw_only=True)
class Demand:
    """A demand says what one running study needs from the coordinator now."""

    running: int
    """This many of its evaluations are running."""
    ready: int
    """This many are waiting and are not held back by the retry policy."""
    wanted: int
    """The next step is asked for this many new points."""
    step_due: bool
    pause_reason: str | None
    """If faults keep the study from going on, this is the message with which it must pause."""


def demands(snapshot: Snapshot) -> dict[str, Demand]:
    """Return the demand of every running study by its id, oldest study first."""
    slots: dict[str, int] = {}
    ready: dict[str, int] = {}
    capacity: dict[str, float] = {}
    competing: dict[str, StudyDemand] = {}
    for key, study in snapshot.studies.items():
        offers = snapshot.offers[key]
        ready[key] = sum(not retry_policy.is_held(study, x, offers) for x in snapshot.waiting[key])
        healthy = {
            offer.worker_id: offer.worker.slots
            for offer in offers
            if not retry_policy.is_set_aside(offer)
        }
        if healthy:
            slots |= healthy
            capacity[key] = min(sum(healthy.values()), snapshot.seats.get(study.model, math.inf))
            wants_no_more = study.declined > 0 or study.ending
            max_slots = ready[key] + snapshot.running[key] if wants_no_more else math.inf
            competing[key] = StudyDemand(
                model=study.model,
                workers=frozenset(healthy),
                max_slots=max_slots,
                owner=study.owner,
            )
    share = shares(competing, slots, snapshot.seats)
    return {
        key: _demand(snapshot, study, ready[key], share.get(key, 0), capacity.get(key, 0))
        for key, study in snapshot.studies.items()
    }


def demand_of(tx: Transaction, study: StudyRow) -> Demand:
    """Return the demand of one running study."""
    return demands(Snapshot(tx))[study.id]


def _demand(
    snapshot: Snapshot, study: StudyRow, ready: int, share: float, capacity: float
) -> Demand:
    """Return the demand of a study whose fair share is `share` slots.

    `capacity` is the number of slots that it could use if no other study were running.
    """
    running = snapshot.running[study.id]
    active = running + ready
    slots = math.ceil(round(share, 6))  # rounding error must not add a whole slot

    # A study with no worker keeps one point waiting for the first worker that comes.
    target = max(slots, 1) + prefetch_count(slots, study.step_seconds, study.run_seconds)
    crashes = retry_policy.crashes_everywhere(snapshot.tx, study, snapshot.suspects[study.id])
    wanted = 0 if crashes else max(target - active, 0)

    has_news = study.news != study.news_seen
    if not active:
        due = True
    elif capacity == 1:
        # A single slot gets exactly one step between two runs, so timing cannot change the study.
        due = False
    elif study.ending:
        # A run that has come back after a fault is to be withdrawn, but a reopened one is awaited.
        due = has_news or not (running or all(x.outcome for x in snapshot.waiting[study.id]))
    else:
        due = has_news or wanted > study.declined

    pause_reason = retry_policy.unexplained_deaths(snapshot.waiting[study.id])
    if not running and not pause_reason:
        outage = retry_policy.outage_everywhere(snapshot.offers[study.id])
        pause_reason = outage if active else crashes
    return Demand(
        running=running,
        ready=ready,
        wanted=wanted,
        step_due=due and not pause_reason,
        pause_reason=pause_reason,
    )
