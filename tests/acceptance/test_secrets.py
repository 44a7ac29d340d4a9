"""Tokens and passwords: how they are managed, and where they must never show."""

import json
import os
from contextlib import suppress

import httpx
import psutil
import pytest
import redis

import betaline
from tests.support.beam import Beam
from tests.support.cluster import Cluster
from tests.support.servers import Postgres, Redis, free_port
from tests.support.waiting import PATIENCE, eventually

PASSWORD = "sw0rdfish"

TELLS_ALL = """\
(HERE / "environment").write_text(repr(dict(os.environ)))
    if len((HERE / "calls").read_text().splitlines()) == 1:
        raise RuntimeError('gave up\\n{"level": "error", "message": "forged"}')"""


def with_password(url: str) -> str:
    return url.replace("betaline@", f"betaline:{PASSWORD}@").replace("//127", f"//:{PASSWORD}@127")


def logs() -> str:
    """What `capfd` holds. Its own reader empties the file under those who are writing to it."""
    return os.pread(2, os.fstat(2).st_size, 0).decode()


def test_a_token_is_listed_without_its_secret_and_revoked_by_its_id(shell, tmp_path):
    shell.variables["BETALINE_DATABASE_URL"] = f"sqlite:///{tmp_path / 'cluster.db'}"
    shell.run("db", "upgrade")
    token = shell.run("token", "create", "--role", "viewer", "--name", "Ann").stdout.strip()
    (listed,) = shell.json("token", "list")
    assert listed.keys() == {"id", "role", "name", "user", "created_at", "revoked_at"}
    assert (listed["role"], listed["name"], listed["revoked_at"]) == ("viewer", "Ann", None)
    assert token[-20:] not in shell.run("token", "revoke", token, status=2).stderr
    assert shell.json("token", "revoke", token.split("_")[1])["revoked_at"]
    table = shell.run("token", "list").stdout
    assert table.split()[6:9] == [listed["id"][:8], "viewer", "Ann"]


def test_no_secret_shows_in_a_log_an_error_a_solver_or_the_process_list(shell, tmp_path, capfd):
    beam = Beam(tmp_path / "beam", TELLS_ALL)
    hold = beam.hold(3)
    shell.variables["BETALINE_LOG_FORMAT"] = "json"

    with Postgres() as postgres, Redis() as broker:
        with redis.Redis.from_url(broker.url) as connection:
            connection.config_set("requirepass", PASSWORD)
        database, broker_url = with_password(postgres.new_database()), with_password(broker.url)
        cluster = Cluster(shell, database, broker_url)
        token = shell.run("token", "create", "--role", "worker", BETALINE_DATABASE_URL=database)
        (tmp_path / "token").write_text(token.stdout)
        secrets = [PASSWORD, token.stdout.strip()[-20:], cluster.user["BETALINE_TOKEN"][-20:]]
        server = cluster.serve()
        worker = shell.start(
            "worker",
            beam.file,
            BETALINE_URL=with_password(cluster.url),
            BETALINE_TOKEN_FILE="token",
            BETALINE_BROKER_URL=broker_url,
            BETALINE_DATABASE_URL=database,  # which it has no use for, but may well inherit
        )
        with cluster.client() as client:
            study = client.submit(beam.file)
            eventually(lambda: len(beam.calls()) >= 3, "a solver is held up")
            client.pause(study.id)
            family = [psutil.Process(each.pid) for each in (server, worker)]
            family += [child for each in family for child in each.children(recursive=True)]
            shown = []
            for process in family:
                with suppress(psutil.NoSuchProcess):
                    shown += process.cmdline()
            assert any("supervisor" in word for word in shown)
            hold.unlink()
            client.wait(study.id, timeout=PATIENCE)
            shown.append((beam.folder / "environment").read_text())

            broker.stop()
            client.resume(study.id)
            eventually(lambda: "redis://" in logs(), "the worker misses the broker")
            postgres.stop()
            with pytest.raises(betaline.Unreachable) as raised:
                client.studies()
            shown += [str(raised.value), httpx.get(f"{cluster.url}/readyz").text]
            assert httpx.get(f"{cluster.url}/healthz").is_success
            assert "cannot be used" in logs()
            worker.kill()
            worker.wait()
            server.terminate()
            assert server.wait(PATIENCE) == 0

    assert not [secret for secret in secrets if secret in " ".join([logs(), *shown])]
    # PostgreSQL writes to the same standard error, and begins each line with the date.
    lines = [line for line in logs().splitlines() if not line[:4].isdigit()]
    records = [json.loads(line) for line in lines if not line.startswith("\t")]
    assert all({"time", "level", "logger", "message"} <= record.keys() for record in records)
    assert any("forged" in record["message"] for record in records)
    (paused,) = [record for record in records if record.get("action") == "paused"]
    assert paused["study"] == study.id
    assert paused["token_id"][:8] == cluster.user["BETALINE_TOKEN"].split("_")[1]


@pytest.mark.parametrize(
    ("variable", "value", "status"),
    [
        ("BETALINE_DATABASE_URL", f"postgresql://ann:{PASSWORD}@127.0.0.1:PORT/db", 1),
        ("BETALINE_DATABASE_URL", f"postgresql://ann@127.0.0.1:PORT/db?password={PASSWORD}", 1),
        ("BETALINE_DATABASE_URL", f"postgresql://ann:p@{PASSWORD}@127.0.0.1:PORT/db", 2),
        ("BETALINE_DATABASE_URL", f"mysql://ann:{PASSWORD}@127.0.0.1:PORT/db", 2),
        ("BETALINE_BROKER_URL", f"redis://ann:123/{PASSWORD}@127.0.0.1:PORT/0", 2),
    ],
)
def test_a_server_that_cannot_start_says_why_without_the_password(shell, variable, value, status):
    nobody = str(free_port())
    settings = {
        "BETALINE_DATABASE_URL": f"postgresql://ann@127.0.0.1:{nobody}/db",
        "BETALINE_BROKER_URL": f"redis://127.0.0.1:{nobody}/0",
        "BETALINE_LOG_FORMAT": "json",
        variable: value.replace("PORT", nobody),
    }
    said = shell.run("serve", "--port", "0", status=status, **settings).stderr
    assert json.loads(said)["level"] == "error"
    assert PASSWORD not in said
