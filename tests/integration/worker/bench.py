"""The worker's tests share these models on disk, and a coordinator that can be told to fail."""

import json
import sys
import textwrap
from pathlib import Path
from threading import Lock

import psutil

from betaline_schema.protocol import Assignment, Orders, Unreachable, Welcome
from betaline_schema.refusals import NotFound
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver

GATED = """
    import os, pathlib, time

    def evaluate(inputs):
        home = pathlib.Path(__file__).parent
        (home / f"{os.getpid()}.pid").touch()
        while not (home / "gate").exists():
            time.sleep(0.01)
        return {"g": 2 * inputs["x"]}
"""
"""This model writes its pid into its folder, and runs until a file `gate` appears there."""


def write_study(folder: Path, source: str = "", **model) -> Path:
    """Write a study with `source` as its Python model, unless `model` gives another type."""
    folder.mkdir(exist_ok=True)
    (folder / "model.py").write_text(textwrap.dedent(source), encoding="utf-8")
    if "type" not in model:
        model |= {"type": "python", "function": "model.py:evaluate"}
    study = {
        "name": "test",
        "variables": {"x": {"distribution": "normal", "mean": 0, "sd": 1}},
        "model": {"name": "m", **model},
        "failure": "g < 0",
    }
    (folder / "study.json").write_text(json.dumps(study, indent=1))
    return folder / "study.json"


def load(folder: Path, source: str = "", **model) -> Solver:
    return Solver.load(read_study(write_study(folder, source, **model)))


def load_command(folder: Path, source: str, *arguments: str, **model) -> Solver:
    command = [sys.executable, "model.py", *arguments]
    return load(folder, source, type="command", command=command, **model)


def pids(folder: Path) -> list[int]:
    return [int(path.stem) for path in folder.glob("*.pid")]


def alive(folder: Path) -> list[int]:
    def runs(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return list(filter(runs, pids(folder)))


class ScriptedService:
    """This `WorkerService` hands out `waiting` and records calls. Evaluation "3" has x = 3."""

    lease = 0.2

    def __init__(self, model, *waiting: str) -> None:
        self.model, self.waiting = model, list(waiting)
        self.presences, self.claims, self.beats = [], [], []
        self.granted, self.reports, self.files = {}, {}, {}
        self.down = self.cancel = False
        self.lost_replies = self.missed_calls = self.missed_claims = 0
        self.refusal = None
        self._lock = Lock()

    def announce(self, presence):
        self._answer()
        self.presences.append(presence)
        return Welcome(lease_seconds=self.lease)

    def claim(self, claim):
        if self.down:
            self.missed_claims += 1
            self.missed_calls += 1
            raise Unreachable("down")
        with self._lock:
            self.claims.append(claim)
            if claim.attempt not in self.granted:
                evaluation = next((e for e in self.waiting if claim.evaluation in (None, e)), None)
                if evaluation is None:
                    return None
                self.waiting.remove(evaluation)
                self.granted[claim.attempt] = evaluation
            if self.lost_replies:
                self.lost_replies -= 1
                raise Unreachable("the reply was lost")
        return Assignment(
            attempt=claim.attempt,
            evaluation=self.granted[claim.attempt],
            model=self.model,
            inputs={"x": float(self.granted[claim.attempt])},
            lease_seconds=self.lease,
        )

    def heartbeat(self, attempt):
        self._answer()
        self.beats.append(attempt)
        return Orders(cancel=self.cancel)

    def report(self, attempt, report):
        self._answer()
        if self.refusal:
            raise self.refusal
        if attempt not in self.granted:
            raise NotFound(f"there is no attempt {attempt}")
        self.reports[self.granted[attempt]] = report

    def send_file(self, attempt, name, size, content):
        self._answer()
        self.files[self.granted[attempt], name] = size, content

    def _answer(self):
        if self.down:
            self.missed_calls += 1
            raise Unreachable("down")
