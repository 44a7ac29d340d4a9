"""This is the driver of `type: command`, which runs any program.

The program finds its inputs in `inputs.json`, and in any templates and arguments that name them.
Its outputs are read as the model's `outputs` say, or else from `outputs.json`.
"""

from pathlib import Path
from threading import Event

from betaline_schema.fingerprint import argument_files, declared_files
from betaline_schema.models.command import INPUTS, OUTPUTS, CommandModel
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.results import Results
from betaline_worker.decks.templates import Template
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.drivers.exchange import read_outputs, write_inputs
from betaline_worker.process import Exit, find_program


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
