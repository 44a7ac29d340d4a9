"""This is the driver of `type: command`, which runs any program.

The program finds its inputs in `inputs.json`, and in any templates and arguments that name them.
Its outputs are read as the model's `outputs` say, or else from `outputs.json`.
"""

import logging
import os
import re
import sys
from pathlib import Path
from threading import Event

from betaline_schema.errors import StudyError, quote
from betaline_schema.fingerprint import argument_files, declared_files, used_files
from betaline_schema.models.command import INPUTS, OUTPUTS, CommandModel
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker import windows
from betaline_worker.decks.results import Results
from betaline_worker.decks.templates import Template
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.drivers.exchange import read_outputs, write_inputs
from betaline_worker.process import Exit, find_program

logger = logging.getLogger(__name__)


class CommandDriver(DeckDriver):
    def __init__(self, model: CommandModel, home: Path) -> None:
        super().__init__(model, home, model.outputs or {})
        self._model = model
        words = list(model.command)
        # The command runs in the attempt's folder, where only the declared files have copies.
        copied = {path for path in declared_files(model, home) if path.is_relative_to(home)}
        copied |= {home / name for name in self.result_files()}
        for position, path in argument_files(model, home).items():
            if path not in copied:
                words[position] = str(path)
        words[0] = find_program(model.command[0], home, ("command", 0))
        self._words = [Template(word, ("command", at)) for at, word in enumerate(words)]
        if sys.platform == "win32":
            _check_for_windows(model, home, words)

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        write_inputs(inputs, folder / INPUTS)
        return super().run(inputs, folder, cancel)

    def command(self, inputs: Inputs) -> list[str]:
        return [word.text(inputs) for word in self._words]

    def diagnose(self, end: Exit, files: Results) -> Report | None:
        is_clean = end.code in self._model.exit_codes
        if not self._model.outputs:
            return read_outputs(files.folder / OUTPUTS, end, is_clean=is_clean)
        return None if is_clean else end.crash()

    def result_files(self) -> set[str]:
        return {OUTPUTS, *super().result_files()}

    def templates(self) -> list[Template]:
        return [*super().templates(), *(word for word in self._words if word.blanks)]


def _check_for_windows(model: CommandModel, home: Path, words: list[str]) -> None:
    """Refuse words that a batch file cannot take. Warn of a program that no fingerprint covers."""
    try:
        # A blank becomes a number, whatever its expression holds.
        windows.check_words([re.sub(r"\{\{.*?\}\}", "0", word) for word in words])
    except windows.Unstartable as problem:
        raise StudyError.at(("model", "command"), str(problem)) from None
    # A fingerprint is the same on every system, so it covers only the files that are named in full.
    word, program = model.command[0], Path(os.path.normpath(words[0]))
    is_beside = program.with_suffix("") == Path(os.path.normpath(home / word))
    if is_beside and program.is_relative_to(home) and program not in used_files(model, home):
        logger.warning(
            "A change to %s would not be noticed, and earlier evaluations would be reused; "
            "write %s in the model's command",
            program.name,
            quote(word + program.suffix),
        )
