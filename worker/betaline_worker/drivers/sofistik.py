"""This is the driver of `type: sofistik`, which runs `sps` on a CADINP deck.

A run that finds no equilibrium only warns, so the messages in its .prt file decide how it ended.
The French words looked for there come from real output, and the English ones from reports of it.
The German errors and end line are translations that were never seen in output. A line that is not
recognised therefore never passes: it leaves the file without its end line, or counts as an error.
"""

import re
from pathlib import Path, PurePosixPath

from betaline_schema.models.sofistik import SofistikModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.results import Results
from betaline_worker.decks.rules import Ending, line_with
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.process import Exit, find_program
from betaline_worker.reports import without_outputs

_MESSAGE = re.compile(
    r"^ *\+{5} *(?P<kind>[^\W\d]+)[^\d\n]{1,12}(?P<number>\d+).*"
    r"(?:\n(?! *(?:\+{5}|$)).*){0,4}",
    re.M | re.I,
)
"""This matches a numbered message in the .prt file, with up to four lines of text below it."""
_HARMLESS_KINDS = ("warning", "warnung", "avertissement", "information", "hinweis", "note")
_ERROR_KINDS = ("error", "fehler", "erreur")
_NO_CONVERGENCE = r"converg|konverg|diverg|equilibrium|gleichgewicht|équilibre"
_ERRORS = r"\b0*[1-9]\d* +(errors?|fehler|erreurs?) +(and|und|et)\b"
_ABORTED = r"PROGRAM ABORTED|PROGRAMM ABGEBROCHEN|PROGRAMME INTERROMPU"
_END = r"\*\*\* *(End of Calculation|Fin du calcul|Ende der Berechnung|Berechnung beendet)"
_LICENCE = r"(licen[cs]e|lizenz|dongle|codemeter)"
_NO_LICENCE = (
    r"^(?!.*(commerc|kommerz)).*?"  # the banner of an educational licence
    rf"(\b(no(?!\.)|kein\w*|pas de|aucune?|invalid|missing)\b.{{0,30}}{_LICENCE}"
    rf"|{_LICENCE}.{{0,40}}\b(not|nicht|non|error|fehler|erreur|expired|expirée|abgelaufen)\b)"
)


class SofistikDriver(DeckDriver):
    brackets = True  # $(NAME) is replaced as text, before any arithmetic

    def __init__(self, model: SofistikModel, home: Path) -> None:
        super().__init__(model, home, model.outputs)
        self._model, self._deck = model, PurePosixPath(model.deck)
        self._program = find_program(model.program, home, ("program",))

    def command(self, inputs: Inputs) -> list[str]:
        return [self._program, *self._model.arguments, self._model.deck]

    def result_files(self) -> set[str]:
        return {self._file(".prt"), self._file(".error_positions"), *super().result_files()}

    def diagnose(self, end: Exit, files: Results) -> Report | None:
        prt = files.text(self._file(".prt")) if files.has(self._file(".prt")) else None
        ending = self._ending(prt or "", files)
        has_end_line = line_with(self._model.end_line or _END, prt or "", re.I)
        if not ending and has_end_line and not end.code:
            return None
        log = f"{end.log}\n{prt or ''}".strip()
        if ending and ending[0] is Outcome.NON_CONVERGED:
            return without_outputs(*ending, log)
        if licence := line_with(_NO_LICENCE, log, re.I):
            return without_outputs(Fault.OUTAGE, licence, log)
        if ending:
            return without_outputs(*ending, log)
        if prt is None:
            return end.crash(f"wrote no {self._file('.prt')}")
        problem = "" if end.code else f"{self._file('.prt')} has no end line (see end_line)"
        return Exit(code=end.code, log=log).crash(problem)

    def _ending(self, prt: str, files: Results) -> Ending | None:
        """Return the ending that the first serious message implies, or None if there is none.

        Later messages are only consequences of the first.
        """
        for message in _MESSAGE.finditer(prt):
            kind, number = message["kind"].casefold(), int(message["number"])
            if number in self._model.harmless_warnings and kind not in _ERROR_KINDS:
                continue
            if kind not in _HARMLESS_KINDS:
                return Fault.CRASH, message[0]
            is_listed = number in self._model.non_converged_warnings
            if is_listed or re.search(_NO_CONVERGENCE, message[0], re.I):
                return Outcome.NON_CONVERGED, message[0]
        if line := line_with(f"{_ERRORS}|{_ABORTED}", prt, re.I):
            return Fault.CRASH, line
        positions = self._file(".error_positions")
        if files.has(positions) and (line := line_with(r'"isError": *true', files.text(positions))):
            return Fault.CRASH, f"{positions}: {line}"
        return None

    def _file(self, suffix: str) -> str:
        return str(self._deck.with_suffix(suffix))
