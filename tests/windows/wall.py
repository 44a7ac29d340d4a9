"""Writes a study around `solver.py`, in a folder whose name has spaces, accents and Greek.

The margin is that of `tests.support.beam`. It is linear, so FORM gives its pf exactly.
"""

import json
import shutil
import sys
from pathlib import Path

from tests.support.rig import STUDY
from tests.support.waiting import eventually
from tests.windows import solver

NAME = "Mur de soutènement φ"


class Wall:
    def __init__(self, parent: Path, **model) -> None:
        self.home = parent / "R&D (été) φ"
        self.home.mkdir(parents=True)
        shutil.copy(solver.__file__, self.home / "solveur à φ.py")
        (self.home / "calls").touch()
        program = [sys.executable, "-S", "solveur à φ.py", str(self.home)]
        model = {
            "name": "wall",
            "type": "command",
            "command": [*program, "{{ strength }}", "{{ load }}"],
            "outputs": {"margin": "sécurité φ"},
        } | model
        study = STUDY | {"name": NAME, "model": model, "method": "form"}
        self.file = str(self.home / "étude.json")
        Path(self.file).write_text(json.dumps(study, ensure_ascii=False), encoding="utf-8")

    def variant(self, mean_load: float) -> Path:
        """Write another study of the same model, which shares no point with the first."""
        study = json.loads(Path(self.file).read_bytes())
        study["variables"]["load"]["mean"] = mean_load
        (file := self.home / "variante.json").write_text(json.dumps(study))
        return file

    def calls(self) -> list[str]:
        return (self.home / "calls").read_text().splitlines()

    def hold(self, call: int | None = None) -> Path:
        """Make that call, counted from 1, or all calls wait while the returned file exists."""
        (path := self.home / (f"hold-{call}" if call else "hold")).touch()
        return path

    def has_started(self, call: int) -> bool:
        return (self.home / f"{call}-grandchild.started").exists()

    def wait_for(self, call: int) -> None:
        eventually(lambda: self.has_started(call), f"call {call} has a grandchild")

    def alive(self) -> list[str]:
        """Return the processes that still run, such as `3-child` for the child of call 3."""
        return sorted(mark.stem for mark in self.home.glob("*.started") if _is_locked(mark))


def _is_locked(mark: Path) -> bool:
    with mark.with_suffix(".lock").open("ab") as file:
        try:
            solver.lock(file)
        except OSError:
            return True
    return False
