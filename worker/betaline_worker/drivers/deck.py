"""This module holds the base class of the drivers whose solvers read and write text files.

A deck is a solver's input file. The drivers of `command`, `calculix` and `sofistik` build on this.
"""

import math
import shlex
from abc import abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from threading import Event

from betaline_schema.errors import listing
from betaline_schema.mechanisms import MECHANISM
from betaline_schema.models.decks import DeckModel, Reading
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks import results, rules
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Found, Results
from betaline_worker.decks.templates import Template
from betaline_worker.drivers import steps
from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.drivers.steps import Step
from betaline_worker.process import Exit, run_program
from betaline_worker.reports import with_mechanism, with_outputs, without_mechanism, without_outputs


class DeckDriver(Driver):
    """A deck driver fills in templates, runs a program, and reads outputs from what it wrote.

    The study's `rules` are the first to decide how a run ended, and then `diagnose`. If neither
    finds anything wrong, the outputs are read.
    """

    brackets = False
    """If this is true, negative numbers are written within brackets."""

    tells_steps = True
    filling = Step(
        "Fill in the inputs", "Mend the blank that is named, or give it a format that is wider."
    )
    running = Step(
        "Run the program",
        "Add --keep DIR, and run the command there by hand. If the time ran out, see whether the "
        "program waits for a key, a click or a licence, or raise timeout.",
    )
    judging = Step(
        "Check how the run ended",
        "Add --keep DIR, and read the solver's own files there. If this ending has a meaning, "
        "such as a collapse or a missing licence, say so in rules.",
    )
    reading = Step(
        "Read the outputs",
        "Add --keep DIR, and compare the model's outputs with the files that the solver left.",
    )

    reads_files = True

    def __init__(self, model: DeckModel, home: Path, readings: Mapping[str, Reading]) -> None:
        results.check(readings)
        self._timeout, self._rules, self._readings = model.timeout, model.rules, readings
        self._texts = {name: reading for name, reading in readings.items() if reading.text}
        self._outputs = [name for name in model.output_names or [] if name not in self._texts]
        self._decks = {name: Template.read(home, name, place) for place, name in model.rendered()}

    @abstractmethod
    def command(self, inputs: Inputs) -> list[str]: ...

    @abstractmethod
    def diagnose(self, end: Exit, files: Results) -> Report | None:
        """Return the report of a run to which no rule applies, or None to read its outputs."""

    def result_files(self) -> set[str]:
        """Return the names of the files that are read after a run, and so are removed before it."""
        named = [each.file for each in self._readings.values()] + [r.file for r in self._rules]
        return {file for file in named if file}

    def results(self, folder: Path) -> Results:
        """Return the files that a run has left in this folder."""
        return Results(folder)

    def read(self, output: str, files: Results) -> Found:
        """Return one output of a finished run. Raises `Unreadable`."""
        return results.read(self._readings[output], files)

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        steps.begin(self.filling)
        for name in self.result_files():
            (folder / name).unlink(missing_ok=True)
        for name, deck in self._decks.items():
            (folder / name).write_bytes(deck.content(inputs, brackets=self.brackets))
        command = self.command(inputs)
        for line in self.preview(inputs).rendered if steps.are_observed() else ():
            steps.note(line)
        steps.begin(self.running)
        steps.note(shlex.join(command))
        end = run_program(command, folder, self._timeout, cancel)
        files = self.results(folder)
        if not isinstance(end, Exit):
            # The time may have gone in a wait for a licence, which a rule can tell from the log.
            with suppress(Unreadable):
                if end.outcome and (ending := rules.apply(self._rules, None, files)):
                    return without_outputs(*ending, end.log)
            return end
        if steps.are_observed():
            left = listing(sorted(each.name for each in folder.iterdir()))
            steps.note(f"It exited with code {end.code}, and the folder holds {left}")
        steps.begin(self.judging)
        try:
            if ending := rules.apply(self._rules, end.code, files):
                return without_outputs(*ending, end.log)
            return self.diagnose(end, files) or self._report(files, end.log)
        except Unreadable as problem:
            return end.crash(str(problem))

    def templates(self) -> list[Template]:
        return list(self._decks.values())

    def preview(self, inputs: Inputs) -> Preview:
        lines = (deck.filled_lines(inputs, brackets=self.brackets) for deck in self._decks.values())
        return Preview(command=self.command(inputs), rendered=[x for each in lines for x in each])

    def sources(self, folder: Path) -> dict[str, str]:
        files, sources = self.results(folder), {}
        for output in self._outputs:
            try:
                sources[output] = self.read(output, files).source
            except Unreadable as problem:
                sources[output] = f"not read: {problem}"
        return sources

    def _report(self, files: Results, log: str) -> Report:
        """Read every output. If one is not finite, the report says where it was found."""
        steps.begin(self.reading)
        found: dict[str, Found] = {}
        for output in self._outputs:
            try:
                found[output] = self.read(output, files)
            except Unreadable as problem:
                raise Unreadable(f"gave no {output}: {problem}") from None
            steps.note(f"{output}: {found[output].source}")
        report = with_outputs({output: each.value for output, each in found.items()}, log)
        if report.outcome is Outcome.OK:
            return self._named(report, files)
        source = next(each.source for each in found.values() if not math.isfinite(each.value))
        return without_outputs(Outcome.NON_CONVERGED, f"{report.reason}: {source}", log)

    def _named(self, report: Report, files: Results) -> Report:
        """Add the mechanism's name, if it is read as text. Without it, the outputs still count."""
        if MECHANISM not in self._texts:
            return report
        try:
            return with_mechanism(report, results.read_name(self._texts[MECHANISM], files))
        except Unreadable as problem:
            return without_mechanism(report, str(problem))
