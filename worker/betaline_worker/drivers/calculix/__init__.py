"""This is the driver of `type: calculix`, which runs `ccx` on a deck.

Neither the exit code nor the .dat file alone shows that a run was good, so the log is checked too.
To read an output, `cards` finds the steps in the deck, `dat` the results in the .dat file, `steps`
which step wrote which, and `outputs` the number that the study asks for.
"""

import re
from dataclasses import replace
from pathlib import Path
from threading import Event

from betaline_schema.errors import StudyError, quote
from betaline_schema.models.calculix import CalculixModel
from betaline_schema.models.decks import Reading
from betaline_schema.models.includes import passages
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Found, Results
from betaline_worker.decks.rules import line_with
from betaline_worker.decks.templates import Template, Unwritable
from betaline_worker.drivers.calculix import cards, dat, outputs, steps
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.process import Exit, find_program
from betaline_worker.reports import without_outputs

SOLVER_LOG = "spooles.out"

_BLANK = re.compile(r"^(?![ \t]*\*\*).*\{\{.*\}\}", re.M)
"""This matches a blank that is not in a comment."""

_DIVERGED = r"\*ERROR.*(increment size smaller than minimum|too many cutbacks|seems to diverge)"
_OUT_OF_INCREMENTS = r"\*ERROR.*max\. # of increments reached"
"""Running out of increments does not show that no solution exists."""
_IGNORED_CARD = re.compile(r"Card image cannot be inter.*\n.*Card image:\n\s*(.*)")
_ERROR = re.compile(r"\*ERROR.*(\n {5,}\S.*)*")
_CLOSING = re.compile(r"^_+\s+Total CalculiX Time.*\s+_+\s*\Z", re.M)
"""This is cut from the log, whose last line is quoted wherever a crash is shown."""


class CalculixDriver(DeckDriver):
    def __init__(self, model: CalculixModel, home: Path) -> None:
        readings = {name: r for name, r in model.outputs.items() if isinstance(r, Reading)}
        super().__init__(model, home, readings)
        self._model, self._job = model, model.deck.removesuffix(".inp")
        self._program = find_program(model.program, home, ("program",))
        self._home, self._checked = home, set[Path]()
        for passage in passages(model.deck, home):
            name = passage.path.relative_to(home).as_posix() if passage.is_copied else ""
            if name and name not in self._decks and _has_blank(passage.text):
                self._decks[name] = Template.read(home, name, ("deck",))
            if name not in self._decks:
                self._checked.add(passage.path)
                for line, flaw in cards.long_numbers(passage.text, passage.line):
                    raise StudyError.at((), flaw, file=name or str(passage.path), line=line)
        self._checked -= {home / name for name in self._decks}

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        texts = {name: deck.text(inputs) for name, deck in self._decks.items()}
        unchecked = [(name, 1, text) for name, text in texts.items()]
        # A blank in an *INCLUDE card may select a file that the constructor has not seen.
        known = self._checked | {self._home / name for name in texts}
        for passage in passages(self._model.deck, self._home, texts):
            if passage.path not in known:
                unchecked.append((passage.path.name, passage.line, passage.text))
        for name, first_line, text in unchecked:
            for line, flaw in cards.long_numbers(text, first_line):
                raise Unwritable(f"{name}:{line}: {flaw}")
        return super().run(inputs, folder, cancel)

    def command(self, inputs: Inputs) -> list[str]:
        return [self._program, "-i", self._job]

    def result_files(self) -> set[str]:
        return {f"{self._job}.dat", f"{self._job}.sta", SOLVER_LOG, *super().result_files()}

    def diagnose(self, end: Exit, files: Results) -> Report:
        log, end = files.text(None), replace(end, log=_CLOSING.sub("", end.log))
        if card := _IGNORED_CARD.search(log):
            reason = f"ccx does not know {quote(card[1].strip())}, and would go on without it"
            return without_outputs(Fault.CRASH, reason, end.log)
        collapse = line_with(_DIVERGED, log) or _singular(end, files)
        if message := collapse or line_with(_OUT_OF_INCREMENTS, log):
            step = max(steps.step_numbers(log), default=0)
            is_incompatible = collapse and step in self._model.incompatible_steps
            ending = Outcome.INCOMPATIBLE if is_incompatible else Outcome.NON_CONVERGED
            return without_outputs(ending, f"step {step}: {message}", end.log)
        if error := _ERROR.search(log):
            return without_outputs(Fault.CRASH, error[0], end.log)
        if end.code or "Job finished" not in log:
            return end.crash("" if end.code else "did not finish its job")
        try:
            return self._report(files, end.log)
        except Unreadable as problem:  # The end of a finished job's log would add nothing.
            return without_outputs(Fault.CRASH, f"ccx finished its job but {problem}", end.log)

    def read(self, output: str, files: Results) -> Found:
        printed = self._model.outputs[output]
        if isinstance(printed, Reading):
            return super().read(output, files)
        file = f"{self._job}.dat"
        text, log, sta = files.text(file), files.text(None), files.text(f"{self._job}.sta")
        deck = "\n".join(passage.text for passage in passages(self._model.deck, files.folder))
        try:
            solved = steps.solved_steps(cards.steps(deck), log, sta)
            found = outputs.read(printed, dat.entries(text), solved)
        except Unreadable as problem:
            raise Unreadable(f"{file} {problem}") from None
        return Found(found.value, f"{file}: {found.source}")


def _has_blank(text: str) -> bool:
    return "{{" in text and bool(_BLANK.search(text))


def _singular(end: Exit, files: Results) -> str | None:
    """Return the line on a singular matrix. Plastic collapse shows only in `SOLVER_LOG`."""
    if end.code > 0 and files.has(SOLVER_LOG):
        return line_with("singular", files.text(SOLVER_LOG))
    return None
