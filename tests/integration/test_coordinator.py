"""These tests check the coordinator's and the dispatcher's loops, and the broker."""

import json
import multiprocessing
import os
import sys
from base64 import b64decode
from contextlib import closing
from threading import Event

import pytest
import redis

from betaline.server import step_processes
from betaline_schema.protocol import TASK, ServedModel, Unreachable, queue
from betaline_services.runtime import steps
from betaline_services.runtime.broker import Broker
from betaline_services.runtime.coordinator import Coordinator
from betaline_services.runtime.dispatcher import Dispatcher
from betaline_services.runtime.process_pool import ProcessPool
from betaline_services.studies import steering
from tests.support.foreign_celery import foreign_celery
from tests.support.rig import CRASH, LEASE, OK, proposing
from tests.support.servers import Redis
from tests.support.waiting import eventually


def test_two_coordinators_make_each_step_once(rig):
    rig.announce()
    seen = []

    def learn(step_input):
        seen.append(len(step_input.finished))
        return proposing(step_input)

    with (
        Coordinator(rig.database, LEASE, learn=learn),
        Coordinator(rig.database, LEASE, learn=learn),
    ):
        for _ in range(10):
            rig.service.report(eventually(rig.claim).attempt, OK)
        eventually(rig.claim)
    assert seen == list(range(11))


@pytest.mark.parametrize("is_known", [True, False])
def test_heavy_steps_hold_up_no_light_one(rig, monkeypatch, is_known):
    """A step that nothing marks as heavy counts as such once it has gone on for long."""
    monkeypatch.setattr("betaline_services.runtime.coordinator.LONG_STEP", 1e6 if is_known else 0.1)
    rig.steer(steering.cancel)
    for study in (rig.submit(name="heavy"), rig.submit(name="heavy")):
        with rig.database.writing() as tx:
            tx.lock_study(study).is_heavy = is_known
    light, over = rig.submit(), Event()

    def learn(step_input):
        if step_input.study.name == "heavy":
            over.wait()
        return proposing(step_input)

    with Coordinator(rig.database, LEASE, learn=learn, parallel_steps=1):
        eventually(lambda: rig.evaluations(light), "the light study has made a step")
    over.set()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux, to confine a process to a core")
def test_the_server_makes_steps_on_no_more_cores_than_it_may_use():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(cores)])
    try:
        assert step_processes() == 1
    finally:
        os.sched_setaffinity(0, cores)


def test_an_exception_in_a_step_fails_the_study_visibly_and_it_can_be_resumed(rig):
    def learn(_):
        raise ArithmeticError("not positive definite")

    with Coordinator(rig.database, LEASE, learn=learn):
        eventually(lambda: rig.result().status == "failed")
    assert "ArithmeticError: not positive definite" in rig.result().message
    rig.steer(steering.resume)
    assert rig.step()


def test_a_coordinator_that_stops_in_mid_step_frees_the_study_at_once(rig):
    begun, over = Event(), Event()
    with Coordinator(rig.database, LEASE, learn=lambda _: (begun.set(), over.wait())):
        eventually(begun.is_set)
    over.set()
    assert rig.step()


def test_a_coordinator_that_was_down_gives_leases_time_to_be_renewed(rig):
    rig.announce()
    rig.propose()
    rig.claim()
    coordinator = Coordinator(rig.database, LEASE)
    coordinator.expire_attempts()
    rig.database.skip(10 * LEASE)
    for _ in range(4):
        assert rig.states() == ["running"]
        coordinator.expire_attempts()
        rig.database.skip(0.4 * LEASE)
    assert rig.states() == ["waiting"]


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_a_step_in_the_pool_equals_one_in_process_even_after_its_process_is_killed(rig):
    _, step_input = rig.begin()
    with ProcessPool(1) as pool:
        assert pool.call(steps.learn, step_input) == steps.learn(step_input)
        for process in multiprocessing.active_children():
            process.kill()
        assert pool.call(steps.learn, step_input) == steps.learn(step_input)


class TestDispatch:
    @pytest.fixture
    def publish(self, rig):
        """Return a function that polls the dispatcher once and returns what it published."""

        def poll_once():
            sent = []
            Dispatcher(rig.database, lambda _, evaluation: sent.append(evaluation)).poll(True)
            return sent

        return poll_once

    def test_no_more_is_published_than_there_are_free_slots(self, rig, publish):
        rig.propose(5)
        assert publish() == []
        rig.announce(slots=3)
        rig.claim()
        assert publish() == [each.id for each in rig.evaluations()[1:3]]

    def test_studies_share_the_free_slots_and_the_free_seats(self, rig, publish):
        other = rig.submit()
        rig.announce(slots=8, seats=3)
        rig.propose(5)
        rig.claim()
        rig.propose(5, study=other)
        first, _ = publish()
        assert first == rig.evaluations(other)[0].id

    def test_an_unclaimed_evaluation_is_published_again_with_back_off(self, rig, publish):
        rig.propose()
        sent = []
        for _ in range(60):
            rig.announce()
            sent.append(len(publish()))
            rig.database.skip(1)
        assert sum(sent[:20]) > sum(sent[40:]) >= 1
        assert sum(sent) < 15

    def test_a_retry_is_published_without_delay(self, rig, publish):
        rig.announce()
        rig.propose()
        assert publish() == [rig.work(CRASH)] == publish()


def test_the_broker_sends_the_workers_task_and_outlives_a_restart_of_redis():
    beam = ServedModel(name="beam", fingerprint="f1")
    with Redis() as server, closing(Broker(server.url)) as broker:
        broker.publish(beam, "first")
        server.stop()
        with pytest.raises(Unreachable):
            broker.publish(beam, "lost")
        server.start()
        broker.publish(beam, "second")
        with redis.Redis.from_url(server.url) as client:
            [message] = map(json.loads, client.lrange(queue(beam), 0, -1))
    assert message["headers"]["task"] == TASK
    assert json.loads(b64decode(message["body"]))[0] == ["second"]


def test_the_broker_ignores_the_settings_of_another_programs_celery(monkeypatch):
    beam = ServedModel(name="beam", fingerprint="f1")
    with Redis() as server, redis.Redis.from_url(server.url) as client:
        for name, value in foreign_celery(server).items():
            monkeypatch.setenv(name, value)
        with closing(Broker(server.url)) as broker:
            broker.publish(beam, "first")
        assert client.llen(queue(beam)) == 1


def test_a_queue_that_nobody_reads_keeps_only_its_newest_messages(monkeypatch):
    monkeypatch.setattr("betaline_services.runtime.broker.LONGEST_QUEUE", 2)
    beam = ServedModel(name="beam", fingerprint="f1")
    with Redis() as server, closing(Broker(server.url)) as broker:
        for evaluation in "abcde":
            broker.publish(beam, evaluation)
        with redis.Redis.from_url(server.url) as client:
            bodies = [json.loads(each)["body"] for each in client.lrange(queue(beam), 0, -1)]
    assert {json.loads(b64decode(body))[0][0] for body in bodies} == {"d", "e"}


def test_a_lease_from_a_clock_that_was_ahead_does_not_outlast_its_length(rig):
    rig.database.skip(86_400)
    rig.announce()
    rig.propose()
    rig.claim()
    rig.database.skip(-86_400)
    Coordinator(rig.database, LEASE).expire_attempts()
    rig.lapse()
    assert (rig.states(), rig.workers()["w1"].state) == (["waiting"], "gone")
