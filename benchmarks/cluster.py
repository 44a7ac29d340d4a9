"""Measures how busy a cluster keeps its slots, on a real PostgreSQL, Redis and `betaline serve`.

busy    One study on 16 slots of `betaline worker`, whose model sleeps. Slots are counted from the
        first start of a run to the last.
crowd   20 studies on 200 slots. The workers are real but for their solvers, which sleep on a
        thread. A study that ends is replaced, and a user asks for a status ten times a second.

A slot is busy for the solver's own time, as its worker measured it.
"""

import argparse
import json
import logging
import multiprocessing
import os
import random
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import count, cycle
from pathlib import Path
from threading import Event

import numpy as np
import psutil
from sqlalchemy import func, select

from benchmarks.problems import CASES
from betaline import Client
from betaline.server import step_processes
from betaline_schema.api.results import Status
from betaline_schema.models import FormulaModel
from betaline_schema.protocol import Assignment, Claim, Contents, Report, ServedModel
from betaline_services.runtime import steps
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database
from betaline_services.store.tables import AttemptRow, StudyRow
from betaline_worker import celery_app
from betaline_worker.coordinator_client import CoordinatorClient
from betaline_worker.drivers import Solver
from betaline_worker.drivers.formula import FormulaDriver
from betaline_worker.worker import Worker
from tests.support.cluster import QuickCluster
from tests.support.servers import Postgres, Redis
from tests.support.shell import Shell
from tests.support.waiting import eventually

WORKERS = 4

SPREAD = 0.25
"""Runs last the stated time, give or take this share of it."""

LOOK_SECONDS = 0.1

SLEEPER = """\
import random, time
from math import sqrt

def evaluate(inputs):
    time.sleep({seconds} * random.Random(repr(inputs)).uniform(1 - {spread}, 1 + {spread}))
    x = list(inputs.values())
    return {{"g": {margin}}}
"""

MARGINS = {
    "rare_10d": "4.75 - sum(x) / sqrt(10) + (x[0] - x[1]) ** 2 / 20",
    "four_branch_6": "min(3 + (x[0] - x[1]) ** 2 / 10 - abs(sum(x)) / sqrt(2),"
    " 6 / sqrt(2) - abs(x[0] - x[1]))",
}
"""These are in plain Python, as importing NumPy in each run would take the cores from the fits."""


@dataclass(frozen=True, kw_only=True)
class Site:
    """A site is a running server with its database, and a client of it."""

    folder: Path
    cluster: QuickCluster
    database: Database
    client: Client
    server: psutil.Process


@dataclass(frozen=True, kw_only=True)
class Observation:
    """An observation counts the running studies at one moment."""

    time: float
    declining: int
    """The learners of this many want no more points for now."""
    stepping: int
    """This many are in a learning step."""


@contextmanager
def site() -> Iterator[Site]:
    with (
        tempfile.TemporaryDirectory(prefix="betaline-") as folder,
        Postgres(durable=True) as postgres,
        Redis() as redis,
        Shell(Path(folder)) as shell,
    ):
        cluster = QuickCluster(shell, postgres.new_database(), redis.url)
        server = psutil.Process(cluster.serve().pid)
        with cluster.database() as database, cluster.client() as client:
            yield Site(
                folder=Path(folder),
                cluster=cluster,
                database=database,
                client=client,
                server=server,
            )


def look(database: Database) -> Observation:
    with database.reading() as tx:
        running = Snapshot(tx).studies.values()
        return Observation(
            time=tx.now.timestamp(),
            declining=sum(study.declined > 0 or study.ending for study in running),
            stepping=sum(steps.is_leased(tx, study) for study in running),
        )


def runs(database: Database) -> tuple[np.ndarray, np.ndarray]:
    """Return when each solver run began and ended. One that is still going ends now."""
    with database.reading() as tx:
        rows = tx.execute(select(AttemptRow.started_at, AttemptRow.seconds)).all()
    spans = [(at.timestamp(), seconds or (tx.now - at).total_seconds()) for at, seconds in rows]
    began, seconds = np.transpose(spans)
    return began, began + seconds


def utilisation(
    spans: tuple[np.ndarray, np.ndarray], slots: int, start: float, end: float
) -> float:
    began, ended = np.clip(spans, start, end)
    return float((ended - began).sum() / (slots * (end - start)))


def busy(case: str, slots: int, run_seconds: float, seed: int) -> dict[str, str]:
    with site() as at:
        source = SLEEPER.format(margin=MARGINS[case], seconds=run_seconds, spread=SPREAD)
        (at.folder / "model.py").write_text(source)
        model = {"name": "sleeper", "type": "python", "function": "model.py:evaluate"}
        study = CASES[case].study(seed).model_dump(mode="json", exclude_none=True)
        (file := at.folder / "study.json").write_text(json.dumps(study | {"model": model}))
        for part in _parts(slots):
            at.cluster.worker(str(file), "--slots", str(part))
        eventually(lambda: sum(each.slots for each in at.client.workers()) == slots)
        study_id, looks = at.client.submit(file).id, []
        while not (result := at.client.result(study_id)).is_settled:
            looks.append(look(at.database))
            time.sleep(LOOK_SECONDS)
        began, ended = spans = runs(at.database)

    start, end = began.min(), began.max()
    used = utilisation(spans, slots, start, end)
    times = np.clip([each.time for each in looks], start, end)
    declined = sum(
        (1 - utilisation(spans, slots, since, until)) * (until - since) / (end - start)
        for each, since, until in zip(looks, times, times[1:], strict=False)
        if each.declining and until > since
    )
    return {
        "study": f"{case}: {result.status} after {result.evaluations.total} evaluations",
        "error of pf": f"{(result.pf or 0) / CASES[case].pf - 1:+.1%}",
        "first start to last start": f"{end - start:.0f} s",
        "slots busy": f"{used:.1%}",
        "idle, as the learner awaits its confirmation": f"{declined:.1%}",
        "idle, for steps and dispatch": f"{1 - used - declined:.1%}",
        "slots busy up to the last end": f"{utilisation(spans, slots, start, ended.max()):.1%}",
    }


class SleepingSolver(Solver):
    """This solver sleeps on a thread, with no process, so that one machine can run hundreds."""

    def __init__(self, case: str, seconds: float) -> None:
        self.served = ServedModel(name="benchmark", fingerprint=case)
        self.contents, self.timeout = Contents(type="sleep"), None
        self.driver = FormulaDriver(FormulaModel(name="unused", outputs={"g": "0"}), Path())
        self._case, self._seconds = CASES[case], seconds

    def run(
        self, inputs: Mapping[str, float], folder: Path, cancel: Event, timeout: float | None = None
    ) -> Report:
        start = time.monotonic()
        outcome, outputs = self._case.solve(inputs)
        cancel.wait(self._seconds * random.Random(repr(inputs)).uniform(1 - SPREAD, 1 + SPREAD))
        return Report(outcome=outcome, outputs=outputs, seconds=time.monotonic() - start)

    def close(self) -> None:
        pass


class TimedClient(CoordinatorClient):
    """This client logs when each claim was made and how long it took."""

    def __init__(self, url: str, token: str, log: Path) -> None:
        super().__init__(url, token)
        self._log = log.open("a", buffering=1)

    def claim(self, claim: Claim) -> Assignment | None:
        start = time.time()
        assignment = super().claim(claim)
        self._log.write(f"{start} {time.time() - start}\n")
        return assignment


def simulated_worker(
    settings: dict[str, str], solver: tuple[str, float], slots: int, folder: Path
) -> None:
    logging.disable(logging.INFO)
    service = TimedClient(settings["BETALINE_URL"], settings["BETALINE_TOKEN"], folder / "claims")
    worker = Worker(service, [SleepingSolver(*solver)], slots, folder / str(os.getpid()))
    celery_app.serve(worker, settings["BETALINE_BROKER_URL"])


@contextmanager
def simulated_workers(at: Site, case: str, run_seconds: float, slots: int) -> Iterator[None]:
    spawn = multiprocessing.get_context("spawn").Process
    processes = [
        spawn(
            target=simulated_worker,
            args=(at.cluster.worker_settings, (case, run_seconds), part, at.folder),
        )
        for part in _parts(slots)
    ]
    for process in processes:
        process.start()
    try:
        eventually(lambda: sum(each.slots for each in at.client.workers()) == slots)
        yield
    finally:
        for process in processes:
            process.kill()
            process.join()


class Users:
    """These users keep a number of studies running, and ask for the status of each in rotation."""

    def __init__(self, at: Site, case: str, number: int, seed: int) -> None:
        self._at, self._case, self._seeds = at, CASES[case], count(seed)
        self._studies = [self._submit() for _ in range(number)]
        self._order = cycle(range(number))

    def ask(self) -> float:
        """Ask for the next study's status, and return the seconds that the request took."""
        index, start = next(self._order), time.perf_counter()
        result = self._at.client.result(self._studies[index])
        seconds = time.perf_counter() - start
        assert result.status is not Status.FAILED, result.message
        if result.is_settled:
            self._studies[index] = self._submit()
        return seconds

    def _submit(self) -> str:
        study = self._case.study(next(self._seeds))
        return self._at.client.submit(study.model_dump(mode="json", exclude_none=True)).id


def crowd(
    case: str, slots: int, number: int, run_seconds: float, seconds: float, seed: int
) -> dict[str, str]:
    with site() as at, simulated_workers(at, case, run_seconds, slots):
        users = Users(at, case, number, seed)
        time.sleep(min(2 * run_seconds, seconds / 3))  # the first points cost no fit
        looks, statuses, memory = [look(at.database)], [], np.zeros(2)
        before, steps_before = _cpu_seconds(at.server), _steps(at.database)
        psutil.cpu_percent()
        while looks[-1].time < looks[0].time + seconds:
            time.sleep(LOOK_SECONDS)
            statuses.append(users.ask())
            looks.append(look(at.database))
            if len(looks) % 10 == 2:
                memory = np.maximum(memory, _megabytes(at.server))
        machine = psutil.cpu_percent()
        serving, fitting = _cpu_seconds(at.server) - before
        made = _steps(at.database) - steps_before
        _, ended = spans = runs(at.database)
        asked, claims = np.loadtxt(at.folder / "claims", ndmin=2).T

    start, end = looks[0].time, looks[-1].time
    finished = max(int(((start < ended) & (ended < end)).sum()), 1)
    used = utilisation(spans, slots, start, end)
    processes = step_processes()
    pressures = {
        "the machine's cores in use": machine / 100,
        "step processes in use": float(np.mean([each.stepping for each in looks])) / processes,
        "the one core of `serve` in use": serving / (end - start),
        "studies awaiting their confirmation": float(np.mean([e.declining for e in looks]))
        / number,
    }
    return {
        "slots busy": f"{used:.1%}",
        "evaluations, steps": f"{finished}, {made} in {end - start:.0f} s",
        "claim": _percentiles(claims[asked > start]),
        "status": _percentiles(statuses),
        "memory of `serve`": f"{memory[0]:.0f} MB",
        f"memory of its {processes} step processes": f"{memory[1]:.0f} MB",
        "all CPU of `serve`, per evaluation": f"{1000 * serving / finished:.0f} ms",
        "CPU per step": f"{1000 * fitting / max(made, 1):.0f} ms",
        **{name: f"{share:.0%}" for name, share in pressures.items()},
        "nearest its limit": max(pressures, key=pressures.__getitem__),
    }


def _parts(slots: int) -> list[int]:
    return [len(part) for part in np.array_split(range(slots), min(WORKERS, slots))]


def _steps(database: Database) -> int:
    with database.reading() as tx:
        return tx.scalar(select(func.sum(StudyRow.steps))) or 0


def _cpu_seconds(server: psutil.Process) -> np.ndarray:
    """Return the CPU seconds of the server itself, and those of its step processes."""
    children = sum(sum(child.cpu_times()[:2]) for child in server.children())
    return np.array([sum(server.cpu_times()[:2]), children])


def _megabytes(server: psutil.Process) -> np.ndarray:
    children = sum(child.memory_info().rss for child in server.children())
    return np.array([server.memory_info().rss, children]) / 1e6


def _percentiles(seconds: Sequence[float] | np.ndarray) -> str:
    median, tail = 1000 * np.percentile(seconds, [50, 99])
    return f"median {median:.0f} ms, 99th percentile {tail:.0f} ms, of {len(seconds)}"


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scenario", choices=["busy", "crowd"])
    parser.add_argument("--case", choices=MARGINS, default="rare_10d")
    parser.add_argument("--slots", type=int, help="default: 16 for busy, 200 for crowd")
    parser.add_argument("--studies", type=int, default=20, help="of crowd")
    parser.add_argument("--run-seconds", type=float, default=8)
    parser.add_argument("--seconds", type=float, default=90, help="for which crowd is measured")
    parser.add_argument("--seed", type=int, default=1)
    given = parser.parse_args()
    load = psutil.getloadavg()[0]
    if given.scenario == "busy":
        figures = busy(given.case, given.slots or 16, given.run_seconds, given.seed)
    else:
        figures = crowd(
            given.case,
            given.slots or 200,
            given.studies,
            given.run_seconds,
            given.seconds,
            given.seed,
        )
    figures["load before, after"] = (
        f"{load:.1f}, {psutil.getloadavg()[0]:.1f} on {os.cpu_count()} cores"
    )
    for name, figure in figures.items():
        print(f"| {name:42} | {figure} |")


if __name__ == "__main__":
    main()
