"""Measures what one run of a Python model costs beyond the model itself.

The model returns at once. Betaline runs it through `Solver.run`, each time in a new folder that is
then removed, as a worker does. The peer is a call to a `ProcessPoolExecutor`, which has no folder,
log, time-out or check of the model's files. Runs go one by one, and the first is not counted.

The wall time is that of single runs. The CPU time is the mean over this process and all its
descendants, so that it counts the supervisor and the model's process too.
"""

import argparse
import json
import multiprocessing
import shutil
import statistics
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

import psutil

from betaline_schema.models import PythonModel
from betaline_worker.drivers import Solver

MODEL = "def evaluate(c, phi):\n    return {'g': c - phi}\n"

Run = Callable[[float], dict[str, float]]


def evaluate(c: float, phi: float) -> dict[str, float]:
    return {"g": c - phi}


@contextmanager
def betaline(keep_alive: bool) -> Iterator[Run]:
    with TemporaryDirectory() as scratch:
        home = Path(scratch)
        (home / "model.py").write_text(MODEL)
        model = PythonModel(
            name="overhead", function="model.py:evaluate", timeout=60, keep_alive=keep_alive
        )
        with closing(Solver(model, home)) as solver:

            def run(c: float) -> dict[str, float]:
                report = solver.run({"c": c, "phi": 1.0}, home / "attempt", Event())
                shutil.rmtree(home / "attempt")
                return report.outputs

            yield run


@contextmanager
def process_pool() -> Iterator[Run]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield lambda c: pool.submit(evaluate, c, 1.0).result()


def cpu_seconds() -> float:
    """Return the CPU time of this process and its descendants. Windows omits those that ended."""
    own = psutil.Process()
    return sum(sum(each.cpu_times()[:4]) for each in (own, *own.children(recursive=True)))


def measure(runner: AbstractContextManager[Run], count: int) -> dict[str, float]:
    """Return the times of one run in milliseconds."""
    with runner as run:
        run(0)
        walls, cpu = [], cpu_seconds()
        for c in range(count):
            start = time.perf_counter()
            outputs = run(c)
            walls.append(time.perf_counter() - start)
            assert outputs == {"g": c - 1}
        cpu = cpu_seconds() - cpu
    return {
        "runs": count,
        "median_wall_ms": round(1000 * statistics.median(walls), 2),
        "p95_wall_ms": round(1000 * statistics.quantiles(walls, n=20)[-1], 2),
        "cpu_ms": round(1000 * cpu / count, 2),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=2000, help="with a process that stays alive")
    parser.add_argument("--starts", type=int, default=40, help="runs with a new process each")
    arguments = parser.parse_args()
    cases = {
        "a new process for each run": (betaline(keep_alive=False), arguments.starts),
        "keep_alive": (betaline(keep_alive=True), arguments.runs),
        "ProcessPoolExecutor": (process_pool(), arguments.runs),
    }
    for name, (runner, count) in cases.items():
        print(json.dumps({"case": name, **measure(runner, count)}), flush=True)


if __name__ == "__main__":
    main()
