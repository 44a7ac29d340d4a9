"""Stores a study of the beam together with finished evaluations, without running any solver."""

import numpy as np

from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import parse_study
from betaline_services.analysis import distributions
from betaline_services.analysis.points import CachedOutcome
from betaline_services.scheduling import life_cycle
from betaline_services.studies import families, steering
from tests.support.rig import STUDY


def stored(database, count, *, spread=1.0, **changes):
    """Return the id of a cancelled study of `count` runs, and the margin of each.

    The runs have neither an attempt nor a source.
    """
    study = parse_study(STUDY | {"method": "monte-carlo", "max_evaluations": count} | changes)
    study_id = families.submit(database, study)
    u = spread * np.random.default_rng(0).normal(size=(count, distributions.joint(study).dimension))
    points = distributions.points(study, u)
    margins = [each.inputs["strength"] - each.inputs["load"] for each in points]
    known = {"outcome": Outcome.OK, "reason": "", "source": None}
    outcomes = [CachedOutcome(outputs={"aside": 7.0, "margin": x}, **known) for x in margins]
    with database.writing() as tx:
        life_cycle.adopt(tx, tx.lock_study(study_id), list(zip(points, outcomes, strict=True)))
        steering.cancel(tx, study_id)
    return study_id, margins
