"""The processes of the last release work together with today's, and today's take over its data."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.beam import PF, Beam
from tests.support.cluster import Cluster, QuickCluster
from tests.support.held_study import ENDLESS_LEASE
from tests.support.servers import Redis
from tests.support.shell import Shell
from tests.support.waiting import PATIENCE, eventually

RELEASE = "71a73ca"
REPOSITORY = Path(__file__).parents[2]
SOURCES = ("betaline", "api", "migrations", "schema", "services", "surrogate", "worker")

CLIENT = """\
import json, sys
import betaline

with betaline.Client() as client:
    study = client.submit(sys.argv[1]).id
    events = list(client.events(study))
    result = client.wait(study)
    attempt = client.attempt(client.evaluation(study, 1).attempts[0].id)
    [prediction] = client.predict(study, [{"strength": 10, "load": 5}])
    waiting = client.submit(client.definition(study).model_dump() | {"model": "unserved"}).id
    statuses = [act(waiting).status for act in (client.pause, client.resume, client.cancel)]
    client.delete(waiting)
    seen = {
        "result": result.model_dump(mode="json"),
        "events": [event.kind for event in events],
        "outcomes": [each.outcome for each in client.evaluations(study)],
        "last pf": client.history(study)[-1].pf,
        "same worker": [each.id for each in client.workers()] == [attempt.worker_id],
        "margin": prediction.outputs["margin"].mean,
        "statuses": statuses,
        "studies": [each.id for each in client.studies()],
    }
print(json.dumps(seen))
"""

MEANINGS = """\
import json, sys
from pathlib import Path
import numpy as np
from betaline_schema.fingerprint import fingerprint

if sys.argv[2] == "release":
    from betaline_schema.reading import read_study
    from betaline_services.distributions import joint, mean_inputs, points
    from betaline_services.studies import content
else:
    from betaline_schema.study.loader import read_study
    from betaline_services.analysis.distributions import joint, mean_inputs, points
    from betaline_services.studies.commands import content

found = {}
for path in sorted(Path(sys.argv[1]).glob("*/study.yaml")):
    study = read_study(path).study
    u = 2 * np.random.default_rng(0).standard_normal((5, joint(study).dimension))
    inputs = [mean_inputs(study), *(point.inputs for point in points(study, u))]
    found[path.parent.name] = {
        "identity": content(study.for_coordinator(None)),
        "names": list(inputs[0]),
        "values": np.hstack([value for each in inputs for value in each.values()]).tolist(),
    }
    try:
        found[path.parent.name]["fingerprint"] = fingerprint(study.model, path.parent)
    except ValueError:  # The user supplies the project file of a commercial solver.
        pass
print(json.dumps(found))
"""


def python(shell: Shell, code: str, *arguments: str, **variables: str) -> str:
    """Run the code with the shell's version of Betaline, and return what it printed."""
    command, environment = [sys.executable, "-c", code, *arguments], shell.variables | variables
    return subprocess.check_output(
        command, cwd=shell.folder, env=os.environ | environment, text=True
    )


@pytest.fixture(scope="module")
def release_folder(tmp_path_factory):
    """Return a folder with the source of the release, taken from this repository's history."""
    if not shutil.which("git"):
        pytest.skip("needs git, to take the release from the repository's history")
    folder = tmp_path_factory.mktemp("release")
    command = ["git", "archive", "--output", folder / "source.zip", RELEASE, *SOURCES, "examples"]
    done = subprocess.run(command, cwd=REPOSITORY, capture_output=True, text=True)
    if done.returncode:
        pytest.skip(f"needs a full clone that holds the release {RELEASE}: {done.stderr.strip()}")
    shutil.unpack_archive(folder / "source.zip", folder)
    return folder


@pytest.fixture
def release(release_folder, tmp_path):
    """Give a shell whose `betaline` is the release, in the same folder as that of `shell`."""
    path = os.pathsep.join(str(release_folder / each) for each in (".", *SOURCES[1:]))
    with Shell(tmp_path, PYTHONPATH=path) as shell:
        code = "import betaline as a, betaline_worker as b; print(a.__file__, b.__file__)"
        assert python(shell, code).count(str(release_folder)) == 2, "today's code hides the release"
        yield shell


def test_a_data_folder_that_the_release_left_in_mid_study_carries_on(release, shell, tmp_path):
    beam, interrupted = Beam(tmp_path / "beam"), 8
    beam.hold(interrupted)
    process = release.start("run", beam.file)
    eventually(lambda: len(beam.calls()) == interrupted, f"call {interrupted} begins")
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    [left] = release.json("list")
    assert (left["status"], left["evaluations"]["ok"]) == ("running", interrupted - 1)
    assert left["pf"], "the learner has made a fit, so there is a state to carry on from"

    result = shell.json("run", beam.file)
    assert (result["id"], result["status"]) == (left["id"], "converged")
    assert result["pf"] == pytest.approx(PF, rel=0.1)  # twice the accuracy
    finished = beam.calls()
    del finished[interrupted - 1]
    assert len(set(finished)) == len(finished) == result["evaluations"]["total"]


def test_the_examples_of_the_release_keep_their_identity_and_their_inputs(
    release, release_folder, shell
):
    examples = str(release_folder / "examples")
    before = json.loads(python(release, MEANINGS, examples, "release"))
    now = json.loads(python(shell, MEANINGS, examples, "today"))
    assert len(before) == 11
    for name, old in before.items():
        assert now[name] == old | {"values": pytest.approx(old["values"], rel=1e-8)}, name


UNUSUAL = [
    "Gaussian, mean: '9.8', sd: 010, lower: null",
    "Log-Normal, mean: 10, sd: 15, lower: 9",
    "gumbel_max, mean: -3, cov: 10%, upper: -2.9",
    "weibull, mean: 1e-9, cov: 0.5, lower: -5",
    "gamma, mean: 2e11, cov: 1e-2",
    "exponential, mean: 3, lower: 5",
    "beta, mean: 3, cov: 0.3, lower: 0, upper: 5",
    "uniform, lower: -1, upper: 4",
    "triangular, lower: 0, mode: 0, upper: 3",
]
"""The release took these distributions, and none of its examples has one like them."""


def test_unusual_studies_of_the_release_keep_their_identity_and_their_inputs(
    release, shell, tmp_path
):
    """The variables have names that have since become those of functions or keys."""
    for number, keys in enumerate(UNUSUAL):
        (folder := tmp_path / "studies" / str(number)).mkdir(parents=True)
        (folder / "study.yaml").write_text(
            "name: s\nmodel: {name: m, type: formula, outputs: {g: value - if}}\nfailure: g < 0\n"
            f"variables:\n  mean: {{distribution: {keys}}}\n"
            "  interp: {distribution: lognormal, mean: 5, sd: 1}\n"
            "  value: 2 * mean + min(mean, interp)\n  if: 1/3\n"
            "correlations: [[mean, interp, 0.3]]\n"
            f"fields: {{f: {{distribution: {keys},\n"
            "  kernel: exponential, lengths: [2], points: [0, 1, 3]}}\n"
        )
    before = json.loads(python(release, MEANINGS, str(tmp_path / "studies"), "release"))
    now = json.loads(python(shell, MEANINGS, str(tmp_path / "studies"), "today"))
    assert len(before) == len(UNUSUAL)
    for name, old in before.items():
        assert now[name] == old | {"values": pytest.approx(old["values"], rel=1e-8, abs=0)}, name


def test_a_client_and_a_worker_of_the_release_work_with_the_server(
    release, shell, postgres, tmp_path
):
    beam = Beam(tmp_path / "beam")
    with Redis() as redis:
        cluster = QuickCluster(shell, postgres.new_database(), redis.url)
        cluster.serve(BETALINE_LEASE_SECONDS=str(ENDLESS_LEASE))
        release.start("worker", beam.file, **cluster.worker_settings)
        with cluster.client() as client:
            eventually(client.workers, "the worker has joined")
        seen = json.loads(python(release, CLIENT, beam.file, **cluster.user))

    result = seen["result"]
    assert result["status"] == "converged"
    assert result["pf"] == seen["last pf"] == pytest.approx(PF, rel=0.1)
    assert seen["outcomes"].count("ok") == len(beam.calls()) == len(set(beam.calls()))
    assert "result" in seen["events"]
    assert seen["same worker"]
    assert seen["margin"] == pytest.approx(10 - 5, abs=0.1)
    assert seen["statuses"] == ["paused", "running", "cancelled"]
    assert seen["studies"] == [result["id"]]


def test_a_cluster_of_the_release_is_upgraded_in_mid_study_under_its_worker_and_client(
    release, shell, postgres, tmp_path
):
    beam, url = Beam(tmp_path / "beam"), postgres.new_database()
    hold = beam.hold(9)
    with Redis() as redis:
        cluster = Cluster(release, url, redis.url)
        old_server, worker = cluster.serve(), cluster.worker(beam.file)
        study = release.json("submit", beam.file, **cluster.user)["id"]
        eventually(lambda: len(beam.calls()) == 9, "the held run begins")
        old_server.terminate()
        old_server.wait()
        hold.unlink()
        settings = {"BETALINE_DATABASE_URL": url, "BETALINE_BROKER_URL": redis.url}
        shell.run("db", "upgrade", **settings)
        shell.start("serve", "--port", cluster.url.rpartition(":")[2], **settings)
        cluster.await_ready()
        result = release.json("watch", study, **cluster.user)
        release.run("delete", study, "--yes", **cluster.user)
        assert (release.json("list", **cluster.user), worker.poll()) == ([], None)
    assert result["pf"] == pytest.approx(PF, rel=0.1)
    assert result["evaluations"]["ok"] == len(beam.calls()) == len(set(beam.calls()))


def test_a_client_of_the_release_lists_and_shows_the_new_kinds_of_study(
    release, shell, postgres, tmp_path
):
    beam = Beam(tmp_path / "beam", accuracy=0.3)
    plain = json.loads(Path(beam.file).read_text()) | {"model": "beam"}
    sized = plain["variables"] | {"strength": plain["variables"]["strength"] | {"mean": "size"}}
    kinds = {
        "limit-states": {
            "failure": None,
            "limit_states": {"bending": "margin < 0", "sag": "margin < 2"},
            "target_beta": 2,
        },
        "design": {
            "variables": sized,
            "design": {"variables": {"size": {"lower": 8, "upper": 16}}, "minimise": "size"},
            "target_beta": {"consequence_class": "CC1", "years": 50},
        },
        "verdict": {"stop": "verdict", "target_beta": 1, "about": {"project": "Quay 4"}},
        "curve": {"fragility": {"variable": "load", "thresholds": [6, 8], "accuracy": 0.5}},
    }
    with Redis() as redis:
        cluster = QuickCluster(shell, postgres.new_database(), redis.url)
        cluster.serve(BETALINE_LEASE_SECONDS=str(ENDLESS_LEASE))
        cluster.worker(beam.file)
        with cluster.client() as client:
            ids = [client.submit(plain | keys | {"name": name}).id for name, keys in kinds.items()]
            ended = [client.wait(each, timeout=10 * PATIENCE) for each in ids]
            assert [each.status for each in ended] == ["converged"] * len(kinds)
            check = client.wait(client.verify(ids[0], 30).id, timeout=10 * PATIENCE)
            assert [each.study for each in client.result(ids[0]).checks] == [check.id]
            assert "model.py" in client.report(ids[1])

        listed = release.run("list", **cluster.user).stdout
        for each in [*ended, check]:
            assert each.id[:8] in listed
            assert f"{each.beta:.3f}" in release.run("show", each.id, **cluster.user).stdout
