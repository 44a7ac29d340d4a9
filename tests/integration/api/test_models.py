"""Publishing a model, and fetching it as a worker does."""

import json
import random
from hashlib import sha256
from threading import Event

import pytest
from sqlalchemy import func, select, update

import betaline
from betaline import publishing
from betaline_schema.api.roles import Role
from betaline_schema.study.loader import read_study
from betaline_services.store.tables import PartRow
from betaline_worker import published
from betaline_worker.coordinator_client import CoordinatorClient
from betaline_worker.drivers.formula import FormulaDriver
from betaline_worker.offered import Offered
from tests.integration.worker.bench import write_study
from tests.support.rig import STUDY

SOURCE = """
    import pathlib, scale

    def evaluate(inputs):
        return {"g": scale.FACTOR * inputs["x"] + pathlib.Path("data/mesh.bin").stat().st_size}
"""


def model(folder, factor=2, mesh=b"abc", **keys):
    file = write_study(folder, SOURCE, files=["data"], **keys)
    (folder / "scale.py").write_text(f"FACTOR = {factor}")
    (folder / "data").mkdir(exist_ok=True)
    (folder / "data" / "mesh.bin").write_bytes(mesh)
    return file


@pytest.fixture
def publisher(url, secrets):
    with betaline.Client(url, secrets[Role.PUBLISHER]) as client:
        yield client


@pytest.fixture
def node(url, secrets, tmp_path):
    with CoordinatorClient(url, secrets[Role.WORKER]) as source:
        yield Node(source, tmp_path / "node")


class Node:
    def __init__(self, source, home):
        self.source, self.home, self.offered = source, home, Offered([])
        self.follow()

    def follow(self, *names):
        self.models = published.PublishedModels(self.source, names, self.home)

    def offers(self):
        list(self.models.refresh(self.offered, Event()))
        return {each.fingerprint for each in self.offered.models}

    def refusal(self):
        assert self.offers() == set()
        [reason] = self.offered.presence(None)["declined"].values()
        return reason

    def run(self, fingerprint):
        [served] = [each for each in self.offered.models if each.fingerprint == fingerprint]
        with self.offered.using(served) as solver:
            return solver.run({"x": 10.0}, self.home / "attempt", Event()).outputs["g"]


def parts(rig):
    with rig.database.reading() as tx:
        return tx.scalar(select(func.count(PartRow.digest)))


def test_a_large_model_travels_in_parts_that_its_next_version_shares(
    publisher, node, rig, tmp_path
):
    mesh = random.Random(1).randbytes(9_000_000)
    first = publisher.publish(model(tmp_path / "m", mesh=mesh))
    assert (first.files, parts(rig)) == (3, 3 + 2)
    assert (node.offers(), node.run(first.fingerprint)) == ({first.fingerprint}, 9_000_020)
    second = publisher.publish(model(tmp_path / "m", factor=3, mesh=mesh))
    assert parts(rig) == 3 + 2 + 1
    assert (node.offers(), node.run(second.fingerprint)) == ({second.fingerprint}, 9_000_030)
    publisher.unpublish(second.fingerprint[:8])
    assert (node.offers(), parts(rig)) == ({first.fingerprint}, 3 + 2)


def test_a_study_keeps_the_version_that_was_the_latest_when_it_began(publisher, node, tmp_path):
    first = publisher.publish(model(tmp_path / "m")).fingerprint
    study = publisher.submit(STUDY | {"model": "m"})
    second = publisher.publish(model(tmp_path / "m", factor=3)).fingerprint
    assert (study.fingerprint, publisher.submit(STUDY | {"model": "m"}).fingerprint) == (
        first,
        second,
    )
    assert "--published" in study.message
    assert node.offers() == {first, second}
    with pytest.raises(betaline.Conflict, match="still needs"):
        publisher.unpublish(first)
    publisher.cancel(study.id)
    assert node.offers() == {second}


def test_a_worker_fetches_only_the_names_that_it_was_given(publisher, node, tmp_path):
    publisher.publish(model(tmp_path / "m"))
    other = publisher.publish(model(tmp_path / "other", name="other"))
    node.follow("other")
    assert node.offers() == {other.fingerprint}
    assert len(list((node.home / "models").iterdir())) == 1


@pytest.mark.parametrize(
    ("source", "keys", "words"),
    [
        ("", {"type": "command", "command": ["no-such-solver"]}, "nor on PATH"),
        ("import no_such_package\ndef evaluate(inputs): ...", {}, "no_such_package"),
    ],
)
def test_a_worker_declines_a_model_whose_solver_it_lacks(
    publisher, node, tmp_path, source, keys, words
):
    publisher.publish(write_study(tmp_path / "m", source, **keys))
    assert words in node.refusal()


def test_a_model_that_breaks_its_driver_is_declined_and_holds_up_no_other(
    publisher, node, tmp_path, monkeypatch
):
    monkeypatch.setattr(FormulaDriver, "check_machine", lambda _: {}["LICENCE_SERVER"])
    broken = publisher.publish(write_study(tmp_path / "f", type="formula", outputs={"g": "x"}))
    sound = publisher.publish(model(tmp_path / "m", name="larger"))
    assert node.offers() == {sound.fingerprint}
    assert "LICENCE_SERVER" in node.offered.presence(None)["declined"][broken.fingerprint]


def test_a_script_runs_once_it_has_been_made_executable_and_published_again(
    publisher, node, tmp_path
):
    file = write_study(tmp_path / "m", type="command", command=["./solve"])
    (script := tmp_path / "m" / "solve").write_text("#!/bin/sh\necho '{\"g\": 7}' > outputs.json")
    publisher.publish(file)
    assert "not executable" in node.refusal()
    script.chmod(0o755)
    fingerprint = publisher.publish(file).fingerprint
    assert (node.offers(), node.run(fingerprint)) == ({fingerprint}, 7)


def test_a_damaged_part_is_never_run(publisher, node, rig, tmp_path):
    publisher.publish(model(tmp_path / "m"))
    with rig.database.writing() as tx:
        damaged = update(PartRow).where(PartRow.digest == sha256(b"abc").hexdigest())
        tx.execute(damaged.values(content=b"abd"))
    assert "data/mesh.bin was damaged" in node.refusal()
    assert not list((node.home / "models").iterdir())


def test_a_cached_file_that_was_changed_is_fetched_again(publisher, node, tmp_path, monkeypatch):
    fingerprint = publisher.publish(model(tmp_path / "m")).fingerprint
    node.offers()
    [cached] = node.home.glob("models/*/scale.py")
    cached.write_text("FACTOR = 1000")
    monkeypatch.setattr(published, "LOOK_AGAIN_SECONDS", 0)
    assert (node.offers(), node.run(fingerprint)) == ({fingerprint}, 23)


@pytest.fixture
def sent(publisher, call, tmp_path):
    """Return a function that publishes a sound bundle again, with some of its fields changed."""
    file = model(tmp_path / "m")
    publisher.publish(file)
    bundle = publishing.bundle_of(read_study(file)).model_dump()

    def sent(change):
        body = json.dumps(bundle | change(bundle))
        return call("POST", "/v1/models", Role.PUBLISHER, content=body)

    return sent


def test_no_name_in_a_bundle_reaches_outside_its_folder_or_stands_for_another(sent, rig):
    outside = ["../x", "a/../../x", "/x", "C:/x", "C:x", "a\\..\\x", ".. /x", "a//x", "x\0", "."]
    alike = ["NUL", "aux.txt", "x.", "x:stream", "MODEL.py", "data", "scale.py/x"]
    for path in (*outside, *alike):
        reply = sent(lambda b, p=path: {"files": [*b["files"], b["files"][0] | {"path": p}]})
        assert reply.status_code == 422, path


def test_a_bundle_whose_files_are_not_those_of_its_fingerprint_is_declined(sent, node):
    sent(lambda b: {"files": [each | {"parts": b["files"][0]["parts"]} for each in b["files"]]})
    assert "fingerprint" in node.refusal()


def test_a_block_that_names_a_file_outside_its_folder_is_declined(sent, node, tmp_path):
    function = f"{tmp_path / 'm' / 'model.py'}:evaluate"
    sent(lambda b: {"block": b["block"] | {"function": function}})
    assert "outside its folder" in node.refusal()


def test_a_bundle_needs_its_parts_and_a_part_its_digest(sent, call):
    assert sent(lambda b: {"files": [b["files"][0] | {"parts": ["0" * 64]}]}).status_code == 409
    assert call("PUT", f"/v1/parts/{'0' * 64}", Role.PUBLISHER, content=b"x").status_code == 422


def test_a_model_that_uses_a_file_outside_its_folder_is_not_published(publisher, tmp_path):
    (tmp_path / "soil.csv").write_text("1")
    with pytest.raises(betaline.StudyError, match=r'study.json:\d+: model: uses "soil.csv"'):
        publisher.publish(write_study(tmp_path / "m", files=["../soil.csv"]))
