import secrets
from contextlib import suppress

import psutil
import pytest
import redis

import betaline
from tests.acceptance.compose import ROOT, Compose, example_settings
from tests.support.waiting import PATIENCE, eventually


@pytest.fixture
def compose(tmp_path):
    passwords = {name: secrets.token_hex(24) for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD")}
    with Compose(tmp_path, example_settings() | passwords) as compose:
        yield compose


def token(compose: Compose, role: str) -> str:
    done = compose.exec("api", "betaline", "token", "create", "--role", role)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def arguments_of_all_processes() -> str:
    words = []
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            words += process.cmdline()
    return " ".join(words)


def test_the_compose_file_s_own_commands_solve_the_slope_with_two_workers(compose):
    assert not any(compose.is_healthy(name) for name in ("postgres", "redis", "api", "worker"))
    compose.up("api")
    compose.wait_until_healthy("api")
    compose.settings["WORKER_TOKEN"] = token(compose, "worker")
    compose.up("worker", scale=2)
    compose.wait_until_healthy("worker")

    with betaline.Client(compose.published_url("api"), token(compose, "engineer")) as client:
        eventually(lambda: len(client.workers()) == 2, "both workers have joined")
        study = client.submit(ROOT / "examples/slope/study.yaml")
        result = client.wait(study.id, timeout=PATIENCE)
    assert result.status == "converged"
    assert result.pf == pytest.approx(0.0804, rel=0.05)

    arguments = arguments_of_all_processes()
    for name in ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "WORKER_TOKEN"):
        assert compose.settings[name] not in arguments
    assert compose.settings["POSTGRES_PASSWORD"] not in str(compose.environment("worker"))

    for process in (*compose.processes["worker"], *compose.processes["api"]):
        process.terminate()
        assert process.wait(PATIENCE) == 0


def test_the_compose_file_s_redis_asks_for_its_password(compose):
    compose.up("redis")
    compose.wait_until_healthy("redis")
    url = compose.environment("worker")["BETALINE_BROKER_URL"]
    without = url.replace(f":{compose.settings['REDIS_PASSWORD']}@", "")
    with redis.Redis.from_url(url) as client:
        assert client.ping()
    with redis.Redis.from_url(without) as client, pytest.raises(redis.AuthenticationError):
        client.ping()
