"""`type: command`: any program that reads `inputs.json` and writes `outputs.json`."""

import os
import shutil
from collections.abc import Mapping
from pathlib import Path
from sysconfig import get_path
from threading import Event

from betaline_schema.errors import StudyError, quote
from betaline_schema.fingerprint import argument_files, declared_files
from betaline_schema.models import INPUTS, OUTPUTS, CommandModel
from betaline_schema.protocol import Report
from betaline_worker.drivers.exchange import read_outputs, write_inputs
from betaline_worker.process import Exit, run_program


class CommandDriver:
    def __init__(self, model: CommandModel, home: Path) -> None:
        self._timeout = model.timeout
        self._command = list(model.command)
        # The command runs in the attempt's folder, where only the declared files have copies.
        copied = {path for path in declared_files(model, home) if path.is_relative_to(home)}
        for position, path in argument_files(model, home).items():
            if path not in copied:
                self._command[position] = str(path)
        self._command[0] = _program(model.command[0], home)

    def run(self, inputs: Mapping[str, float], folder: Path, cancel: Event) -> Report:
        write_inputs(inputs, folder / INPUTS)
        (folder / OUTPUTS).unlink(missing_ok=True)
        end = run_program(self._command, folder, self._timeout, cancel)
        return read_outputs(folder / OUTPUTS, end) if isinstance(end, Exit) else end


def _program(word: str, home: Path) -> str:
    """Look beside the study file, then on PATH, then in Betaline's own environment."""
    found = shutil.which(str(home / word))
    if not found and Path(word).name == word:
        found = shutil.which(word) or shutil.which(word, path=get_path("scripts"))
    if found:
        return str(Path(found).absolute())
    if os.path.isfile(home / word):  # noqa: PTH113
        problem = "is not executable; make it so, or put its interpreter first"
    else:
        problem = "is neither beside the study file nor on PATH; install it or give its full path"
    raise StudyError.at(("model", "command", 0), f"the program {quote(word)} {problem}")
