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
from tests.support.drill import ENDLESS_LEASE, SHORT_LEASE, Drill
from tests.support.relay import Relay
from tests.support.servers import Postgres, free_port
from tests.support.waiting import eventually


@pytest.fixture
def drill(shell, postgres):
    with Drill(shell, postgres) as drill:
        yield drill


def idle_the_slots(drill, solvers):
    """Leaves a paused study whose workers will not ask for more without a message."""
    drill.client.pause(drill.study)
    drill.release(*solvers)
    drill.audit()


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def states(drill) -> list[str]:
    return [each.state for each in drill.evaluations()]


def test_messages_lost_in_a_wipe_of_redis_are_sent_again_and_every_worker_listens_again(drill):
    idle_the_slots(drill, drill.begin(ENDLESS_LEASE))
    for worker in drill.workers:
        worker.send_signal(signal.SIGSTOP)
    with redis.Redis.from_url(drill.redis.url) as client:
        # No message may reach a worker's socket, where it would outlive the wipe.
        client.client_kill_filter(_type="normal", skipme=True)
        drill.client.resume(drill.study)
        name = queue(drill.client.workers()[0].models[0])
        eventually(lambda: client.llen(name) >= 2, "the messages are queued")
    drill.redis.stop()
    for worker in drill.workers:
        worker.send_signal(signal.SIGCONT)
    drill.redis.start()
    drill.held(2)
    drill.finish()


def test_runs_are_recorded_while_redis_is_frozen_and_messages_flow_once_it_thaws(drill):
    solvers = drill.begin(ENDLESS_LEASE)
    drill.redis.freeze()
    idle_the_slots(drill, solvers)
    drill.client.resume(drill.study)
    eventually(lambda: "waiting" in states(drill), "steps go on")
    with closing(Broker(drill.redis.url)) as broker, pytest.raises(Unreachable):
        broker.publish(drill.client.workers()[0].models[0], "outlasts the server's time-out")
    drill.redis.thaw()
    drill.held(2)
    drill.finish()


def test_a_study_ends_even_if_redis_never_returns(drill):
    drill.begin(SHORT_LEASE)
    drill.redis.stop()
    drill.finish()


def test_a_coordinator_that_was_dead_for_longer_than_a_lease_takes_no_run_away(drill):
    def overdue():
        with drill.database.reading() as tx:
            return len(life_cycle.overdue(tx))

    finishing, _ = drill.begin(SHORT_LEASE)
    drill.server.kill()
    drill.server.wait()
    drill.release(finishing)
    eventually(drill.spooled, "the outcome is on disk")
    eventually(lambda: overdue() == 2, "both leases have run out")
    drill.serve()
    eventually(lambda: not overdue(), "the workers are heard again")
    drill.finish()
    assert set(drill.endings()) == {"ok"}


def test_a_restart_of_postgresql_loses_neither_a_finished_run_nor_a_running_one(shell):
    with Postgres() as postgres, Drill(shell, postgres) as drill:
        finishing, _ = drill.begin(ENDLESS_LEASE)
        postgres.stop()
        drill.release(finishing)
        eventually(drill.spooled, "the outcome is on disk")
        assert drill.result() is None
        postgres.start()
        drill.finish()
        assert set(drill.endings()) == {"ok"}


def test_of_two_coordinators_the_survivor_repeats_the_step_of_the_killed_one(drill):
    def is_stepping():
        with drill.database.reading() as tx:
            return steps.is_taken(tx, commands.find(tx, drill.study))

    port = free_port()
    with Relay(drill.cluster.url) as relay:
        first, second = drill.begin(SHORT_LEASE, relay.url)
        learners = psutil.Process(drill.server.pid).children()
        for learner in learners:
            learner.suspend()  # so that the first coordinator is caught in a step
        try:
            drill.release(first)
            eventually(is_stepping, "the first coordinator holds the study")
            drill.serve(port)
            relay.replicas.append(f"http://127.0.0.1:{port}")
            drill.release(second)
            eventually(lambda: not drill.spooled(), "the two have taken the reports")
            drill.server.kill()
        finally:
            for learner in learners:
                learner.resume()
        drill.use(relay.replicas[1])
        drill.finish()
        eventually(lambda: not any(map(is_alive, learners)), "the dead one's processes have ended")


def test_every_message_claim_and_report_may_be_delivered_twice(drill):
    port = free_port()
    with Relay(drill.cluster.url, twice=True) as relay, closing(Broker(drill.redis.url)) as broker:
        drill.begin(ENDLESS_LEASE, relay.url)
        drill.serve(port)
        relay.replicas.append(f"http://127.0.0.1:{port}")
        model, seen = drill.client.workers()[0].models[0], set()

        def repeat_messages() -> bool:
            for evaluation in drill.evaluations():
                if (key := (evaluation.id, evaluation.state)) not in seen:
                    seen.add(key)
                    broker.publish(model, evaluation.id)
                    broker.publish(model, evaluation.id)
            return drill.result().status != "running"

        repeat_messages()
        drill.open_gate()
        eventually(repeat_messages, "the study ends")
        drill.finish()
    reports = Counter(path for path in relay.delivered if path.endswith("/report"))
    assert len(reports) == len(drill.endings()) == drill.result().evaluations.ok
    assert min(reports.values()) >= 2
