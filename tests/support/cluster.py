"""A cluster on loopback, set up with the commands that an operator would use."""

import subprocess

import httpx

import betaline
from tests.support.servers import free_port
from tests.support.shell import Shell
from tests.support.waiting import eventually


class Cluster:
    """Each process gets only the settings of its role. `user` are those of an engineer."""

    def __init__(self, shell: Shell, database_url: str, broker_url: str) -> None:
        self._shell = shell
        self._port = free_port()
        self.url = f"http://127.0.0.1:{self._port}"
        self._server = {"BETALINE_DATABASE_URL": database_url, "BETALINE_BROKER_URL": broker_url}
        shell.run("db", "upgrade", **self._server)
        self.user = self._access("engineer")
        self._worker = self._access("worker") | {"BETALINE_BROKER_URL": broker_url}

    def serve(self, **variables: str) -> subprocess.Popen:
        process = self._shell.start("serve", "--port", str(self._port), **self._server, **variables)

        def is_ready() -> bool:
            assert process.poll() is None, "the server has exited"
            try:
                return httpx.get(f"{self.url}/readyz").is_success
            except httpx.TransportError:
                return False

        eventually(is_ready, "the server is ready")
        return process

    def worker(self, *words: str) -> subprocess.Popen:
        return self._shell.start("worker", *words, **self._worker)

    def client(self) -> betaline.Client:
        return betaline.Client(self.url, self.user["BETALINE_TOKEN"])

    def _access(self, role: str) -> dict[str, str]:
        token = self._shell.run("token", "create", "--role", role, **self._server).stdout
        return {"BETALINE_URL": self.url, "BETALINE_TOKEN": token.removesuffix("\n")}
