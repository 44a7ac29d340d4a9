from concurrent.futures import ThreadPoolExecutor

import pytest

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Claim, Report
from betaline_schema.refusals import NotFound
from betaline_services.runtime.worker_service import DatabaseWorkerService
from betaline_services.scheduling import life_cycle
from betaline_services.studies import commands, queries, steering
from tests.support.rig import CRASH, LEASE, OK, RETURNED


@pytest.fixture(autouse=True)
def _one_worker_and_one_point(rig):
    rig.announce()
    rig.propose()


def test_contested_evaluations_each_have_one_winner(rig):
    rig.propose(19)
    workers = [f"rival{n}" for n in range(8)]
    for worker in workers:
        rig.announce(worker)
    with ThreadPoolExecutor(8) as pool:
        won = [each.evaluation for each in pool.map(rig.claim, workers * 5) if each]
    assert sorted(won) == sorted(each.id for each in rig.evaluations())


def test_a_repeated_claim_gets_the_same_answer_and_any_other_gets_nothing(rig):
    rig.propose()
    claim = Claim(attempt="a1", worker="w1")
    with ThreadPoolExecutor(4) as pool:
        first, *repeats = pool.map(rig.service.claim, [claim] * 4)
    assert repeats == [first] * 3
    assert first.inputs == {"strength": 10, "load": 0}
    assert rig.claim(evaluation=first.evaluation) is None
    assert rig.states() == ["running", "waiting"]


def test_a_worker_that_is_unknown_or_stopping_gets_nothing(rig):
    rig.announce(stopping=True)
    assert rig.claim("w1") is None
    assert rig.claim("stranger") is None


def test_a_report_posted_twice_counts_once(rig):
    attempt = rig.claim().attempt
    rig.service.report(attempt, CRASH)
    rig.service.report(attempt, CRASH)
    attempt = rig.claim().attempt
    rig.service.report(attempt, OK)
    rig.service.report(attempt, OK)
    assert rig.result().evaluations.total == 1
    assert [each.outcome or each.fault for each in rig.evaluations()[0].attempts] == ["crash", "ok"]


def test_an_unknown_attempt_is_refused(rig):
    with pytest.raises(NotFound):
        rig.service.report("never claimed", OK)


def test_heartbeats_keep_a_run_for_many_leases(rig):
    attempt = rig.claim().attempt
    for _ in range(5):
        rig.database.skip(0.9 * LEASE)
        with rig.database.reading() as tx:
            assert life_cycle.overdue(tx) == []
        assert not rig.service.heartbeat(attempt).cancel


def test_a_renewal_that_races_the_expiry_wins(rig):
    attempt = rig.claim().attempt
    rig.database.skip(2 * LEASE)
    rig.service.heartbeat(attempt)
    with rig.database.writing() as tx:
        life_cycle.expire(tx, attempt)
    assert rig.states() == ["running"]


def test_a_silent_worker_loses_its_evaluation_to_another(rig):
    first = rig.claim()
    rig.lapse()
    rig.announce("w2")
    assert rig.claim("w2").evaluation == first.evaluation
    assert rig.workers()["w1"].state == "gone"


def test_a_worker_that_was_only_slow_carries_on_at_no_cost(rig):
    attempt = rig.claim().attempt
    for _ in range(4):
        rig.lapse()
        assert rig.states() == ["waiting"]
        assert not rig.service.heartbeat(attempt).cancel
        assert rig.states() == ["running"]


def test_a_late_outcome_is_taken_and_the_second_run_is_called_off(rig):
    first = rig.claim()
    rig.lapse()
    rig.announce("w2")
    second = rig.claim("w2")
    rig.service.report(first.attempt, OK)
    assert rig.service.heartbeat(second.attempt).cancel
    rig.service.report(second.attempt, Report(outcome=Outcome.OK, outputs={"margin": 9}))
    assert rig.evaluations()[0].outputs == OK.outputs
    assert rig.result().evaluations.total == 1


def test_a_late_fault_does_not_disturb_the_run_that_took_over(rig):
    first = rig.claim()
    rig.lapse()
    rig.announce("w2")
    rig.claim("w2")
    rig.service.report(first.attempt, CRASH)
    assert rig.states() == ["running"]


def test_handing_back_and_being_interrupted_use_no_try(rig):
    for _ in range(4):
        rig.work(RETURNED)
        assert rig.claim()
        rig.steer(commands.recover)
    assert rig.states() == ["waiting"]


def test_any_bytes_in_a_log_can_be_stored(rig):
    attempt = rig.claim().attempt
    rig.service.report(attempt, CRASH.model_copy(update={"log": "a\0b\udc80φ"}))
    with rig.database.reading() as tx:
        assert queries.attempt(tx, attempt).log == "a?b?φ"


def test_a_worker_with_other_files_is_refused_and_the_study_says_so(rig):
    rig.announce(stopping=True)
    rig.announce("w2", fingerprint="f2")
    assert rig.claim("w2") is None
    assert "other files (fingerprint f2)" in rig.result().message


def test_a_study_sent_by_name_takes_the_fingerprint_of_its_first_claim(rig):
    rig.steer(steering.cancel)
    rig.id = rig.submit(model="beam")
    rig.propose(2)
    rig.announce("w2", fingerprint="f2")
    assert rig.claim("w2").model.fingerprint == rig.result().fingerprint == "f2"
    assert rig.claim("w1") is None


def test_the_slots_of_a_local_study_run_no_other(rig):
    own = rig.submit()
    rig.propose(study=own)
    rig.service = DatabaseWorkerService(rig.database, LEASE, only_study=own)
    rig.announce("local", slots=2)
    assert rig.claim("local")
    assert rig.claim("local") is None
    assert rig.states() == ["waiting"]
