"""Starts the cluster, each part of it with a clock and a disk of its own."""

import json
import os
import shutil
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from threading import Lock

import psutil

from benchmarks.chaos.proxy import Proxy
from betaline import Client
from betaline_schema.api.roles import Role
from betaline_services import tokens
from betaline_services.store import schema_version
from betaline_services.store.database import Database
from tests.support.rig import STUDY
from tests.support.servers import Postgres, Redis, free_port
from tests.support.shell import COMMAND
from tests.support.waiting import eventually

HERE = Path(__file__).parent

LEASE, TIMEOUT = 4, 5
"""Many faults outlast both of these, in seconds. A run takes 0.4 to 1.2 s."""

SLOTS = 3


class Machine:
    """A machine is what one part sees of its clock and of its disk, which is `disk`."""

    def __init__(self, folder: Path, name: str, disk: Path | None = None) -> None:
        self._state = folder / f"{name}.state"
        self._state.write_bytes(bytes(16))
        self.environment = {
            "LD_PRELOAD": str(folder / "shim.so"),
            "CHAOS_STATE": str(self._state),
            "CHAOS_DISK": str(disk or folder / name),
        }

    def set(self, *, ahead: int = 0, is_full: bool = False) -> None:
        with self._state.open("r+b") as file:
            file.write(struct.pack("qq", ahead, is_full))


@dataclass(kw_only=True)
class Part:
    """A part is a process that can be started again. A fault holds its `lock` while it lasts."""

    start: Callable[[], subprocess.Popen]
    machine: Machine | None = None
    process: subprocess.Popen | None = None
    lock: Lock = field(default_factory=Lock)

    def revive(self) -> bool:
        """Start the part unless it is running, and return whether that was needed."""
        if self.process and self.process.poll() is None:
            return False
        # PostgreSQL refuses to start while a killed process of its own is still there.
        with suppress(AssertionError):
            self.process = self.start()
        return True

    def tree(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            if self.process and self.process.poll() is None:
                return [root := psutil.Process(self.process.pid), *root.children(recursive=True)]
        return []


@dataclass(frozen=True, kw_only=True)
class Site:
    """A site is the running cluster. Its `database` and its `client` use no faulty link."""

    ledger: Path
    parts: dict[str, list[Part]]
    links: dict[str, Proxy]
    database: Database
    client: Client


@contextmanager
def site(workers: int, log: Path) -> Iterator[Site]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="betaline-")))
        folder.chmod(0o755)  # PostgreSQL may run under another account.
        shim = ["cc", "-shared", "-fPIC", "-O2", "-o", folder / "shim.so", HERE / "shim.c", "-ldl"]
        subprocess.run(shim, check=True)
        output = stack.enter_context(log.open("w"))
        postgres = Postgres()
        machine = Machine(folder, "database", postgres.folder)
        postgres.options = {"env": os.environ | machine.environment, "stderr": output}
        stack.enter_context(postgres)
        redis, url, ports = (
            stack.enter_context(Redis()),
            postgres.new_database(),
            [free_port(), free_port()],
        )
        links = {
            "api": Proxy(*ports),
            "database": Proxy(postgres.port),
            "broker": Proxy(redis.port),
        }
        front = Proxy(*ports)
        for each in (*links.values(), front):
            stack.callback(each.close)
        database = stack.enter_context(closing(Database(url)))
        schema_version.upgrade(database)
        with database.writing() as tx:
            secrets = {role: tokens.create(tx, role) for role in (Role.WORKER, Role.PUBLISHER)}

        broker = {"BETALINE_BROKER_URL": f"redis://127.0.0.1:{links['broker'].port}/0"}
        of_server = broker | {
            "BETALINE_DATABASE_URL": url.replace(
                f":{postgres.port}/", f":{links['database'].port}/"
            ),
            "BETALINE_LEASE_SECONDS": str(LEASE),
        }
        of_worker = broker | {
            "BETALINE_URL": f"http://127.0.0.1:{links['api'].port}",
            "BETALINE_TOKEN": secrets[Role.WORKER],
        }

        def command(name: str, settings: dict[str, str], *words: str) -> Part:
            own = Machine(folder, name)
            settings = (
                os.environ | settings | own.environment | {"BETALINE_DATA_DIR": str(folder / name)}
            )
            start = partial(subprocess.Popen, [*COMMAND, *words], env=settings, stderr=output)
            return Part(start=start, machine=own)

        working = ("worker", "--published", "--slots", str(SLOTS))
        parts = {
            "server": [command(f"server-{x}", of_server, "serve", "--port", str(x)) for x in ports],
            "worker": [command(f"worker-{n}-", of_worker, *working) for n in range(workers)],
            "database": [Part(start=postgres.start, machine=machine, process=postgres.process)],
            "broker": [Part(start=redis.start, process=redis.process)],
        }
        for part in (*parts["server"], *parts["worker"]):
            part.revive()
            stack.callback(_end, part)
        client = stack.enter_context(
            Client(f"http://127.0.0.1:{front.port}", secrets[Role.PUBLISHER])
        )
        eventually(lambda: _count_workers(client) == workers, "the workers have joined")
        client.publish(_study_file(folder / "model", folder / "ledger"))
        yield Site(
            ledger=folder / "ledger", parts=parts, links=links, database=database, client=client
        )


def _study_file(folder: Path, ledger: Path) -> Path:
    folder.mkdir()
    ledger.touch()
    shutil.copy(HERE / "solver.py", folder)
    model = {
        "name": "beam",
        "type": "command",
        "command": [sys.executable, "-S", "solver.py", str(ledger), "{{strength}}", "{{load}}"],
        "outputs": {"margin": {"file": "table.txt", "pattern": r"margin (\S+)", "take": "last"}},
        "rules": [{"file": "table.txt", "lacks": "converged", "ends": "non_converged"}],
        "timeout": TIMEOUT,
    }
    (folder / "study.json").write_text(json.dumps(STUDY | {"model": model}))
    return folder / "study.json"


def _count_workers(client: Client) -> int:
    with suppress(Exception):
        return len(client.workers())
    return 0


def _end(part: Part) -> None:
    if part.process:
        part.process.kill()
        part.process.wait()
