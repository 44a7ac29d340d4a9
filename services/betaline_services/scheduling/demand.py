"""How many new points a running study wants, and whether it is time for a learning step."""

import math
from dataclasses import dataclass

from betaline_services.scheduling import retry_policy
from betaline_services.scheduling.fair_share import StudyDemand, shares
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Transaction
from betaline_services.store.tables import StudyRow

NEGLIGIBLE_IDLING = 0.02
"""A step's share of a run below which slots wait for it: a stocked point is a staler point."""


def stock(slots: int, step_seconds: float | None, run_seconds: float | None) -> int:
    """Points to keep ready: as many as slots come free during two steps, up to half the slots.

    A point that is taken just after a step has begun is only replaced by the next. When steps
    take longer than half the slots last, no stock would keep them busy.
    """
    if not step_seconds or not run_seconds or step_seconds < NEGLIGIBLE_IDLING * run_seconds:
        return 0
    return math.ceil(min(2 * slots * step_seconds / run_seconds, slots // 2))


@dataclass(frozen=True, kw_only=True)
class Demand:
    running: int
    ready: int
    """Waiting evaluations that are not held."""
    wanted: int
    step_due: bool
    breakdown: str | None
    """Why the study must pause."""


def demands(overview: Snapshot) -> dict[str, Demand]:
    """Of every running study, oldest first."""
    slots: dict[str, int] = {}
    ready: dict[str, int] = {}
    rivals: dict[str, StudyDemand] = {}
    for key, study in overview.studies.items():
        offers = overview.offers[key]
        ready[key] = sum(not retry_policy.is_held(each, offers) for each in overview.waiting[key])
        sound = {
            offer.worker_id: offer.worker.slots
            for offer in offers
            if not retry_policy.is_set_aside(offer)
        }
        if sound:
            slots |= sound
            is_sated = study.declined > 0 or study.ending
            max_slots = ready[key] + overview.running[key] if is_sated else math.inf
            rivals[key] = StudyDemand(
                model=study.model, workers=frozenset(sound), max_slots=max_slots
            )
    share = shares(rivals, slots, overview.seats)

    def reach(rival: StudyDemand | None) -> float:
        if rival is None:
            return 0
        return min(
            sum(slots[each] for each in rival.workers), overview.seats.get(rival.model, math.inf)
        )

    return {
        key: _demand(overview, study, ready[key], share.get(key, 0), reach(rivals.get(key)))
        for key, study in overview.studies.items()
    }


def demand_of(tx: Transaction, study: StudyRow) -> Demand:
    """Of one running study."""
    return demands(Snapshot(tx))[study.id]


def _demand(overview: Snapshot, study: StudyRow, ready: int, share: float, reach: float) -> Demand:
    """`share` is the study's part of the slots, and `reach` what it would have with no rival."""
    running = overview.running[study.id]
    active = running + ready
    slots = math.ceil(round(share, 6))  # a sum of thirds may be a hair over a whole number

    # With no worker, one point stands ready for the first that comes.
    places = max(slots, 1) + stock(slots, study.step_seconds, study.run_seconds)
    crashes = retry_policy.crashes_everywhere(overview.tx, study, overview.suspects[study.id])
    wanted = 0 if crashes else max(places - active, 0)

    has_news = study.news != study.news_seen
    if not active:
        due = True
    elif reach == 1:
        # One step between two runs and never more, so that timing cannot change the study.
        due = False
    elif study.ending:
        due = has_news or not running
    else:
        due = has_news or wanted > study.declined

    breakdown = retry_policy.unexplained_deaths(overview.waiting[study.id])
    if not running and not breakdown:
        breakdown = retry_policy.outage_everywhere(overview.offers[study.id]) if active else crashes
    return Demand(
        running=running,
        ready=ready,
        wanted=wanted,
        step_due=due and not breakdown,
        breakdown=breakdown,
    )
