from betaline_services import studies
from tests.support.rig import CRASH, OK, OUTAGE


def crash_until_paused(rig) -> int:
    """Returns the number of attempts."""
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


def test_a_run_that_began_before_the_crashes_proves_nothing(rig):
    rig.announce(slots=2)
    rig.propose(2)
    long_run = rig.claim()
    rig.work(CRASH)
    rig.work(CRASH)
    rig.desk.report(long_run.attempt, OK)
    assert rig.claim() is None


def test_broken_workers_cannot_condemn_a_point(rig):
    for worker in ("broken1", "broken2", "broken3", "sound"):
        rig.announce(worker)
    rig.propose(2)
    point = rig.work(CRASH, "broken1")
    assert rig.work(CRASH, "broken2") == point
    rig.work(OK, "sound")
    assert rig.claim("broken3") is None
    assert rig.work(OK, "sound") == point


def test_a_late_outcome_replaces_a_verdict_drawn_from_silence(rig):
    rig.announce()
    rig.propose(2)
    for report in (CRASH, CRASH, OK):
        rig.work(report)
    frozen = rig.claim()
    rig.lapse()
    assert rig.states() == ["non_converged", "ok"]
    rig.desk.report(frozen.attempt, OK)
    assert rig.states() == ["ok", "ok"]


def test_a_retry_goes_to_another_worker_unless_that_keeps_it_waiting(rig):
    rig.announce("w1")
    rig.announce("w2")
    rig.propose()
    rig.work(CRASH, "w1")
    assert rig.claim("w1") is None
    rig.database.skip(31)
    assert rig.claim("w1")


def test_a_solver_that_always_crashes_pauses_the_study_and_labels_nothing(rig):
    rig.announce()
    assert crash_until_paused(rig) <= 6
    assert "bad element 17" in rig.result().message
    assert rig.result().evaluations.total == 0


def test_crashes_before_a_pause_are_not_held_against_their_points(rig):
    rig.announce()
    rig.step()
    rig.work(OK)
    crash_until_paused(rig)
    rig.steer(studies.resume)
    rig.work(CRASH)
    while assignment := rig.claim():
        rig.desk.report(assignment.attempt, OK)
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


def test_an_outage_uses_no_try_and_does_not_spin(rig):
    rig.announce()
    rig.step()
    for _ in range(4):
        rig.work(OUTAGE)
        rig.database.skip(-3600)  # however slow this test runs, the rest is not over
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
    rig.steer(studies.resume)
    assert rig.claim()


def test_one_worker_in_an_outage_is_set_aside_while_the_study_goes_on(rig):
    rig.announce("broken")
    rig.step()
    for _ in range(5):
        rig.database.skip(10)
        rig.work(OUTAGE, "broken")
    rig.announce("sound")
    rig.step()
    assert rig.result().status == "running"
    assert rig.workers()["broken"].state == "set_aside"
    assert "licence refused" in rig.workers()["broken"].message
    assert rig.claim("sound")


def test_slots_that_meet_one_outage_together_count_it_once(rig):
    rig.announce(slots=8)
    rig.step()
    for assignment in [rig.claim() for _ in range(8)]:
        rig.desk.report(assignment.attempt, OUTAGE)
    rig.step()
    assert rig.result().status == "running"
