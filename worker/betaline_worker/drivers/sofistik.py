"""`type: sofistik`: `sps` on a CADINP deck. A run that finds no equilibrium only warns.

The words looked for in the .prt file are from genuine French output, from reports of the English,
and for the German errors and end line from the language alone. A line that is not recognised
therefore never passes: it leaves the file without its end, or counts as an error.
"""

import re
from collections.abc import Mapping
from pathlib import Path, PurePosixPath

from betaline_schema.models import SofistikModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Value
from betaline_worker.decks.results import Results
from betaline_worker.decks.rules import Verdict, line_with
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.process import Exit, find_program
from betaline_worker.reports import without_outputs

_MESSAGE = re.compile(
    r"^ *\+{5} *(?P<kind>[^\W\d]+)[^\d\n]{1,12}(?P<number>\d+).*"
    r"(?:\n(?! *(?:\+{5}|$)).*){0,4}",
    re.M | re.I,
)
"""With the lines of text below it."""
_HARMLESS_KINDS = ("warning", "warnung", "avertissement", "information", "hinweis", "note")
_ERROR_KINDS = ("error", "fehler", "erreur")
_UNSETTLED = r"converg|konverg|diverg|equilibrium|gleichgewicht|équilibre"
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

    def command(self, inputs: Mapping[str, Value]) -> list[str]:
        return [self._program, *self._model.arguments, self._model.deck]

    def written(self) -> set[str]:
        return {self._file(".prt"), self._file(".error_positions"), *super().written()}

    def judge(self, end: Exit, files: Results) -> Report | None:
        protocol = files.text(self._file(".prt")) if files.has(self._file(".prt")) else None
        verdict = self._verdict(protocol or "", files)
        is_whole = line_with(self._model.end_line or _END, protocol or "", re.I)
        if not verdict and is_whole and not end.code:
            return None
        log = f"{end.log}\n{protocol or ''}".strip()
        if verdict and verdict[0] is Outcome.NON_CONVERGED:
            return without_outputs(*verdict, log)
        if licence := line_with(_NO_LICENCE, log, re.I):
            return without_outputs(Fault.OUTAGE, licence, log)
        if verdict:
            return without_outputs(*verdict, log)
        if protocol is None:
            return end.crash(f"wrote no {self._file('.prt')}")
        finding = "" if end.code else f"{self._file('.prt')} has no end line (see end_line)"
        return Exit(code=end.code, log=log).crash(finding)

    def _verdict(self, protocol: str, files: Results) -> Verdict | None:
        """By the first message that matters, since what follows it is its consequence."""
        for message in _MESSAGE.finditer(protocol):
            kind, number = message["kind"].casefold(), int(message["number"])
            if number in self._model.harmless_warnings and kind not in _ERROR_KINDS:
                continue
            if kind not in _HARMLESS_KINDS:
                return Fault.CRASH, message[0]
            is_listed = number in self._model.non_converged_warnings
            if is_listed or re.search(_UNSETTLED, message[0], re.I):
                return Outcome.NON_CONVERGED, message[0]
        if line := line_with(f"{_ERRORS}|{_ABORTED}", protocol, re.I):
            return Fault.CRASH, line
        positions = self._file(".error_positions")
        if files.has(positions) and (line := line_with(r'"isError": *true', files.text(positions))):
            return Fault.CRASH, f"{positions}: {line}"
        return None

    def _file(self, suffix: str) -> str:
        return str(self._deck.with_suffix(suffix))
