import json

import pytest
from scipy import integrate, stats

from tests.support.beam import PF, Beam
from tests.support.cluster import Cluster
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE, eventually

WEAKEST = 6.25
"""Below this strength there is no solution, which takes about half of the failure probability."""

NOISY_AND_INCOMPLETE = f"""\
noise = random.Random(repr((strength, load))).gauss(0, 0.03)
    if strength < {WEAKEST}: raise betaline.Incompatible("collapse under its own weight")"""


@pytest.fixture
def cluster(shell, postgres):
    with Redis() as redis:
        yield Cluster(shell, postgres.new_database(), redis.url)


def test_two_workers_find_pf_of_a_noisy_model_with_an_incompatible_region(cluster, shell, tmp_path):
    strength, load = stats.norm(10, 1.5), stats.norm(5, 1)
    fails, _ = integrate.quad(lambda s: strength.pdf(s) * load.sf(s), WEAKEST, 20)
    beam = Beam(tmp_path / "beam", NOISY_AND_INCOMPLETE, accuracy=0.1)
    server = cluster.serve()
    workers = [cluster.worker(beam.file), cluster.worker(beam.file)]
    with cluster.client() as client:
        eventually(lambda: len(client.workers()) == 2, "both workers have joined")
        result = shell.json("submit", beam.file, "--wait", **cluster.user)
        evaluations = client.evaluations(result["id"])

    assert result["status"] == "converged"
    # Twice the accuracy: a 95% interval alone may miss, and timing makes every run different.
    assert result["pf"] == pytest.approx(fails / strength.sf(WEAKEST), rel=0.2)
    assert result["pf_imputed"] == pytest.approx(PF, rel=0.3)
    assert result["evaluations"]["incompatible"] > 0
    assert result["evaluations"]["non_converged"] == 0
    assert result["evaluations"]["total"] == len(beam.calls()) == len(set(beam.calls()))
    assert len({attempt.worker_id for each in evaluations for attempt in each.attempts}) == 2
    assert shell.json("show", result["id"][:8], **cluster.user) == result
    for process in (*workers, server):
        process.terminate()
        assert process.wait(PATIENCE) == 0


def test_a_study_waits_for_a_worker_and_outlives_that_worker_and_the_server(cluster, tmp_path):
    beam = Beam(tmp_path / "beam")
    beam.hold(2)
    server = cluster.serve(BETALINE_LEASE_SECONDS="3")
    with cluster.client() as client:
        study = client.submit(
            json.loads((beam.folder / "study.json").read_text()) | {"model": "beam"}
        )
        assert "no worker" in study.message
        worker = cluster.worker(beam.file)
        eventually(lambda: len(beam.calls()) == 2, "the second call begins")
        for process in (worker, server):
            process.kill()
            process.wait()
        cluster.serve(BETALINE_LEASE_SECONDS="3")
        cluster.worker(beam.file)
        result = client.wait(study.id, timeout=PATIENCE)
    assert (result.status, result.evaluations.non_converged) == ("converged", 0)
    assert result.pf == pytest.approx(PF, rel=0.1)
    assert result.evaluations.ok == len(beam.calls()) - 1
