"""Writes a study whose answer is known, for the tests that run real processes.

Its model logs each call to a file, and can be made to wait in the middle of one.
The margin, strength - load, is normal with mean 5 and variance 1.5² + 1², so pf = Φ(-5 / √3.25).
"""

import json
import math
from pathlib import Path
from statistics import NormalDist

from tests.support.rig import STUDY

PF = NormalDist().cdf(-5 / math.sqrt(3.25))

MODEL = """\
import os, random, time
from pathlib import Path

import betaline

HERE = Path(__file__).parent


def evaluate(inputs):
    strength, load = inputs["strength"], inputs["load"]
    with (HERE / "calls").open("a") as calls:
        print(strength, load, os.getpid(), file=calls)
    hold = HERE / f"hold-{{len((HERE / 'calls').read_text().splitlines())}}"
    while hold.exists():
        time.sleep(0.05)
    noise = 0
    {extra}
    return {{"margin": strength - load + noise}}
"""


class Beam:
    """A beam is a folder with the study file, the model and the log of the model's calls.

    `extra` is a line of Python that the model runs before it returns, and `changes` are keys of
    the study.
    """

    def __init__(self, folder: Path, extra: str = "", **changes) -> None:
        folder.mkdir(exist_ok=True)
        self.folder = folder
        self.file = str(folder / "study.json")
        model = {"name": "beam", "type": "python", "function": "model.py:evaluate"}
        Path(self.file).write_text(json.dumps(STUDY | {"model": model} | changes))
        (folder / "model.py").write_text(MODEL.format(extra=extra))
        (folder / "calls").touch()

    def hold(self, call: int) -> Path:
        """Make that call of the model, counted from 1, wait while the returned file exists."""
        (path := self.folder / f"hold-{call}").touch()
        return path

    def calls(self) -> list[tuple[str, ...]]:
        return [tuple(line.split()[:2]) for line in self._lines()]

    def last_pid(self) -> int:
        return int(self._lines()[-1].split()[2])

    def _lines(self) -> list[str]:
        return (self.folder / "calls").read_text().splitlines()
