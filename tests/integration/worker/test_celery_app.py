"""These tests run a worker process on a real Redis, against a scripted coordinator."""

import os
import signal
import subprocess
import sys

import pytest
import redis
from celery import Celery

from betaline_schema.outcomes import Fault
from betaline_schema.protocol import TASK, Claim, Presence, Report, queue
from tests.integration.worker.bench import GATED, ScriptedService, alive, load, pids
from tests.support.foreign_celery import foreign_celery
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE, eventually

WORKER = """
import pathlib, sys
from betaline_schema.study.loader import read_study
from betaline_worker.celery_app import serve
from betaline_worker.drivers import Solver
from betaline_worker.coordinator_client import CoordinatorClient
from betaline_worker.worker import Worker

solver = Solver.load(read_study("study.json"))
service = CoordinatorClient(sys.argv[1], "token")
serve(Worker(service, [solver], 1, pathlib.Path("data")), sys.argv[2])
"""


def publish(broker, service, evaluation):
    with Celery(broker=broker.url, set_as_current=False) as app:
        app.send_task(TASK, [evaluation], queue=queue(service.model))


@pytest.fixture
def broker():
    with Redis() as broker:
        yield broker


@pytest.fixture
def service(http, tmp_path):
    service = ScriptedService(load(tmp_path, GATED).served)
    service.lease = 86_400  # so that no idle slot asks by itself

    def answer(path, body):
        match path.split("/")[2:]:
            case ["workers"]:
                return 200, service.announce(Presence(**body)).model_dump()
            case ["claims"]:
                assignment = service.claim(Claim(**body))
                return (200, assignment.model_dump()) if assignment else (409, None)
            case ["attempts", attempt, "heartbeat"]:
                return 200, service.heartbeat(attempt).model_dump()
            case ["attempts", attempt, "report"]:
                return 200, service.report(attempt, Report(**body))

    http.answer = answer
    return service


@pytest.fixture
def worker(service, http, broker, tmp_path):
    """Give a worker that has to ignore the settings of another program's Celery."""
    command = [sys.executable, "-c", WORKER, http.url, broker.url]
    environment = os.environ | foreign_celery(broker)
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as process:
        try:
            eventually(lambda: service.claims, "the worker has asked once, as it does at its start")
            yield process
        finally:
            process.kill()


def test_one_message_drains_what_waits_and_a_new_broker_is_found(broker, service, worker, tmp_path):
    (tmp_path / "gate").touch()
    service.waiting += ["1", "2", "3"]
    publish(broker, service, "2")
    eventually(lambda: len(service.claims) == 5)
    assert list(service.reports) == ["1", "2", "3"]
    broker.stop()
    broker.start()
    service.waiting.append("4")
    publish(broker, service, "4")
    eventually(lambda: "4" in service.reports)


@pytest.mark.parametrize("again", [False, True])
def test_one_signal_finishes_the_work_and_two_hand_it_back(
    broker, service, worker, tmp_path, again
):
    service.waiting += ["1", "2"]
    publish(broker, service, "1")
    eventually(lambda: pids(tmp_path))
    worker.terminate()
    eventually(lambda: service.presences[-1].stopping)
    if again:
        worker.terminate()
    else:
        (tmp_path / "gate").touch()
    assert worker.wait(PATIENCE) == 0
    assert service.reports["1"].fault is (Fault.RETURNED if again else None)
    assert service.waiting == ["2"]
    assert not alive(tmp_path)


def test_a_frozen_broker_does_not_keep_the_worker_from_stopping(broker, service, worker):
    publish(broker, service, "stale")
    eventually(lambda: len(service.claims) > 1)
    with redis.Redis.from_url(broker.url) as client:
        os.kill(client.info()["process_id"], signal.SIGSTOP)
    worker.terminate()
    assert worker.wait(PATIENCE) == 0


def test_without_a_broker_an_idle_slot_asks_by_itself(broker, service, worker, tmp_path):
    broker.stop()
    (tmp_path / "gate").touch()
    service.lease = 1
    eventually(lambda: len(service.claims) > 1)
    service.waiting.append("1")
    eventually(lambda: service.reports)
