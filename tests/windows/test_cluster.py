"""A Celery worker on this system serves a server on Linux.

On Linux the test starts that server. On Windows it needs the one that `server.py` starts.
"""

import json
import os
import sys
from pathlib import Path

import pytest

import betaline
from tests.support.beam import PF
from tests.support.waiting import PATIENCE, eventually
from tests.windows.console import press_ctrl_c, started
from tests.windows.server import VARIABLES, serving
from tests.windows.wall import Wall


@pytest.fixture
def server(request):
    if all(name in os.environ for name in VARIABLES):
        yield os.environ
    elif sys.platform == "win32":
        pytest.skip("needs a server on Linux; see tests/windows/server.py")
    else:
        with serving(request.getfixturevalue("postgres")) as variables:
            yield variables


def test_a_worker_obeys_a_cancel_finishes_a_study_and_stops_at_ctrl_c(server, tmp_path):
    wall = Wall(tmp_path)
    token = tmp_path / "jeton à φ.txt"
    token.write_text(server["TEST_WORKER_TOKEN"] + "\n", encoding="utf-16")  # as PowerShell would
    settings = {
        "BETALINE_URL": server["TEST_SERVER_URL"],
        "BETALINE_BROKER_URL": server["TEST_BROKER_URL"],
        "BETALINE_TOKEN_FILE": str(token),
    }
    with betaline.Client(server["TEST_SERVER_URL"], server["TEST_PUBLISHER_TOKEN"]) as client:
        # The worker's only slot is taken before Celery has connected.
        wall.hold(1)
        first = client.submit(wall.file)
        eventually(lambda: client.evaluations(first.id), "an evaluation waits")
        with started(tmp_path, "worker", wall.file, **settings) as worker:
            wall.wait_for(1)
            client.cancel(first.id)
            eventually(lambda: not wall.alive(), "the cancelled solver has ended")

            result = client.wait(client.submit(wall.file).id)
            assert result.pf == pytest.approx(PF, rel=1e-3)
            assert result.evaluations.ok == len(wall.calls()) - 1

            # Ctrl-C does not reach the solver, whose run is finished and reported.
            hold = wall.hold(call := len(wall.calls()) + 1)
            last = client.submit(wall.variant(mean_load=6))
            wall.wait_for(call)
            press_ctrl_c(worker)
            eventually(lambda: "Stopping once" in worker.output(), "the worker is stopping")
            assert len(wall.alive()) == 3
            hold.unlink()
            assert worker.wait(PATIENCE) == 0
        assert client.cancel(last.id).evaluations.ok == 1
    assert wall.alive() == []
    assert "Traceback" not in worker.output()
    assert "Connection to broker lost" not in worker.output()


def test_a_worker_fetches_a_published_model_runs_it_and_sends_its_log(server, tmp_path):
    wall = Wall(tmp_path)
    settings = {
        "BETALINE_URL": server["TEST_SERVER_URL"],
        "BETALINE_BROKER_URL": server["TEST_BROKER_URL"],
        "BETALINE_TOKEN": server["TEST_WORKER_TOKEN"],
    }
    with betaline.Client(server["TEST_SERVER_URL"], server["TEST_PUBLISHER_TOKEN"]) as client:
        published = client.publish(wall.file)
        (wall.home / "solveur à φ.py").unlink()  # Only the worker's copy is left to run.
        with started(tmp_path, "worker", "--published", "--data-dir", "données φ", **settings):
            study = client.submit(json.loads(Path(wall.file).read_bytes()) | {"model": "wall"})
            result = client.wait(study.id, timeout=PATIENCE)
            [attempt] = client.evaluation(study.id, 1).attempts
            client.files(attempt.id, ask=True)
            eventually(lambda: client.files(attempt.id).sent_at, "the files have come")
        assert "sécurité φ" in client.file(attempt.id, "betaline.log").decode()
        client.unpublish(published.fingerprint)
    assert result.fingerprint == published.fingerprint
    assert result.pf == pytest.approx(PF, rel=1e-3)
