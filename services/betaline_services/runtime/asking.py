"""This module makes the learning steps of a study whose worker is its user.

They are the coordinator's steps (`steps`), made when the user asks and not on a thread, since days
may pass between two. The user's open points are the waiting evaluations. `studies.telling`
finishes them.
"""

import time

from betaline_schema.api.progress import Evaluation
from betaline_schema.api.results import Status
from betaline_services.runtime import steps
from betaline_services.scheduling import life_cycle
from betaline_services.scheduling.demand import Demand
from betaline_services.store.database import Database
from betaline_services.studies import commands, queries


def ask(database: Database, study_id: str, count: int) -> list[Evaluation]:
    """Learn from what has been told, and return the open evaluations, oldest first.

    New points are chosen until `count` are open, unless the method needs fewer. Once the study has
    ended or paused, none is returned.
    """
    has_asked = False
    while True:
        with database.writing() as tx:
            study = tx.lock_study(study_id)
            if study.status is not Status.RUNNING:
                return []
            waiting = life_cycle.evaluations(tx, study, life_cycle.WAITING)
            wanted = max(count - len(waiting), 0)
            if study.news == study.news_seen and (not wanted or (has_asked and waiting)):
                return list(map(queries.evaluation_record, waiting))
            commands.definition(study)  # This raises what `prepare` would pass over.
            demand = Demand(
                running=0, ready=len(waiting), wanted=wanted, step_due=True, pause_reason=None
            )
            prepared = steps.prepare(tx, study, demand)
            assert prepared is not None
            # The lease is only a fence, so that a step that is interrupted holds up no other.
            study.fence = prepared[0].fence
        start, step = time.monotonic(), steps.learn(prepared[1])
        with database.writing() as tx:
            steps.commit(tx, *prepared, step, time.monotonic() - start)
        has_asked = True
