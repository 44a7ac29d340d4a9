"""The services of docker-compose.yml as processes on loopback, where there is no Docker engine.

Commands, environments, health checks and the order of starting are the file's own. Host names,
ports and mounted paths are mapped. PostgreSQL has no command there, so its image is imitated.
"""

import os
import re
import subprocess
import sysconfig
from contextlib import ExitStack
from pathlib import Path

import psycopg
import yaml
from psycopg import sql

from tests.support import servers
from tests.support.waiting import PATIENCE, eventually

ROOT = Path(__file__).parents[2]
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]

VARIABLE = re.compile(r"\$\$|\$\{(?P<name>\w+):(?P<kind>[-?])(?P<text>[^}]*)\}")


def example_settings() -> dict[str, str]:
    """What a fresh copy of .env.example sets."""
    return dict(re.findall(r"^(\w+)=(.*)$", (ROOT / ".env.example").read_text(), re.MULTILINE))


def interpolate(text: str, settings: dict[str, str]) -> str:
    def value(match: re.Match) -> str:
        if match[0] == "$$":
            return "$"
        given = settings.get(match["name"])
        assert given or match["kind"] == "-", f"{match['name']}: {match['text']}"
        return given or match["text"]

    return VARIABLE.sub(value, text)


class Compose(ExitStack):
    """`settings` stands for the .env file. What it starts is killed when the `with` block ends."""

    def __init__(self, folder: Path, settings: dict[str, str]) -> None:
        super().__init__()
        self.settings = settings
        self.processes: dict[str, list[subprocess.Popen]] = {}
        self._folder = folder
        self._postgres = servers.Postgres()
        self._ports = {
            "5432": self._postgres.port,
            "6379": servers.free_port(),
            "8000": servers.free_port(),
        }

    def up(self, name: str, scale: int = 1) -> None:
        if name in self.processes:
            return
        for other, need in SERVICES[name].get("depends_on", {}).items():
            self.up(other)
            self._await(other, need["condition"])
        self.processes[name] = []
        if name == "postgres":
            self._start_postgres()
            return
        for _ in range(scale):
            command = [self._local(name, word) for word in SERVICES[name]["command"]]
            process = self.enter_context(subprocess.Popen(command, **self._place(name)))
            self.callback(process.kill)
            self.processes[name].append(process)

    def exec(self, name: str, *command: str) -> subprocess.CompletedProcess:
        words = [self._local(name, word) for word in command]
        return subprocess.run(words, capture_output=True, **self._place(name))

    def is_healthy(self, name: str) -> bool:
        kind, *command = SERVICES[name]["healthcheck"]["test"]
        assert kind == "CMD"
        return self.exec(name, *command).returncode == 0

    def wait_until_healthy(self, name: str) -> None:
        def look() -> bool:
            assert all(each.poll() is None for each in self.processes[name]), f"{name} has exited"
            return self.is_healthy(name)

        eventually(look, f"{name} is healthy")

    def published_url(self, name: str) -> str:
        [published] = SERVICES[name]["ports"]
        return f"http://127.0.0.1:{self._ports[published.rpartition(':')[2]]}"

    def environment(self, name: str) -> dict[str, str]:
        return {key: self._local(name, text) for key, text in SERVICES[name]["environment"].items()}

    def _await(self, name: str, condition: str) -> None:
        if condition == "service_healthy":
            self.wait_until_healthy(name)
        else:
            assert condition == "service_completed_successfully"
            assert [each.wait(PATIENCE) for each in self.processes[name]] == [0]

    def _start_postgres(self) -> None:
        """As the image does on a new volume: one user, its database, and its password required."""
        given = self.environment("postgres")
        assert given["POSTGRES_USER"] == "betaline", "the only user that the tests' server has"
        url = self.enter_context(self._postgres).new_database()
        with psycopg.connect(url, autocommit=True) as server:
            server.execute(
                sql.SQL("CREATE DATABASE {}").format(sql.Identifier(given["POSTGRES_DB"]))
            )
            server.execute(
                sql.SQL("ALTER USER betaline PASSWORD {}").format(given["POSTGRES_PASSWORD"])
            )
            [rules] = server.execute("SHOW hba_file").fetchone()
            Path(rules).write_text("host all all 127.0.0.1/32 scram-sha-256\n")
            server.execute("SELECT pg_reload_conf()")

    def _local(self, name: str, text: str) -> str:
        text = interpolate(text, self.settings).replace("0.0.0.0", "127.0.0.1")
        text = re.sub(rf"(?<=[@/])({'|'.join(SERVICES)})(?=:\d)", "127.0.0.1", text)
        text = re.sub(rf"\b({'|'.join(self._ports)})\b", lambda m: str(self._ports[m[0]]), text)
        if text.startswith("/tmp/"):  # Each container has its own.
            return str(self._folder / text.removeprefix("/tmp/"))
        for volume in SERVICES[name].get("volumes", []):
            source, target, *_ = interpolate(volume, self.settings).split(":")
            if text.startswith(target):
                home = ROOT if source.startswith(".") else self._folder
                return str(home / source) + text.removeprefix(target)
        return text

    def _place(self, name: str) -> dict:
        programs = [
            sysconfig.get_path("scripts"),
            servers.installed_postgres() or servers.packaged_postgres(),
            Path(servers.redis_server()).parent,
            os.defpath,
        ]
        # Of this machine's environment only what its numerical libraries may depend on.
        environment = {k: v for k, v in os.environ.items() if k.startswith(("OPENBLAS_", "LD_"))}
        environment |= {"PATH": os.pathsep.join(map(str, programs)), **self.environment(name)}
        return {"cwd": self._folder, "env": environment, "text": True, "stdin": subprocess.DEVNULL}
