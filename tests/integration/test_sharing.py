"""These tests check how studies share the workers' slots and a model's licence seats."""

from concurrent.futures import ThreadPoolExecutor

from betaline_services.runtime.worker_service import DatabaseWorkerService
from betaline_services.studies import commands, steering
from tests.support.rig import LEASE, OK


def running(rig, study) -> int:
    return sum(each.state == "running" for each in rig.evaluations(study))


def test_studies_propose_for_their_share_of_the_slots_as_workers_come_and_go(rig):
    everyone = [rig.id, rig.submit(), rig.submit()]
    rig.announce(slots=6)
    assert [rig.step(study).wanted for study in everyone] == [2, 2, 2]
    rig.announce("w2", slots=6)
    assert [rig.step(study).wanted for study in everyone] == [2, 2, 2]
    rig.steer(steering.pause)
    assert rig.step(everyone[1]).wanted == 2
    rig.announce("w2", stopping=True)
    assert rig.step(everyone[2]) is None


def test_slots_that_one_learner_declines_go_to_the_others(rig):
    other = rig.submit()
    rig.announce(slots=8)
    rig.step(count=1)
    assert rig.step(other).wanted == 7


def test_a_study_of_another_fingerprint_takes_no_share(rig):
    rig.submit(model={"name": "beam", "fingerprint": "f2"})
    rig.announce(slots=4)
    assert rig.step().wanted == 4


def test_a_newcomer_gets_the_slots_that_come_free_until_it_has_its_share(rig):
    rig.announce(slots=4)
    rig.propose(12)
    runs = [rig.claim() for _ in range(4)]
    newcomer = rig.submit()
    rig.propose(12, study=newcomer)
    seen = []
    for run in runs:
        rig.service.report(run.attempt, OK)
        rig.claim()
        seen.append(running(rig, newcomer))
    assert seen == [1, 2, 2, 2]


def test_more_studies_than_slots_are_served_round_robin(rig):
    everyone = [rig.id, rig.submit(), rig.submit()]
    rig.announce()
    for study in everyone:
        rig.propose(5, study=study)
    for _ in range(6):
        rig.work(OK)
    solved = [sum(each.outcome == "ok" for each in rig.evaluations(study)) for study in everyone]
    assert solved == [2, 2, 2]


def test_contested_seats_are_never_exceeded_across_studies_and_coordinators(rig):
    everyone = [rig.id, *(rig.submit() for _ in range(7))]
    workers = [f"w{n}" for n in range(8)]
    for study, worker in zip(everyone, workers, strict=True):
        rig.announce(worker, slots=4, seats=3)
        rig.propose(10, study=study)
    with ThreadPoolExecutor(8) as pool:
        for round_ in range(10):
            named = [rig.evaluations(study)[round_].id for study in everyone]
            granted = list(filter(None, pool.map(rig.claim, workers, named)))
            assert len(granted) == 3
            for assignment in granted:
                rig.service.report(assignment.attempt, OK)


def test_the_fewest_seats_that_a_live_worker_states_hold_for_all_and_limit_proposals(rig):
    other = rig.submit()
    rig.announce("careless", slots=8)
    rig.announce("careful", slots=8, seats=4)
    assert [rig.step(study).wanted for study in (rig.id, other)] == [2, 2]
    rig.propose(4)
    assert sum(bool(rig.claim("careless")) for _ in range(8)) == 4
    assert rig.workers()["careful"].models[0].seats == 4


def test_a_cancelled_run_keeps_its_seat_until_its_solver_has_ended(rig):
    other = rig.submit()
    rig.announce(slots=2, seats=1)
    rig.propose()
    cancelled = rig.claim()
    rig.propose(study=other)
    rig.steer(steering.cancel)
    assert rig.claim() is None
    rig.service.report(cancelled.attempt, OK)
    assert rig.claim()


def test_a_silent_run_whose_seat_has_gone_to_another_is_cancelled(rig):
    rig.announce(seats=1)
    rig.propose(2)
    silent = rig.claim()
    rig.lapse()
    rig.announce("w2", seats=1)
    rig.claim("w2", rig.evaluations()[1].id)
    assert rig.service.heartbeat(silent.attempt).cancel
    assert rig.states() == ["waiting", "running"]


def test_a_local_run_that_was_killed_holds_its_seat_for_one_lease_only(rig):
    other, shared = rig.submit(), rig.service
    rig.service = DatabaseWorkerService(rig.database, LEASE, only_study=other)
    rig.announce("killed", seats=1)
    rig.propose(study=other)
    assert rig.claim("killed")
    rig.service = shared
    rig.propose()
    rig.database.skip(LEASE + 1)
    rig.announce(seats=1)
    assert rig.claim()


def test_a_study_with_a_field_stays_heavy_after_a_quick_step(rig):
    shape = {"kernel": "exponential", "lengths": [2], "grid": {"size": [4], "cells": [4]}}
    study = rig.submit(fields={"cu": {"distribution": "normal", "mean": 5, "sd": 1, **shape}})
    rig.announce(slots=4)
    for each in (rig.id, study):
        rig.step(each, cpu_seconds=0.01)
    with rig.database.reading() as tx:
        assert [commands.find(tx, each).is_heavy for each in (rig.id, study)] == [False, True]
