"""This is the driver of `type: calculix`, which runs `ccx` on a deck.

Neither the exit code nor the .dat file alone shows that a run was good, so the log is checked too.
An output is read from the .dat file at the end of its step, whose time is in the .sta file.
"""

import math
import re
from collections.abc import Iterator
from itertools import takewhile
from pathlib import Path
from threading import Event

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import StudyError, listing, quote, unknown
from betaline_schema.fingerprint import declared_files
from betaline_schema.models.calculix import CalculixModel, Printed
from betaline_schema.models.decks import Reading
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks import numbers, tables
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Found, Results
from betaline_worker.decks.rules import line_with
from betaline_worker.decks.templates import FIELD, Unwritable
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.process import Exit, find_program
from betaline_worker.reports import without_outputs

SOLVER_LOG = "spooles.out"

INCLUDED = (".inp", ".inc", ".msh")
"""Files with these suffixes are assumed to be included by the deck, and are checked like it."""

SAME_TIME = 1e-5
"""Times within this relative tolerance are equal, since the .sta file gives six digits."""

SAME_NUMBER = 1e-9
"""Cutting a number short is harmless if it changes by less than this share."""

_DIVERGED = r"\*ERROR.*(increment size smaller than minimum|too many cutbacks|seems to diverge)"
_OUT_OF_INCREMENTS = r"\*ERROR.*max\. # of increments reached"
"""Running out of increments does not show that no solution exists."""
_IGNORED_CARD = re.compile(r"Card image cannot be inter.*\n.*Card image:\n\s*(.*)")
_ERROR = re.compile(r"\*ERROR.*(\n {5,}\S.*)*")
_BLOCK = re.compile(r"^ *(\S.*?) *(?:\((.*)\))? *for set +(\S+) +and time +(\S+) *\n", re.M)
_INCREMENT = re.compile(r"^ +(\d+) +\d+ +\d+ +\d+ +(\S+)", re.M)
"""This matches a converged increment in the .sta file. The others have a U in the third column."""


class CalculixDriver(DeckDriver):
    def __init__(self, model: CalculixModel, home: Path) -> None:
        readings = {name: r for name, r in model.outputs.items() if isinstance(r, Reading)}
        super().__init__(model, home, readings)
        self._model, self._job = model, model.deck.removesuffix(".inp")
        self._program = find_program(model.program, home, ("program",))
        templates = {home / name for _, name in model.rendered()}
        for path in declared_files(model, home):
            if path.suffix.lower() in INCLUDED and path not in templates:
                for line, flaw in _long_numbers(decode_anyhow(path.read_bytes())):
                    raise StudyError.at((), flaw, file=path.name, line=line)

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        for deck in self.templates():
            for line, flaw in _long_numbers(deck.text(inputs)):
                raise Unwritable(f"{deck.file}:{line}: {flaw}")
        return super().run(inputs, folder, cancel)

    def command(self, inputs: Inputs) -> list[str]:
        return [self._program, "-i", self._job]

    def result_files(self) -> set[str]:
        return {f"{self._job}.dat", f"{self._job}.sta", SOLVER_LOG, *super().result_files()}

    def diagnose(self, end: Exit, files: Results) -> Report | None:
        log = files.text(None)
        if card := _IGNORED_CARD.search(log):
            reason = f"ccx does not know {quote(card[1].strip())}, and would go on without it"
            return without_outputs(Fault.CRASH, reason, end.log)
        collapse = line_with(_DIVERGED, log) or _singular(end, files)
        if message := collapse or line_with(_OUT_OF_INCREMENTS, log):
            steps = re.findall(r"^ STEP +(\d+)", log, re.M)
            step = int(steps[-1]) if steps else 0
            is_incompatible = collapse and step in self._model.incompatible_steps
            ending = Outcome.INCOMPATIBLE if is_incompatible else Outcome.NON_CONVERGED
            return without_outputs(ending, f"step {step}: {message}", end.log)
        if error := _ERROR.search(log):
            return without_outputs(Fault.CRASH, error[0], end.log)
        if end.code or "Job finished" not in log:
            return end.crash("" if end.code else "did not finish its job")
        return None

    def read(self, output: str, files: Results) -> Found:
        printed = self._model.outputs[output]
        if isinstance(printed, Reading):
            return super().read(output, files)
        file = f"{self._job}.dat"
        try:
            text = files.text(file)
            title, names, rows = _block(text, printed, self._end_time(printed.step, files))
            cells = tables.column(rows, _position(printed.column, names, rows), "point")
            value = numbers.taken([numbers.parse(cell) for _, cell in cells], printed.take)
        except Unreadable as problem:
            raise Unreadable(f"{file} {problem}") from None
        return Found(value, f"{file}: {title}")

    def _end_time(self, step: int | None, files: Results) -> float:
        """Return the total time at the end of a step, or of the last step if it is None."""
        times = [(int(n), float(t)) for n, t in _INCREMENT.findall(files.text(f"{self._job}.sta"))]
        ends = dict(times)
        if not ends or (step and step not in ends):
            raise Unreadable(f"has no step {step or 1} with increments")
        step = step or max(ends)
        for later, time in times:
            if later > step and math.isclose(time, ends[step], rel_tol=SAME_TIME):
                raise Unreadable(
                    f"gives the time {time:g} to both step {step} and step {later}; "
                    "make their lengths and increments more alike"
                )
        return ends[step]


def _long_numbers(deck: str) -> Iterator[tuple[int, str]]:
    """Yield the line and a message for each number that ccx would misread by cutting it short."""
    for number, line in enumerate(deck.split("\n"), start=1):
        if not line.lstrip().startswith("*") and len(line) > FIELD:
            for field in "".join(line.split()).split(","):
                is_long_number = len(field) > FIELD and re.fullmatch(numbers.NUMBER, field)
                if is_long_number and _is_misread(field):
                    yield number, f"ccx would read only {FIELD} characters of {field}; shorten it"


def _is_misread(field: str) -> bool:
    try:
        read, meant = numbers.parse(field[:FIELD]), numbers.parse(field)
    except Unreadable:
        return True
    return not math.isclose(read, meant, rel_tol=SAME_NUMBER)


def _singular(end: Exit, files: Results) -> str | None:
    """Return the line on a singular matrix. Plastic collapse shows only in `SOLVER_LOG`."""
    if end.code > 0 and files.has(SOLVER_LOG):
        return line_with("singular", files.text(SOLVER_LOG))
    return None


def _block(text: str, printed: Printed, time: float) -> tuple[str, list[str], str]:
    """Return the title, the component names and the rows of a .dat result at exactly this time."""
    titles = list(_BLOCK.finditer(text))
    ends = [*(title.start() for title in titles[1:]), len(text)]
    for title, end in reversed(list(zip(titles, ends, strict=False))):
        is_wanted = (title[1], title[3]) == (printed.result.lower(), printed.set.upper())
        if is_wanted and math.isclose(float(title[4]), time, rel_tol=SAME_TIME):
            names = [name.strip() for name in (title[2] or "").split(",")]
            rows = text[title.end() : end].strip("\n").partition("\n\n")[0]
            return " ".join(title[0].split()), names, rows
    there = listing(dict.fromkeys(f"{title[1]} of {title[3]}" for title in titles))
    raise Unreadable(
        f"has no {printed.result} of {printed.set} at time {time:g}; "
        + (f"at some time it has {there}" if there else "add *NODE PRINT or *EL PRINT")
    )


def _position(column: int | str, names: list[str], rows: str) -> int:
    """Return the position of a column in the rows, counted from 1.

    The names leave out the node's number, so they are matched from the last number in the row. The
    name of a local coordinate system may follow that, and may hold digits.
    """
    if isinstance(column, int):
        return column
    if column not in names:
        raise Unreadable(f"has an {unknown('column', column, names)}")
    words = rows.partition("\n")[0].split()
    cells = list(takewhile(re.compile(f"{numbers.NO_NUMBER}|{numbers.NUMBER}").fullmatch, words))
    return len(cells) - len(names) + names.index(column) + 1
