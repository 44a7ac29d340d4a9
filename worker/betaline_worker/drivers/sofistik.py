"""This is the driver of `type: sofistik`, which runs `sps` on a CADINP deck.

A run that finds no equilibrium only warns, so the messages in its .prt file decide how it ended.
The French words looked for there come from real output, and the English ones from reports of it.
The German errors and end line are translations that were never seen in output. A line that is not
recognised therefore never passes: it leaves the file without its end line, or counts as an error.
"""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from threading import Event

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import listing
from betaline_schema.fingerprint import declared_files
from betaline_schema.models.sofistik import SofistikModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Found, Results
from betaline_worker.decks.rules import Ending, line_with
from betaline_worker.drivers import steps
from betaline_worker.drivers.deck import DeckDriver
from betaline_worker.drivers.steps import Step
from betaline_worker.process import Exit, find_program
from betaline_worker.reports import without_outputs

_HARMLESS_KINDS = ("warning", "warnung", "avertissement", "information", "hinweis", "note")
_ERROR_KINDS = ("error", "fehler", "erreur")
_MESSAGE = re.compile(
    r"^ *\+{3,} *(?P<kind>[^\W\d]+)(?:[^\d\n]{1,12}(?P<number>\d+))?.*"
    r"(?:\n(?! *(?:\+{3}|\*{3}|$)).*){0,4}",
    re.M | re.I,
)
"""This matches a message in the .prt file, with up to four lines of text below it.

Real logs put five pluses before it, and the manual is reported to show four.
"""
_NO_CONVERGENCE = r"converg|konverg|diverg|equilibrium|gleichgewicht|équilibre"
_ERRORS = r"\b0*[1-9]\d* +(errors?|fehler|erreurs?) +(and|und|et)\b"
_ABORTED = (
    r"PROGRAM ABORTED|PROGRAMM ABGEBROCHEN|PROGRAMME INTERROMPU"
    r"|Process cancell?ed|Prozess abgebrochen|Processus interrompu"
)
_MODULE = re.compile(r"^ *\*{3} *(?P<event>\w+) *: *Programm?e? +(?P<name>\S+) *$", re.M | re.I)
"""This matches the line with which a module starts, and the one with which it stops."""
_STARTS = ("start", "début")
_END = r"\*\*\* *(End of Calculation|Fin du calcul|Ende der Berechnung|Berechnung beendet)"
_LICENCE = r"(licen[cs]e|lizenz|dongle|codemeter)"
_NO_LICENCE = (
    r"^(?!.*(commerc|kommerz)).*?"  # the banner of an educational licence
    rf"(\b(no(?!\.)|kein\w*|pas de|aucune?|invalid|missing)\b.{{0,30}}{_LICENCE}"
    rf"|{_LICENCE}.{{0,40}}\b(not|nicht|non|error|fehler|erreur|expired|expirée|abgelaufen)\b)"
)

_NUMBERED = re.compile(r"(?P<margin> *(?P<number>\d{1,9}))(?: +(?P<program>\+?PROG\b)?|$)", re.I)
_DEFINITION = re.compile(r"^[ \t]*#define[ \t]+(\w+)[ \t]*=.*\{\{", re.M | re.I)
_USE = re.compile(r"(?:\$\(|#(?:if|elseif|include)[ \t]+)(\w+)", re.I)

MAX_DECK_BYTES = 50_000_000
"""A larger file among the model's is taken for a database, and not searched for `$(NAME)`."""

_READ_BACK = Step("Look for the inputs in the listing", "Add --keep DIR, and read the .erg file.")


class _Listings(Results):
    """This gives the .erg and .lst files without their echo of the input, which holds no result."""

    def text(self, file: str | None) -> str:
        text = super().text(file)
        if not (file or "").lower().endswith((".erg", ".lst")):
            return text
        return "\n".join("" if is_echo else line for line, is_echo in _lines(text))


def _lines(text: str) -> Iterator[tuple[str, bool]]:
    """Yield each line of a listing, and whether it repeats a line of the input.

    A module numbers those in a column of their own, from 1 at its PROG line.
    """
    margin, following = 0, 0
    for line in text.split("\n"):
        is_echo = False
        if numbered := _NUMBERED.match(line):
            place = len(numbered["margin"]), int(numbered["number"])
            if is_echo := bool(numbered["program"]) or place == (margin, following):
                margin, following = place[0], place[1] + 1
        yield line, is_echo


class SofistikDriver(DeckDriver):
    brackets = True  # $(NAME) is replaced as text, before any arithmetic

    running = Step(
        "Run SOFiSTiK",
        "Add --keep DIR, and run the command there by hand. The program must be sps, since wps "
        "opens a window and waits. If the time ran out, look for a wait for a licence.",
    )
    judging = Step(
        "Read the .prt file",
        "Add --keep DIR, and calculate the deck that is there in SOFiSTiK itself. List any file "
        "that it includes under files. A warning that does no harm goes in harmless_warnings, and "
        "the last line of a .prt file in another language in end_line.",
    )
    reading = Step(
        "Read the outputs",
        "Print each value with TXA in a +PROG TEMPLATE, and read it from the .erg file. If the "
        "line is missing there, see that the load case and the node exist.",
    )

    def __init__(self, model: SofistikModel, home: Path) -> None:
        super().__init__(model, home, model.outputs)
        self._model, self._home, self._deck = model, home, PurePosixPath(model.deck)
        self._program = find_program(model.program, home, ("program",))

    def command(self, inputs: Inputs) -> list[str]:
        return [self._program, *self._model.arguments, self._model.deck]

    def result_files(self) -> set[str]:
        own = map(self._file, (".prt", ".erg", ".error_positions"))
        return {*own, *super().result_files()}

    def results(self, folder: Path) -> Results:
        return _Listings(folder)

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        report = super().run(inputs, folder, cancel)
        if report.outcome is Outcome.OK and steps.are_observed():
            steps.begin(_READ_BACK)
            self._note_echoes(inputs, Results(folder))
        return report

    def read(self, output: str, files: Results) -> Found:
        try:
            return super().read(output, files)
        except Unreadable as problem:
            if self._model.outputs[output].file != self._file(".lst"):
                raise
            raise Unreadable(f"{problem}; {self._use_erg()}") from None

    def model_warnings(self) -> Iterator[str]:
        texts = {
            path: decode_anyhow(path.read_bytes())
            for path in declared_files(self._model, self._home)
            if path.stat().st_size < MAX_DECK_BYTES
        }
        # A comment starts at a $ that no bracket follows.
        cadinp = re.sub(r"\$(?!\().*", "", "\n".join(texts.values()))
        filled = {self._home / name for _, name in self._model.rendered()}
        defined = _DEFINITION.findall("\n".join(texts[path] for path in texts if path in filled))
        used = {name.casefold() for name in _USE.findall(cadinp)}
        if unused := [name for name in defined if name.casefold() not in used]:
            yield (
                f"the deck defines {listing(unused)} but never uses that, so the input has no "
                f"effect; write $({unused[0]}) where the value stands"
            )
        reads_lst = any(each.file == self._file(".lst") for each in self._model.outputs.values())
        if reads_lst and len(re.findall(r"^[ \t]*\+?PROG\b", cadinp, re.M | re.I)) > 1:
            yield self._use_erg()

    def diagnose(self, end: Exit, files: Results) -> Report | None:
        prt = files.text(self._file(".prt")) if files.has(self._file(".prt")) else None
        _note_protocol(prt or "")
        ending = self._ending(prt or "", end.log, files)
        has_end_line = line_with(self._model.end_line or _END, prt or "", re.I)
        unfinished = _unfinished_modules(prt or "")
        if not ending and has_end_line and not unfinished and not end.code:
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
        problem = f"{self._file('.prt')} has no end line (see end_line)"
        if unfinished:
            problem = f"its module {unfinished[0]} did not finish"
        return Exit(code=end.code, log=log).crash("" if end.code else problem)

    def _ending(self, prt: str, console: str, files: Results) -> Ending | None:
        """Return the ending that the first serious message implies, or None if there is none.

        Later messages are only consequences of the first.
        """
        for message in _MESSAGE.finditer(prt):
            kind, number = message["kind"].casefold(), int(message["number"] or -1)
            if number in self._model.harmless_warnings and kind not in _ERROR_KINDS:
                continue
            if kind in _HARMLESS_KINDS:
                is_listed = number in self._model.non_converged_warnings
                if is_listed or re.search(_NO_CONVERGENCE, message[0], re.I):
                    return Outcome.NON_CONVERGED, message[0]
            elif message["number"] or kind in _ERROR_KINDS:
                return Fault.CRASH, message[0]
        if line := line_with(f"{_ERRORS}|{_ABORTED}", f"{prt}\n{console}", re.I):
            return Fault.CRASH, line
        positions = self._file(".error_positions")
        if files.has(positions) and (line := line_with(r'"isError": *true', files.text(positions))):
            return Fault.CRASH, f"{positions}: {line}"
        return None

    def _note_echoes(self, inputs: Inputs, files: Results) -> None:
        """Tell where the .erg file repeats each value that was filled in, as a sign that it took.

        A deck can switch that echo off, so a value that is not there fails nothing.
        """
        erg = self._file(".erg")
        try:
            lines = enumerate(_lines(files.text(erg)), 1)
        except Unreadable as problem:
            steps.note(f"Nothing can be read back: the solver {problem}")
            return
        echo = [(number, line.split()[1:]) for number, (line, is_echo) in lines if is_echo]
        for blank in (blank for template in self.templates() for blank in template.blanks):
            text = blank.write(blank.values(inputs)[0]).strip()
            alone = re.compile(rf"(?<![\d.]){re.escape(text)}(?![\d.])")
            places = (f"{erg}:{n}: {' '.join(w)}" for n, w in echo if any(map(alone.search, w)))
            absent = f"not in {erg}, so see that the deck uses it"
            steps.note(f"{blank} = {text}: {next(places, absent)}")

    def _use_erg(self) -> str:
        lst, erg = self._file(".lst"), self._file(".erg")
        return f"{lst} holds only what the last module prints; read {erg}, which holds all"

    def _file(self, suffix: str) -> str:
        return str(self._deck.with_suffix(suffix))


def _unfinished_modules(prt: str) -> list[str]:
    """Return the modules that started more often than they stopped."""
    running = Counter[str]()
    for line in _MODULE.finditer(prt):
        running[line["name"].casefold()] += 1 if line["event"].casefold() in _STARTS else -1
    return [name for name, count in running.items() if count > 0 and name != "calculation"]


def _note_protocol(prt: str) -> None:
    """Tell the version, the modules and each kind of message that the .prt file shows."""
    if not steps.are_observed():
        return
    if version := re.search(r"Version +(\S+)", prt):
        steps.note(f"SOFiSTiK {version[1]}")
    if started := [m["name"] for m in _MODULE.finditer(prt) if m["event"].casefold() in _STARTS]:
        steps.note(f"The modules are {listing(started)}")
    for message in {(m["kind"], m["number"]): m[0] for m in _MESSAGE.finditer(prt)}.values():
        steps.note(" ".join(message.split())[:200])
    steps.detail("\n".join(prt.splitlines()[-200:]))
