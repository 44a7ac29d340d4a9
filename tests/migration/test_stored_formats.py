"""Today's Betaline opens what every earlier one stored, and carries on from it."""

from contextlib import closing
from datetime import datetime

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from scipy import integrate, stats

import betaline
from betaline.data_folder import DATABASE
from betaline_services.store import schema_version
from betaline_services.store.database import Database
from betaline_services.store.tables import Row
from tests.migration.stored import FORMATS, WEAKEST, Stored, records
from tests.support.cluster import Cluster
from tests.support.servers import Redis
from tests.support.waiting import PATIENCE

REVISIONS = sorted({"0001", "0002", "0005", *(path.name for path in FORMATS.glob("[0-9]*"))})

every_format = pytest.mark.parametrize("stored_revision", REVISIONS)
both_databases = pytest.mark.parametrize("backend", ["sqlite", "postgresql"])


def as_far_as(found, expected):
    """`found` without the keys that later versions have added."""
    if isinstance(found, dict) and isinstance(expected, dict):
        return {key: as_far_as(found[key], expected[key]) for key in found if key in expected}
    if isinstance(found, list) and isinstance(expected, list) and len(found) == len(expected):
        return list(map(as_far_as, found, expected))
    return found


def assert_carried_on(stored: Stored, url: str, calls: str) -> None:
    """To the right answer, with all that was stored kept and no finished run repeated."""
    before = stored.expected["studies"]["unfinished"]
    now = records(url, datetime.fromisoformat(stored.expected["read_at"]))["studies"]["unfinished"]
    assert (now["result"]["id"], now["result"]["status"]) == (before["result"]["id"], "converged")
    strength, load = stats.norm(10, 1.5), stats.norm(5, 1)
    fails, _ = integrate.quad(lambda s: strength.pdf(s) * load.sf(s), WEAKEST, 20)
    # Twice the study's accuracy, because a 95% interval alone may miss.
    assert now["result"]["pf"] == pytest.approx(fails / strength.sf(WEAKEST), rel=0.2)

    *finished, cut_off = before["evaluations"]
    for key, kept in {"evaluations": finished, "history": before["history"]}.items():
        assert as_far_as(now[key][: len(kept)], kept) == kept

    attempt, report = stored.spooled()
    delivered = now["evaluations"][len(finished)]
    assert (delivered["id"], delivered["outputs"]) == (cut_off["id"], report["outputs"])
    assert delivered["outcome"] == report["outcome"]
    assert delivered["mechanism"] == report.get("mechanism")
    assert [each["id"] for each in delivered["attempts"]] == [attempt]

    points = [tuple(each["inputs"].values()) for each in now["evaluations"] if each["outcome"]]
    assert len(set(points)) == len(points) == len(before["evaluations"]) + len(calls.splitlines())


@every_format
@both_databases
def test_a_stored_database_holds_every_kind_of_record(stored_revision, backend):
    studies = Stored(FORMATS / stored_revision / backend).expected["studies"]
    converged, unfinished = studies["converged"], studies["unfinished"]
    assert converged["result"]["status"] == "converged"
    assert all(
        converged["result"]["evaluations"][k] for k in ("ok", "incompatible", "non_converged")
    )
    assert any(each["fault"] == "crash" and each["log"] for each in converged["attempts"])
    assert unfinished["result"]["status"] == "running"
    assert unfinished["result"]["pf"] is not None


@every_format
@both_databases
def test_a_stored_database_is_upgraded_whole(stored_revision, backend, request, tmp_path):
    stored = Stored(FORMATS / stored_revision / backend)
    if backend == "sqlite":
        url = f"sqlite:///{tmp_path / DATABASE}"
    else:
        url = request.getfixturevalue("postgres").new_database()
    stored.load(url)
    with closing(Database(url)) as database:
        schema_version.upgrade(database)
        with database.reading() as tx:
            assert compare_metadata(MigrationContext.configure(tx.connection()), Row.metadata) == []
    found = records(url, datetime.fromisoformat(stored.expected["read_at"]))
    assert as_far_as(found, stored.expected) == stored.expected


@every_format
def test_the_same_run_carries_on_from_a_stored_data_folder(stored_revision, shell, tmp_path):
    stored = Stored(FORMATS / stored_revision / "sqlite")
    url = f"sqlite:///{tmp_path / '.betaline' / DATABASE}"
    stored.unpack(tmp_path / "beam", tmp_path / ".betaline")
    stored.load(url)
    shell.run("run", "beam/study.json")
    assert_carried_on(stored, url, (tmp_path / "beam/calls").read_text())


@every_format
def test_a_cluster_carries_on_from_a_stored_database(stored_revision, shell, postgres, tmp_path):
    stored = Stored(FORMATS / stored_revision / "postgresql")
    url = postgres.new_database()
    stored.unpack(tmp_path / "beam", tmp_path / ".betaline")
    stored.load(url)
    with Redis() as redis:
        cluster = Cluster(shell, url, redis.url)
        cluster.serve()
        cluster.worker("beam/study.json")
        with betaline.Client(cluster.url, stored.token) as client:
            client.wait(stored.expected["studies"]["unfinished"]["result"]["id"], timeout=PATIENCE)
    assert_carried_on(stored, url, (tmp_path / "beam/calls").read_text())
