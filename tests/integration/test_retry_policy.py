"""These tests check retries, poison points and back-off, with the test acting as the workers."""

from uuid import uuid4

from betaline_services.studies import steering
from tests.support.rig import CRASH, OK, OUTAGE, RETURNED


def crash_until_paused(rig) -> int:
    """Crash every attempt until the study pauses, and return the number of attempts."""
    for attempts in range(50):
        rig.step()
        if rig.result().status == "paused":
            return attempts
        rig.work(CRASH)
    raise AssertionError("the study never paused")


def test_a_point_that_crashes_three_times_while_another_is_solved_is_non_converged(rig):
    rig.announce()
    rig.step()
    bad = rig.work(CRASH)
    assert rig.work(CRASH) == bad
    assert rig.claim() is None
    assert len(rig.step().under_way) == 1
    assert rig.work(OK) != bad
    assert rig.work(CRASH) == bad
    assert rig.states() == ["non_converged", "ok"]
    assert "exit status 139 (bad element 17)" in rig.evaluations()[0].reason


def test_a_run_that_began_before_the_crashes_does_not_release_a_held_point(rig):
    rig.announce(slots=2)
    rig.propose(2)
    long_run = rig.claim()
    rig.work(CRASH)
    rig.work(CRASH)
    rig.service.report(long_run.attempt, OK)
    assert rig.claim() is None


def test_broken_workers_cannot_mark_a_point_as_poison(rig):
    for worker in ("broken1", "broken2", "broken3", "healthy"):
        rig.announce(worker)
    rig.propose(2)
    point = rig.work(CRASH, "broken1")
    assert rig.work(CRASH, "broken2") == point
    rig.work(OK, "healthy")
    assert rig.claim("broken3") is None
    assert rig.work(OK, "healthy") == point


def die(rig):
    """Let a worker claim the next evaluation and fall silent, and start another in its place."""
    assignment = rig.claim(rig.latest)
    rig.lapse()
    rig.announce(uuid4().hex)
    return assignment


def solve(rig, count=1):
    """Propose and solve `count` new points, leaving alone those that were already waiting."""
    rig.propose(count)
    for evaluation in rig.evaluations()[-count:]:
        rig.service.report(rig.claim(rig.latest, evaluation.id).attempt, OK)


def test_a_point_that_alone_kills_workers_is_non_converged_until_a_late_outcome_comes(rig):
    rig.announce()
    solve(rig, 20)
    rig.propose()
    die(rig)
    die(rig)
    solve(rig)
    frozen = die(rig)
    assert rig.states()[20] == "non_converged"
    solve(rig, 3)
    before = [each.point for each in rig.prepare()[1].finished]
    rig.service.report(frozen.attempt, OK)
    assert set(rig.states()) == {"ok"}
    assert [each.point for each in rig.prepare()[1].finished] == before  # methods keep row numbers


def test_workers_that_die_at_any_point_mark_none_as_poison_and_pause_the_study_in_the_end(rig):
    rig.announce()
    for _ in range(8):
        rig.propose()
        die(rig)
        rig.work(OK, rig.latest)
    rig.propose()
    for _ in range(8):
        assert die(rig).evaluation == rig.evaluations()[8].id
        solve(rig)
    rig.step()
    assert (rig.result().status, rig.result().evaluations.non_converged) == ("paused", 0)
    assert "workers died 8 times at evaluation 9" in rig.result().message
    rig.steer(steering.resume)
    rig.work(OK, rig.latest)
    assert set(rig.states()) == {"ok"}


def test_three_deaths_of_a_large_worker_mark_none_of_its_points_as_poison(rig):
    rig.announce(slots=4)
    rig.propose(4)
    for _ in range(3):
        solve(rig)
        assert all(rig.claim() for _ in range(4))
        rig.lapse()
        rig.announce(slots=4)
    assert rig.result().evaluations.non_converged == 0


def test_a_run_that_is_handed_back_after_its_lease_costs_no_try(rig):
    rig.announce()
    rig.propose()
    for _ in range(4):
        rig.service.report(die(rig).attempt, RETURNED)
    assert rig.claim(rig.latest)


def test_a_worker_that_only_crashes_while_another_solves_is_set_aside_until_it_solves(rig):
    rig.announce("broken")
    rig.announce("healthy")
    for _ in range(4):
        assert rig.workers()["broken"].state == "ready"
        rig.propose()
        rig.work(CRASH, "broken")
        rig.work(OK, "healthy")
    assert rig.workers()["broken"].state == "set_aside"
    assert "bad element 17" in rig.workers()["broken"].message
    assert rig.step().wanted == 1
    rig.database.skip(61)
    rig.work(OK, "broken")
    assert rig.workers()["broken"].state == "ready"


def test_a_broken_worker_cannot_pause_a_study_whose_healthy_worker_is_busy_elsewhere(rig):
    for _ in range(20):
        rig.announce("broken")
        rig.announce("healthy")
        rig.step()
        if assignment := rig.claim("broken"):
            rig.service.report(assignment.attempt, CRASH)
        rig.database.skip(31)
    assert rig.result().status == "running"
    assert rig.claim("healthy")


def test_a_study_whose_inputs_crash_the_model_sets_no_worker_aside(rig):
    other = rig.submit()
    rig.announce("w1")
    for _ in range(6):
        rig.propose()
        rig.service.report(rig.claim("w1", rig.evaluations()[-1].id).attempt, CRASH)
        rig.announce("w2")
        rig.propose(study=other)
        rig.service.report(rig.claim("w2", rig.evaluations(other)[-1].id).attempt, OK)
    assert rig.workers()["w1"].state == "ready"


def test_a_retry_goes_to_another_worker_unless_that_keeps_it_waiting(rig):
    rig.announce("w1")
    rig.announce("w2")
    rig.propose()
    rig.work(CRASH, "w1")
    assert rig.claim("w1") is None
    rig.database.skip(31)
    assert rig.claim("w1")


def test_a_solver_that_always_crashes_pauses_the_study_and_records_no_outcome(rig):
    rig.announce()
    assert crash_until_paused(rig) <= 6
    assert "bad element 17" in rig.result().message
    assert rig.result().evaluations.total == 0


def test_resuming_restores_the_tries_that_crashes_used_before_the_pause(rig):
    rig.announce()
    rig.step()
    rig.work(OK)
    crash_until_paused(rig)
    rig.steer(steering.resume)
    rig.work(CRASH)
    while assignment := rig.claim():
        rig.service.report(assignment.attempt, OK)
    assert set(rig.states()) == {"ok"}


def test_the_death_of_a_large_worker_does_not_pause_the_study(rig):
    rig.announce(slots=16)
    rig.step()
    assert all(rig.claim() for _ in range(16))
    rig.lapse()
    rig.step()
    assert rig.result().status == "running"
    assert set(rig.states()) == {"waiting"}


def test_a_held_point_that_the_learner_waits_for_is_withdrawn(rig):
    rig.announce()
    rig.step()
    rig.work(CRASH)
    rig.work(CRASH)
    rig.step(count=0)
    assert rig.step().under_way == []


def test_an_outage_uses_no_try_and_the_worker_backs_off(rig):
    rig.announce()
    rig.step()
    for _ in range(4):
        rig.work(OUTAGE)
        rig.database.skip(-3600)  # however slow this test runs, the back-off is not over
        assert rig.claim() is None
        rig.database.skip(3600 + 10)
        rig.step()
    assert "licence refused" in rig.result().message
    rig.work(OK)
    assert rig.states() == ["ok"]
    assert rig.result().message is None


def test_a_lasting_outage_pauses_the_study_and_resuming_tries_again(rig):
    rig.announce()
    rig.step()
    for _ in range(5):
        rig.database.skip(10)
        rig.work(OUTAGE)
    rig.step()
    assert (rig.result().status, rig.states()) == ("paused", ["waiting"])
    assert "licence refused" in rig.result().message
    rig.steer(steering.resume)
    assert rig.claim()


def test_one_worker_in_an_outage_is_set_aside_while_the_study_goes_on(rig):
    rig.announce("broken")
    rig.step()
    for _ in range(5):
        rig.database.skip(10)
        rig.work(OUTAGE, "broken")
    rig.announce("healthy")
    rig.step()
    assert rig.result().status == "running"
    assert rig.workers()["broken"].state == "set_aside"
    assert "licence refused" in rig.workers()["broken"].message
    assert rig.claim("healthy")


def test_slots_that_meet_one_outage_together_count_it_once(rig):
    rig.announce(slots=8)
    rig.step()
    for assignment in [rig.claim() for _ in range(8)]:
        rig.service.report(assignment.attempt, OUTAGE)
    rig.step()
    assert rig.result().status == "running"
