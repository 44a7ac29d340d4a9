"""The batch script under bash, with the test sending the signals that Slurm would."""

import os
import shlex
import signal
import subprocess
import sysconfig
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest

from tests.support.beam import Beam
from tests.support.cluster import Cluster
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE, eventually

SCRIPT = Path(__file__).parents[2] / "deploy/slurm/worker.sbatch"


@pytest.fixture
def client_and_settings(shell, postgres, tmp_path):
    with Redis() as redis:
        database_url = postgres.new_database()
        cluster = Cluster(shell, database_url, redis.url)
        cluster.serve()
        token = shell.run("token", "create", "--role", "worker", BETALINE_DATABASE_URL=database_url)
        (tmp_path / "token").write_text(token.stdout)
        settings = tmp_path / "worker.env"
        settings.write_text(
            f"BETALINE_URL={cluster.url}\n"
            f"BETALINE_BROKER_URL={redis.url}\n"
            f"BETALINE_TOKEN_FILE={shlex.quote(str(tmp_path / 'token'))}\n"
        )
        with cluster.client() as client:
            yield client, settings


@contextmanager
def batch_job(file: str, settings: Path, finish_seconds: int):
    environment = os.environ | {
        "PATH": os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]]),
        "WORKER_SETTINGS": str(settings),
        "FINISH_SECONDS": str(finish_seconds),
        "SLURM_CPUS_PER_TASK": "1",
    }
    place = {"cwd": settings.parent, "env": environment, "process_group": 0}
    with subprocess.Popen(["bash", SCRIPT, file], **place) as job:
        try:
            yield job
        finally:
            with suppress(ProcessLookupError):
                os.killpg(job.pid, signal.SIGKILL)


def test_a_job_near_its_end_hands_back_only_what_cannot_finish(client_and_settings, tmp_path):
    client, settings = client_and_settings
    beam = Beam(tmp_path / "beam")
    *_, last_hold = [beam.hold(call) for call in (1, 2, 3)]
    study = client.submit(beam.file)

    with batch_job(beam.file, settings, finish_seconds=1) as job:
        eventually(lambda: len(beam.calls()) == 1, "the first job is solving")
        job.send_signal(signal.SIGUSR1)
        assert job.wait(PATIENCE) == 0

    with batch_job(beam.file, settings, finish_seconds=3600) as job:
        eventually(lambda: len(beam.calls()) == 2, "the second job is solving")
        job.terminate()  # scancel
        assert job.wait(PATIENCE) == 0

    with batch_job(beam.file, settings, finish_seconds=3600) as job:
        eventually(lambda: len(beam.calls()) == 3, "the third job is solving")
        job.send_signal(signal.SIGUSR1)
        eventually(
            lambda: any(each.state == "stopping" and each.busy for each in client.workers()),
            "its worker takes no more",
        )
        last_hold.unlink()
        assert job.wait(PATIENCE) == 0

    attempts = [attempt for each in client.evaluations(study.id) for attempt in each.attempts]
    attempts.sort(key=lambda attempt: attempt.started_at)
    assert [each.fault or each.outcome for each in attempts] == ["returned", "returned", "ok"]
