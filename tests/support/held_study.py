"""Holds a study on a real cluster in mid-run, so that a test can break a part of the cluster.

The model waits for as long as a file named `gate` exists. A test calls `begin`, kills or freezes
something, and calls `finish`, which checks that no result was lost or counted twice.
"""

import subprocess
from contextlib import ExitStack

import psutil
import pytest

from betaline import Client
from betaline_schema.api.results import Result
from betaline_schema.protocol import Unreachable
from tests.support.beam import PF, Beam
from tests.support.cluster import QuickCluster
from tests.support.servers import Postgres, Redis
from tests.support.shell import Shell
from tests.support.waiting import eventually

SHORT_LEASE = 6
"""Tests that wait for a lease to expire use these seconds, enough for a heartbeat under load."""

ENDLESS_LEASE = 86_400
"""With this lease none expires and no idle slot polls, so only Celery can bring a slot work."""

GATED = """\
if (HERE / "gate").exists() and (HERE / "ended").read_text().count("\\n") >= 2:
        (held := HERE / f"{os.getpid()}.held").touch()
        while held.exists() and (HERE / "gate").exists():
            time.sleep(0.05)
    with (HERE / "ended").open("a") as ended:
        print(strength, load, file=ended)"""
"""This code makes each call after the first two wait at the gate, and logs each call's end."""


class HeldStudy(ExitStack):
    """A held study runs on one server and two workers of one slot, which share a data folder."""

    def __init__(self, shell: Shell, postgres: Postgres) -> None:
        super().__init__()
        self.data = shell.folder / ".betaline"
        self.beam = Beam(shell.folder / "beam", GATED)
        (self.beam.folder / "ended").touch()
        self.redis = self.enter_context(Redis())
        self.cluster = QuickCluster(shell, postgres.new_database(), self.redis.url)
        self.database = self.enter_context(self.cluster.database())
        self.client = self.enter_context(self.cluster.client())

    def begin(self, lease: float, url: str | None = None) -> list[psutil.Process]:
        """Start everything, and return the two solvers once they are held in mid-study."""
        self.lease = lease
        self.server = self.serve()
        self.workers = [
            self.cluster.worker(self.beam.file, BETALINE_URL=url or self.cluster.url)
            for _ in range(2)
        ]
        eventually(lambda: len(self.client.workers()) == 2, "both workers have joined")
        self.close_gate()
        self.study = self.client.submit(self.beam.file).id
        return self.await_solvers(2)

    def serve(self, port: int | None = None) -> subprocess.Popen:
        return self.cluster.serve(port, BETALINE_LEASE_SECONDS=str(self.lease))

    def use(self, url: str) -> None:
        """Look at the study through another replica from now on."""
        self.client = self.enter_context(Client(url, self.cluster.user["BETALINE_TOKEN"]))

    def close_gate(self) -> None:
        (self.beam.folder / "gate").touch()

    def open_gate(self) -> None:
        (self.beam.folder / "gate").unlink(missing_ok=True)

    def await_solvers(self, count: int) -> list[psutil.Process]:
        """Wait until that many solvers are held at the gate, and return them."""

        def waiting() -> list[psutil.Process]:
            pids = {int(path.stem) for path in self.beam.folder.glob("*.held")}
            return [solver for solver in self.solvers() if solver.pid in pids]

        eventually(lambda: len(waiting()) == count, f"{count} solvers wait at the gate")
        return waiting()

    def release(self, *solvers: psutil.Process) -> None:
        """Let these solvers end, while the gate stays closed for the next ones."""
        for solver in solvers:
            (self.beam.folder / f"{solver.pid}.held").unlink()
        self.await_end(*solvers)

    def await_end(self, *solvers: psutil.Process) -> None:
        eventually(lambda: not {*solvers} & {*self.solvers()}, "the solvers have ended")

    def solvers(self) -> list[psutil.Process]:
        """Return the solver processes and their supervisors, even those whose worker has died."""
        model = str(self.beam.folder / "model.py")
        everyone = psutil.process_iter(["cmdline"])
        return [process for process in everyone if model in (process.info["cmdline"] or ())]

    def worker_of(self, solver: psutil.Process) -> subprocess.Popen:
        return next(each for each in self.workers if each.pid == solver.parent().ppid())

    def spooled(self) -> int:
        return len(list(self.data.glob("spool/*.json")))

    def result(self) -> Result | None:
        try:
            return self.client.result(self.study)
        except Unreachable:
            return None

    def evaluations(self):
        return self.client.evaluations(self.study)

    def endings(self) -> list[str]:
        """Return how each attempt stands: its outcome, its fault, "lost" or "running"."""
        attempts = (attempt for each in self.evaluations() for attempt in each.attempts)
        return [a.outcome or a.fault if a.state == "reported" else a.state for a in attempts]

    def finish(self, *, cut_short: int = 0, solved_twice: int = 0) -> None:
        """Let the study run to its end, check its pf, and `audit` it."""
        self.open_gate()
        eventually(lambda: (now := self.result()) and now.status != "running", "the study ends")
        result = self.result()
        assert result.status == "converged", result.message
        # Twice the accuracy, as timing makes every run different.
        assert result.pf == pytest.approx(PF, rel=0.1)
        self.audit(cut_short=cut_short, solved_twice=solved_twice)

    def audit(self, *, cut_short: int = 0, solved_twice: int = 0) -> None:
        """Compare the records with the model's own log, and check that nothing is left behind.

        The test expects `cut_short` calls that never ended, and `solved_twice` repeated ones.
        """
        eventually(lambda: not self.solvers(), "no solver process is left")
        eventually(lambda: "running" not in self.endings(), "every attempt has ended")
        eventually(lambda: not self.spooled(), "every report is delivered")
        eventually(lambda: not list(self.data.glob("runs/*/*")), "no attempt's folder is left")

        lines = (self.beam.folder / "ended").read_text().splitlines()
        ended = [tuple(map(float, line.split())) for line in lines]
        recorded = [
            (each.inputs["strength"], each.inputs["load"], each.outputs["margin"])
            for each in self.evaluations()
            if each.outcome == "ok"
        ]
        assert sorted(recorded) == sorted((s, load, s - load) for s, load in set(ended))
        assert len(ended) == len(recorded) + solved_twice
        assert len(self.beam.calls()) == len(ended) + cut_short

        result = self.result()
        counts = result.evaluations
        assert (counts.total, counts.ok) == (len(recorded), len(recorded))
        assert (counts.incompatible, counts.non_converged) == (0, 0)
        if result.status == "converged":
            assert self.client.history(self.study)[-1].evaluations == len(recorded)
