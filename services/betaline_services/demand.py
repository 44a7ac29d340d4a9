"""How many new points a running study wants, and whether it is time for a learning step."""

import math
from dataclasses import dataclass
from typing import Self

from betaline_services import blame, life_cycle, workers
from betaline_services.database import Transaction
from betaline_services.life_cycle import RUNNING, WAITING
from betaline_services.tables import StudyRow

NEGLIGIBLE_IDLING = 0.02
"""A step's share of a run below which slots wait for it: a stocked point is a staler point."""


def stock(slots: int, step_seconds: float | None, run_seconds: float | None) -> int:
    """Points to keep ready: as many as slots come free during one step, up to half the slots.

    When steps take longer than that, no stock would keep the slots busy.
    """
    if not step_seconds or not run_seconds or step_seconds < NEGLIGIBLE_IDLING * run_seconds:
        return 0
    return math.ceil(min(slots * step_seconds / run_seconds, slots // 2))


@dataclass(frozen=True, kw_only=True)
class Demand:
    running: int
    ready: int
    """Waiting evaluations that are not held."""
    wanted: int
    step_due: bool
    breakdown: str | None
    """Why the study must pause."""

    @classmethod
    def of(cls, tx: Transaction, study: StudyRow) -> Self:
        offers = workers.offers(tx, study)
        slots = sum(offer.worker.slots for offer in offers if not blame.is_set_aside(offer))
        under_way = life_cycle.evaluations(tx, study, WAITING, RUNNING)
        running = sum(each.state is RUNNING for each in under_way)
        held = sum(each.state is WAITING and blame.is_held(each, offers) for each in under_way)
        active = len(under_way) - held

        # With no worker, one point stands ready for the first that comes.
        places = max(slots, 1) + stock(slots, study.step_seconds, study.run_seconds)
        crashes = blame.crashes_everywhere(tx, study)
        wanted = 0 if crashes else max(places - active, 0)

        has_news = study.news != study.news_seen
        if not active:
            due = True
        elif slots == 1:
            # One step between two runs and never more, so that timing cannot change the study.
            due = False
        elif study.ending:
            due = has_news or not running
        else:
            due = has_news or wanted > study.declined

        breakdown = None
        if not running:
            breakdown = blame.outage_everywhere(offers) if active else crashes
        return cls(
            running=running,
            ready=active - running,
            wanted=wanted,
            step_due=due and not breakdown,
            breakdown=breakdown,
        )
