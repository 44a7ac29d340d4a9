"""Starts servers and workers on loopback, with the commands that an operator would use."""

import subprocess
from contextlib import closing

import httpx

import betaline
from betaline_schema.api.roles import Role
from betaline_services import tokens
from betaline_services.store import schema_version
from betaline_services.store.database import Database
from tests.support.servers import free_port
from tests.support.shell import Shell
from tests.support.waiting import eventually


class Cluster:
    """A cluster has its tables and tokens, and starts processes on request.

    Each process gets only the environment variables of its role. `user` holds those of an
    engineer, and `worker_settings` those of a worker.
    """

    def __init__(self, shell: Shell, database_url: str, broker_url: str) -> None:
        self._shell = shell
        self._port = free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        self._server = {"BETALINE_DATABASE_URL": database_url, "BETALINE_BROKER_URL": broker_url}
        self._upgrade()
        self.user = self.access("engineer")
        self.worker_settings = self.access("worker") | {"BETALINE_BROKER_URL": broker_url}

    def serve(self, port: int | None = None, **variables: str) -> subprocess.Popen:
        """Start a server and wait until it is ready. A second one needs a `port` of its own."""
        port = port or self._port
        process = self._shell.start("serve", "--port", str(port), **self._server | variables)
        self.await_ready(port, process)
        return process

    def await_ready(self, port: int | None = None, server: subprocess.Popen | None = None) -> None:
        def is_ready() -> bool:
            assert not server or server.poll() is None, "the server has exited"
            try:
                return httpx.get(f"http://127.0.0.1:{port or self._port}/readyz").is_success
            except httpx.TransportError:
                return False

        eventually(is_ready, "the server is ready")

    def worker(self, *words: str, **variables: str) -> subprocess.Popen:
        return self._shell.start("worker", *words, **self.worker_settings | variables)

    def client(self, role: str | None = None) -> betaline.Client:
        settings = self.access(role) if role else self.user
        return betaline.Client(self.url, settings["BETALINE_TOKEN"])

    def access(self, role: str, user: str | None = None) -> dict[str, str]:
        """Return the environment variables of someone with a new token."""
        return {"BETALINE_URL": self.url, "BETALINE_TOKEN": self._token(role, user)}

    def _upgrade(self) -> None:
        self._shell.run("db", "upgrade", **self._server)

    def _token(self, role: str, user: str | None) -> str:
        whose = ["--user", user] if user else []
        created = self._shell.run("token", "create", "--role", role, *whose, **self._server)
        return created.stdout.removesuffix("\n")


class QuickCluster(Cluster):
    """This cluster makes its tables and tokens in process, which saves three starts of Python."""

    def database(self) -> closing[Database]:
        return closing(Database(self._server["BETALINE_DATABASE_URL"]))

    def _upgrade(self) -> None:
        with self.database() as database:
            schema_version.upgrade(database)

    def _token(self, role: str, user: str | None) -> str:
        with self.database() as database, database.writing() as tx:
            return tokens.create(tx, Role(role), user=user)
