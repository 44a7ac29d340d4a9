"""The drivers' tests write their studies with this, in a folder with spaces and accents."""

import json
import shutil
import sys
from itertools import count
from pathlib import Path
from threading import Event

import yaml

from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver

EXAMPLES = Path(__file__).parents[3] / "examples"


class Folder:
    def __init__(self, parent: Path) -> None:
        self.home = parent / "étude no 1"
        self.home.mkdir()
        self.file = self.home / "study.yaml"
        self._attempts = (parent / f"essai à {number}" for number in count())

    def write(self, name: str, text: str, encoding: str = "utf-8") -> None:
        (self.home / name).parent.mkdir(exist_ok=True)
        (self.home / name).write_bytes(text.encode(encoding))

    def program(self, name: str, source: str, options: str = "-S") -> str:
        self.write(name, f"#!{sys.executable} {options}\n{source}")
        (self.home / name).chmod(0o755)
        return name

    def study(self, model: dict, **keys) -> Path:
        study = {
            "name": "test",
            "variables": {"x": {"distribution": "normal", "mean": 2, "sd": 1}},
            "model": {"name": "m", **model},
            "failure": "g < 0",
        }
        self.file.write_text(json.dumps(study | keys, indent=1))
        return self.file

    def example(self, name: str, **model) -> Path:
        """Copy an example here, with other values for some keys of its model."""
        shutil.copytree(EXAMPLES / name, self.home, dirs_exist_ok=True)
        if model:
            study = yaml.safe_load(self.file.read_bytes())
            self.file.write_text(json.dumps(study | {"model": study["model"] | model}))
        return self.file

    def load(self, **model) -> Solver:
        return Solver.load(read_study(self.study(model) if model else self.file))

    def run(self, solver: Solver, cancel: Event | None = None, **inputs: float):
        self.attempt = next(self._attempts)
        values = {name: float(value) for name, value in (inputs or {"x": 2}).items()}
        return solver.run(values, self.attempt, cancel or Event())


def ending(report) -> str:
    return report.outcome or report.fault
