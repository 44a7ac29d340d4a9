"""Redis, PostgreSQL and coordinators that fail in mid-study, and messages that come twice."""

import signal
from collections import Counter
from contextlib import closing

import psutil
import pytest
import redis

from betaline_schema.protocol import Unreachable, queue
from betaline_services.runtime import steps
from betaline_services.runtime.broker import Broker
from betaline_services.scheduling import life_cycle
from betaline_services.studies import commands
from tests.support.held_study import ENDLESS_LEASE, SHORT_LEASE, HeldStudy
from tests.support.relay import Relay
from tests.support.servers import Postgres, free_port
from tests.support.waiting import eventually


@pytest.fixture
def held(shell, postgres):
    with HeldStudy(shell, postgres) as held:
        yield held


def idle_the_slots(held, solvers):
    """Leaves a paused study whose workers will not ask for more without a message."""
    held.client.pause(held.study)
    held.release(*solvers)
    held.audit()


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def states(held) -> list[str]:
    return [each.state for each in held.evaluations()]


def test_messages_lost_in_a_wipe_of_redis_are_sent_again_and_every_worker_listens_again(held):
    idle_the_slots(held, held.begin(ENDLESS_LEASE))
    for worker in held.workers:
        worker.send_signal(signal.SIGSTOP)
    with redis.Redis.from_url(held.redis.url) as client:
        # No message may reach a worker's socket, where it would outlive the wipe.
        client.client_kill_filter(_type="normal", skipme=True)
        held.client.resume(held.study)
        name = queue(held.client.workers()[0].models[0])
        eventually(lambda: client.llen(name) >= 2, "the messages are queued")
    held.redis.stop()
    for worker in held.workers:
        worker.send_signal(signal.SIGCONT)
    held.redis.start()
    held.await_solvers(2)
    held.finish()


def test_runs_are_recorded_while_redis_is_frozen_and_messages_flow_once_it_thaws(held):
    solvers = held.begin(ENDLESS_LEASE)
    held.redis.freeze()
    idle_the_slots(held, solvers)
    held.client.resume(held.study)
    eventually(lambda: "waiting" in states(held), "steps go on")
    with closing(Broker(held.redis.url)) as broker, pytest.raises(Unreachable):
        broker.publish(held.client.workers()[0].models[0], "outlasts the server's time-out")
    held.redis.thaw()
    held.await_solvers(2)
    held.finish()


def test_a_study_ends_even_if_redis_never_returns(held):
    held.begin(SHORT_LEASE)
    held.redis.stop()
    held.finish()


def test_a_coordinator_that_was_dead_for_longer_than_a_lease_takes_no_run_away(held):
    def overdue():
        with held.database.reading() as tx:
            return len(life_cycle.overdue(tx))

    finishing, _ = held.begin(SHORT_LEASE)
    held.server.kill()
    held.server.wait()
    held.release(finishing)
    eventually(held.spooled, "the outcome is on disk")
    eventually(lambda: overdue() == 2, "both leases have run out")
    held.serve()
    eventually(lambda: not overdue(), "the workers are heard again")
    held.finish()
    assert set(held.endings()) == {"ok"}


def test_a_restart_of_postgresql_loses_neither_a_finished_run_nor_a_running_one(shell):
    with Postgres() as postgres, HeldStudy(shell, postgres) as held:
        finishing, _ = held.begin(ENDLESS_LEASE)
        postgres.stop()
        held.release(finishing)
        eventually(held.spooled, "the outcome is on disk")
        assert held.result() is None
        postgres.start()
        held.finish()
        assert set(held.endings()) == {"ok"}


def test_of_two_coordinators_the_survivor_repeats_the_step_of_the_killed_one(held):
    def is_stepping():
        with held.database.reading() as tx:
            return steps.is_leased(tx, commands.find(tx, held.study))

    port = free_port()
    with Relay(held.cluster.url) as relay:
        first, second = held.begin(SHORT_LEASE, relay.url)
        learners = psutil.Process(held.server.pid).children()
        for learner in learners:
            learner.suspend()  # so that the first coordinator is caught in a step
        try:
            held.release(first)
            eventually(is_stepping, "the first coordinator holds the study")
            held.serve(port)
            relay.replicas.append(f"http://127.0.0.1:{port}")
            held.release(second)
            eventually(lambda: not held.spooled(), "the two have taken the reports")
            held.server.kill()
        finally:
            for learner in learners:
                learner.resume()
        held.use(relay.replicas[1])
        held.finish()
        eventually(lambda: not any(map(is_alive, learners)), "the dead one's processes have ended")


def test_every_message_claim_and_report_may_be_delivered_twice(held):
    port = free_port()
    with Relay(held.cluster.url, twice=True) as relay, closing(Broker(held.redis.url)) as broker:
        held.begin(ENDLESS_LEASE, relay.url)
        held.serve(port)
        relay.replicas.append(f"http://127.0.0.1:{port}")
        model, seen = held.client.workers()[0].models[0], set()

        def repeat_messages() -> bool:
            for evaluation in held.evaluations():
                if (key := (evaluation.id, evaluation.state)) not in seen:
                    seen.add(key)
                    broker.publish(model, evaluation.id)
                    broker.publish(model, evaluation.id)
            return held.result().status != "running"

        repeat_messages()
        held.open_gate()
        eventually(repeat_messages, "the study ends")
        held.finish()
    reports = Counter(path for path in relay.delivered if path.endswith("/report"))
    assert len(reports) == len(held.endings()) == held.result().evaluations.ok
    assert min(reports.values()) >= 2
