"""Predictions and plots read a bounded sample of a study's evaluations, on both databases."""

import numpy as np
import pytest

from betaline_schema.api.predictions import Inquiry
from betaline_schema.outcomes import Outcome
from betaline_services.analysis import distributions
from betaline_services.analysis.points import CachedOutcome
from betaline_services.runtime import prediction_requests, steps
from betaline_services.scheduling import life_cycle
from betaline_services.studies import commands, sample

LIMIT = 20


@pytest.fixture(autouse=True)
def _small_limit(monkeypatch):
    monkeypatch.setattr(sample, "MAX_EVALUATIONS_READ", LIMIT)


def surface(rig, count, *, is_solved=lambda number: True):
    """Give the rig a response surface of strength − load, with one real learning step made."""
    rig.id = rig.submit(failure=None)
    with rig.database.writing() as tx:
        row = tx.lock_study(rig.id)
        u = np.random.default_rng(0).normal(size=(count, 2))
        runs = []
        for number, point in enumerate(distributions.points(commands.definition(row), u), start=1):
            outcome, outputs = Outcome.NON_CONVERGED, {}
            if is_solved(number):
                outcome = Outcome.OK
                outputs = {"margin": point.inputs["strength"] - point.inputs["load"]}
            cached = CachedOutcome(outcome=outcome, outputs=outputs, reason="", source="imported")
            runs.append((point, cached))
        life_cycle.adopt(tx, row, runs)
    lease, given = rig.begin()
    step = steps.learn(given)
    with rig.database.writing() as tx:
        steps.commit(tx, lease, given, step, 0.1)


def read(rig, **options):
    with rig.database.reading() as tx:
        study = commands.definition(commands.find(tx, rig.id))
        return sample.read_sample(tx, rig.id, study, **options)


@pytest.mark.parametrize(("count", "kept"), [(LIMIT, LIMIT), (2 * LIMIT, LIMIT)])
def test_a_surface_predicts_whether_or_not_its_evaluations_are_thinned(rig, count, kept):
    surface(rig, count)
    found = read(rig)
    assert (len(found.finished), found.state is not None) == (kept, kept == count)
    inquiry = Inquiry(inputs=[{"strength": 11, "load": 4.5}])
    request = prediction_requests.gather(rig.database, rig.id, inquiry)
    [prediction] = prediction_requests.answer(request).items
    assert prediction.outputs["margin"].mean == pytest.approx(6.5, abs=0.01)


def test_thinning_does_not_depend_on_which_numbers_gave_outputs(rig):
    surface(rig, 4 * LIMIT, is_solved=lambda number: number % 2)
    assert [each.outcome for each in read(rig, only_ok=True).finished] == [Outcome.OK] * LIMIT
