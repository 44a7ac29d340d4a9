"""Runs that time out, hang, or are ended or repeated by a user."""

import pytest

from betaline_schema.api.results import Status
from betaline_schema.api.updates import Update
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.refusals import Conflict
from betaline_services.scheduling import long_runs
from betaline_services.studies import families, steering
from betaline_services.studies.commands import Submission
from tests.support.rig import CRASH, OK

TIMED_OUT = Report(outcome=Outcome.NON_CONVERGED, reason="timed out after 60 s", seconds=60)
DIVERGED = Report(outcome=Outcome.NON_CONVERGED, reason="the residual grows", seconds=5)
QUICK = OK.model_copy(update={"seconds": 10})


def converge(rig):
    rig.step(count=0, end=Status.CONVERGED)


@pytest.fixture
def ended(rig):
    """The study has converged, with one run that timed out and one that diverged."""
    rig.announce(slots=2, timeout=60)
    rig.propose(3)
    for report in (OK, TIMED_OUT, DIVERGED):
        rig.work(report)
    converge(rig)
    assert rig.result().status == "converged"
    return rig


def queued(rig):
    return [each.number for each in rig.evaluations() if each.state == "waiting"]


def test_a_raised_limit_repeats_only_the_timed_out_run_and_the_study_waits_for_it(ended):
    ended.steer(steering.resume, None, 600)
    converge(ended)
    assert (ended.result().status, queued(ended)) == ("running", [2])
    assert ended.step() is None
    assignment = ended.claim()
    assert assignment.timeout == 600
    ended.service.report(assignment.attempt, OK)
    given = ended.step(count=0, end=Status.CONVERGED)
    assert [each.outcome for each in given.finished] == ["ok", "ok", "non_converged"]
    assert ended.result().status == "converged"


def test_a_limit_that_is_no_higher_repeats_nothing(ended):
    with pytest.raises(Conflict, match="converged"):
        ended.steer(steering.resume, None, 60)


def test_a_worker_that_ignores_the_raised_limit_gets_the_run_only_once_more(ended):
    ended.steer(steering.resume, None, 600)
    ended.work(TIMED_OUT)
    converge(ended)
    assert (ended.result().status, queued(ended)) == ("converged", [])


@pytest.mark.parametrize(("limit", "repeated"), [(60, []), (61, [1]), (0, [1]), (None, [])])
def test_a_run_is_repeated_once_the_workers_have_a_higher_limit(rig, limit, repeated):
    rig.announce(timeout=60)
    rig.propose()
    rig.work(TIMED_OUT)
    rig.announce(stopping=True)
    rig.announce("w2", timeout=limit)
    converge(rig)
    assert queued(rig) == repeated


def test_a_derived_study_with_a_higher_limit_makes_the_run_itself(ended):
    ended.id = families.update(
        ended.database, ended.id, Update(threshold=1), Submission(timeout=90)
    )
    converge(ended)
    ended.work(OK)
    counts = ended.result().evaluations
    assert (counts.ok, counts.reused) == (1, 2)


def look_for_overdue(rig):
    with rig.database.writing() as tx:
        for study, evaluation in long_runs.newly_overdue(tx, tx.after(-1000)):
            long_runs.mark_overdue(tx, study, evaluation)


@pytest.fixture
def hanging(rig):
    """One run took 10 s, and the other has been going for 40 s."""
    rig.announce(slots=2)
    rig.propose(2)
    rig.attempt = rig.claim().attempt
    rig.work(QUICK)
    rig.database.skip(40)
    return rig


def test_an_accurate_study_waits_for_a_slow_run_but_not_for_one_that_hangs(hanging):
    converge(hanging)
    look_for_overdue(hanging)
    assert hanging.step() is None
    assert (hanging.result().status, hanging.result().message) == ("running", None)
    hanging.database.skip(11)
    look_for_overdue(hanging)
    assert "evaluation 1 has run over 5 times as long" in hanging.result().message
    assert hanging.step(count=0, end=Status.CONVERGED).under_way == []
    result = hanging.result()
    assert (result.status, result.running, result.evaluations.non_converged) == ("converged", 0, 0)
    assert "did not wait for evaluation 1" in result.warnings[-1]
    assert hanging.announce(slots=2).cancel == [hanging.attempt]


def test_the_point_of_a_hanging_run_is_not_proposed_again(rig):
    rig.announce(slots=2)
    rig.step()  # The made-up step always proposes the same point.
    rig.claim()
    rig.work(QUICK)
    rig.database.skip(51)
    look_for_overdue(rig)
    assert rig.step().wanted
    assert (rig.states(), rig.result().status) == (["running", "ok"], "running")
    assert rig.step() is None


def test_an_ended_run_is_non_converged_unless_its_outcome_still_comes(hanging):
    hanging.steer(steering.end_run, 1)
    assert hanging.states() == ["non_converged", "ok"]
    assert hanging.announce(slots=2).cancel == [hanging.attempt]
    hanging.service.report(hanging.attempt, OK)
    assert hanging.states() == ["ok", "ok"]
    with pytest.raises(Conflict, match="no run to end"):
        hanging.steer(steering.end_run, 1)


def test_retrying_a_running_evaluation_calls_off_its_run_and_starts_another(hanging):
    hanging.steer(steering.retry_run, 1)
    assert hanging.announce(slots=2).cancel == [hanging.attempt]
    assert hanging.service.heartbeat(hanging.attempt).cancel
    hanging.work(OK)
    assert [x.outcome or x.fault for x in hanging.evaluations()[0].attempts] == ["returned", "ok"]


@pytest.mark.parametrize("reports", [[DIVERGED], [CRASH, CRASH]])
def test_outputs_outlast_a_repeat_that_gives_none(ended, reports):
    ended.steer(steering.retry_run, 1)
    for report in reports:
        ended.work(report)
    first = ended.evaluations()[0]
    assert (first.state, first.outcome, first.outputs) == ("finished", "ok", OK.outputs)


def test_cancelling_leaves_a_reopened_evaluation_its_outcome(ended):
    ended.steer(steering.retry_run, 1)
    ended.steer(steering.cancel)
    assert (ended.evaluations()[0].state, ended.result().evaluations.ok) == ("finished", 1)


def test_a_study_whose_every_run_crashes_pauses_beside_a_healthy_one_of_its_model(rig):
    healthy = rig.submit()
    rig.announce(slots=2)
    for _ in range(40):
        rig.step()
        rig.step(healthy)
        rig.database.skip(1)
        rig.announce(slots=2)
        own = {each.id for each in rig.evaluations()}
        while assignment := rig.claim():
            rig.service.report(assignment.attempt, CRASH if assignment.evaluation in own else OK)
            rig.database.skip(0.1)
    assert (rig.result().status, rig.result().evaluations.non_converged) == ("paused", 0)
    assert sum(each.outcome == "ok" for each in rig.evaluations(healthy)) > 20
