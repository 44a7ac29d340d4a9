"""A team shares one cluster, through the commands that its members would type."""

import pytest

from tests.support.beam import PF, Beam
from tests.support.cluster import Cluster
from tests.support.foreign_celery import foreign_celery
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE, eventually


def test_a_model_is_published_to_workers_that_were_started_before_it_existed(
    shell, postgres, tmp_path
):
    with Redis() as redis:
        cluster = Cluster(shell, postgres.new_database(), redis.url)
        pat, ann = cluster.access("publisher", "pat"), cluster.access("engineer", "ann")
        # An idle worker asks by itself only every 450 s, so the broker must wake it.
        cluster.serve(BETALINE_LEASE_SECONDS="3600", **foreign_celery(redis))
        own = Beam(tmp_path / "own", accuracy=0.3)
        cluster.worker("--published", "beam", "--slots", "2", "--data-dir", "opted-in")
        cluster.worker(own.file, "--data-dir", "not-opted-in")
        with cluster.client() as client:
            eventually(lambda: len(client.workers()) == 2, "both workers have joined")
            [outsider] = [each for each in client.workers() if each.models]
            beam = Beam(tmp_path / "beam", "noise = 0.0", accuracy=0.3)
            assert "publisher" in shell.run("model", "publish", beam.file, status=1, **ann).stderr
            first = shell.json("model", "publish", beam.file, **pat)["fingerprint"]
            old = shell.json("submit", beam.file, **ann)["id"]
            assert "belongs to" in shell.run("cancel", old, status=1, **pat).stderr

            beam = Beam(tmp_path / "newer", "noise = 0.5", accuracy=0.3)
            second = shell.json("model", "publish", beam.file, **pat)["fingerprint"]
            new = client.submit(client.definition(old).as_data() | {"model": "beam"}).id
            results = [client.wait(each, timeout=PATIENCE) for each in (old, new)]
            attempts = [x for id in (old, new) for e in client.evaluations(id) for x in e.attempts]

            assert [each.fingerprint for each in results] == [first, second]
            assert results[0].pf == pytest.approx(PF, rel=0.3)
            assert results[1].pf < PF / 1.5
            assert outsider.id not in {each.worker_id for each in attempts}
            assert not (tmp_path / "not-opted-in" / "models").exists()
            assert "pat" in shell.run("model", "list", **ann).stdout
            shell.run("files", old, "1", "--out", "saved", **ann)
            assert "margin" in "".join(x.read_text() for x in (tmp_path / "saved").iterdir())
            done = shell.json("actions", **ann)
    assert [(each["user"], each["action"]) for each in done if each["user"]] == [
        ("pat", "published"),
        ("ann", "submitted"),
        ("pat", "published"),
    ]


def test_raising_the_timeout_in_the_file_repeats_only_the_runs_that_timed_out(shell, tmp_path):
    slow = 'if len((HERE / "calls").read_text().splitlines()) == 2: time.sleep(3600)'
    beam = Beam(tmp_path / "beam", slow, accuracy=0.3)
    text = (file := beam.folder / "study.json").read_text()

    def run(timeout):
        file.write_text(text.replace('"type"', f'"timeout": {timeout}, "type"'))
        return shell.json("run", str(file))

    first = run(5)
    assert first["evaluations"]["non_converged"] == 1
    assert "ran out of time" in first["warnings"][-1]
    assert not any("on_non_converged" in each for each in first["warnings"])
    second = run(50)
    assert (second["id"], second["status"]) == (first["id"], "converged")
    assert (second["evaluations"]["non_converged"], second["warnings"]) == (0, [])
    assert len(beam.calls()) == len(set(beam.calls())) + 1
