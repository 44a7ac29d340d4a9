"""An input that is not finite is never stored, and one that was stored blocks nothing."""

import math

import pytest
from sqlalchemy import text

from betaline_services.analysis.points import Point
from betaline_services.scheduling import life_cycle
from betaline_services.studies import commands, events, steering

INFINITE = {
    # SQLite stored what Python wrote. PostgreSQL refuses that word, but takes a number too large.
    "sqlite": '{"strength": -Infinity, "load": 0.0}',
    "postgresql": '{"strength": -1e999, "load": 0.0}',
}


def store_infinity(rig):
    """Leave two evaluations waiting, of which the first has an infinite input."""
    rig.announce()
    rig.propose(2)
    with rig.database.writing() as tx:
        stored = INFINITE[tx.connection().dialect.name]
        tx.execute(text(f"UPDATE evaluations SET inputs = '{stored}' WHERE number = 1"))


@pytest.mark.parametrize("value", [math.inf, -math.inf, math.nan, [1.0, math.inf]])
def test_a_proposal_with_such_an_input_is_finished_without_it(rig, value):
    with rig.database.writing() as tx:
        point = Point(u=[40.0, 0.0], inputs={"strength": value, "load": 5.0})
        life_cycle.propose(tx, tx.lock_study(rig.id), [point])
    with rig.database.reading() as tx:
        [row] = life_cycle.evaluations(tx, commands.find(tx, rig.id), life_cycle.FINISHED)
        assert (row.outcome, row.inputs) == ("non_converged", {"load": 5.0})
        assert "strength has no finite value" in row.reason


def test_a_stored_one_is_finished_by_the_next_claim_which_gets_the_point_behind_it(rig):
    store_infinity(rig)
    assert rig.claim().inputs == {"strength": 10.0, "load": 1.0}
    assert rig.states() == ["non_converged", "running"]
    assert "strength has no finite value" in rig.evaluations()[0].reason
    with rig.database.reading() as tx:
        assert events.following(tx, rig.id, events.START)[0].data.inputs == {"load": 0.0}


def test_a_claim_that_names_a_stored_one_gets_nothing_and_the_learner_hears_of_it(rig):
    store_infinity(rig)
    assert rig.claim(evaluation=rig.evaluations()[0].id) is None
    rig.announce(slots=2)
    assert [each.outcome for each in rig.step().finished] == ["non_converged"]


def test_a_stored_one_that_was_cancelled_can_be_listed(rig):
    store_infinity(rig)
    rig.steer(steering.cancel)
    assert [each.inputs for each in rig.evaluations()] == [
        {"load": 0.0},
        {"strength": 10.0, "load": 1.0},
    ]
