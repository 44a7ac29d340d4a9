"""These tests check when a learning step is due, and what committing it does to the study."""

import pytest

from betaline_schema.api.results import Status
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.refusals import Conflict
from betaline_services.runtime import steps
from betaline_services.studies import steering
from tests.support.rig import LEASE, OK, RETURNED, STUDY

CONVERGED = {"count": 0, "end": Status.CONVERGED}


def test_a_study_with_no_worker_keeps_one_point_ready_and_says_why_it_waits(rig):
    assert rig.step().wanted == 1
    assert rig.step() is None
    assert rig.result().status == "running"
    assert 'no worker serves the model "beam"' in rig.result().message


def test_the_learner_gets_variables_in_their_order_and_its_own_last_state(rig):
    rig.announce()
    assert list(rig.step().study.variables) == ["strength", "load"]
    rig.work(OK)
    assert rig.step().state == {"seen": 0}


def test_the_learner_gets_outcomes_in_their_order_of_finishing(rig):
    rig.announce(slots=3)
    rig.propose(3)
    first, _, third = rig.claim(), rig.claim(), rig.claim()
    rig.service.report(third.attempt, OK)
    rig.service.report(first.attempt, OK)
    step_input = rig.step()
    assert [each.point.inputs["load"] for each in step_input.finished] == [2, 0]
    assert [each.inputs["load"] for each in step_input.under_way] == [1]


def test_one_slot_gets_no_prefetch_and_no_step_while_it_has_work(rig):
    rig.announce()
    rig.step(seconds=600)
    rig.work(OK)
    assert rig.step(seconds=600).wanted == 1
    rig.steer(steering.pause)
    rig.steer(steering.resume)
    assert rig.step() is None


@pytest.mark.parametrize(("step_seconds", "extra"), [(1, 0), (30, 1), (100, 3), (6000, 4)])
def test_prefetching_covers_the_slots_that_come_free_during_two_steps(rig, step_seconds, extra):
    rig.announce(slots=8)
    assert rig.step(seconds=step_seconds).wanted == 8
    rig.work(OK)  # takes 600 s
    assert rig.step().wanted == 1 + extra


def test_a_learner_that_proposes_fewer_is_asked_again_only_when_something_changes(rig):
    rig.announce(slots=4)
    rig.step(count=2)
    assert rig.step() is None
    rig.announce("w2")
    assert rig.step().wanted == 3


def test_only_the_latest_holder_of_the_lease_commits(rig):
    slow = rig.begin()
    assert rig.begin() is None
    rig.database.skip(LEASE + 1)
    successor = rig.begin()
    rig.commit(slow)
    assert rig.states() == []
    rig.commit(successor)
    rig.commit(successor)
    assert rig.states() == ["waiting"]


def test_a_step_with_a_stale_fencing_token_gets_no_lease(rig):
    stale, _ = rig.prepare()
    rig.step()
    with rig.database.writing() as tx:
        assert not steps.begin(tx, stale, LEASE)


def test_running_evaluations_are_recorded_before_the_final_status(rig):
    rig.announce(slots=3)
    rig.step()
    rig.work(OK)
    running = rig.claim()
    rig.step(**CONVERGED)
    assert (rig.result().status, rig.states()) == ("running", ["ok", "running", "withdrawn"])
    assert rig.step() is None
    rig.service.report(running.attempt, OK)
    assert len(rig.step(**CONVERGED).finished) == 2
    assert rig.result().status == "converged"


def test_an_ending_study_does_not_wait_for_a_run_that_was_handed_back(rig):
    rig.announce(slots=2)
    rig.step()
    rig.work(OK)
    running = rig.claim()
    rig.step(**CONVERGED)
    rig.service.report(running.attempt, RETURNED)
    rig.step(**CONVERGED)
    assert rig.result().status == "converged"


def test_a_step_that_missed_an_outcome_cannot_end_the_study(rig):
    rig.announce(slots=2)
    rig.step()
    rig.work(OK)
    begun = rig.begin()
    rig.work(OK)
    rig.commit(begun, **CONVERGED)
    assert rig.result().status == "running"
    assert rig.step().wanted == 2


def test_a_learner_that_neither_proposes_nor_ends_fails_the_study(rig):
    rig.step(count=0)
    assert rig.result().status == "failed"


def test_a_stored_study_that_cannot_be_read_fails_visibly(rig):
    with rig.database.writing() as tx:
        tx.lock_study(rig.id).definition = STUDY | {"method": "from-the-future"}
    assert rig.step() is None
    assert rig.result().status == "failed"
    assert "from-the-future" in rig.result().message


def test_a_pause_lets_running_evaluations_finish_and_starts_no_other(rig):
    rig.announce(slots=2)
    rig.step()
    running = rig.claim()
    rig.steer(steering.pause)
    assert rig.claim() is None
    assert not rig.service.heartbeat(running.attempt).cancel
    rig.service.report(running.attempt, OK)
    assert (rig.step(), rig.states()) == (None, ["ok", "waiting"])


def test_cancelling_ends_solvers_discards_the_step_under_way_and_is_final(rig):
    rig.announce(slots=2)
    rig.propose()
    running, begun = rig.claim(), rig.begin()
    rig.steer(steering.cancel)
    rig.commit(begun)
    assert rig.service.heartbeat(running.attempt).cancel
    rig.service.report(running.attempt, RETURNED)
    assert rig.states() == ["withdrawn"]
    with pytest.raises(Conflict):
        rig.steer(steering.resume)


def test_a_study_that_spent_its_budget_resumes_only_with_a_higher_budget(rig):
    rig.step(count=0, end=Status.BUDGET_EXHAUSTED)
    with pytest.raises(Conflict, match="higher"):
        rig.steer(steering.resume)
    rig.steer(steering.resume, 600)
    assert rig.step().budget == 600


def test_a_missing_output_fails_the_study_at_the_first_outcome_which_is_kept(rig):
    rig.announce()
    rig.step()
    rig.work(Report(outcome=Outcome.OK, outputs={"margins": 1}))
    result = rig.result()
    assert (result.status, result.evaluations.ok) == ("failed", 1)
    assert 'did you mean "margins"' in result.message
    with pytest.raises(Conflict, match="margins"):
        rig.steer(steering.resume)


def test_a_step_that_fails_lets_the_runs_under_way_finish(rig):
    rig.announce(slots=2)
    rig.propose(2)
    attempt = rig.claim().attempt
    lease, _ = rig.begin()
    with rig.database.writing() as tx:
        steps.fail(tx, lease, MemoryError())
    assert not rig.result().is_settled
    assert not rig.service.heartbeat(attempt).cancel
    rig.service.report(attempt, OK)
    assert (rig.result().status, rig.states()) == ("failed", ["ok", "withdrawn"])
