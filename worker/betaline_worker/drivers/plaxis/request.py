"""This module defines what `PlaxisDriver` asks of a session, and makes it from a point's inputs."""

import re
from collections.abc import Iterator

from betaline_schema.errors import Place, StudyError, quote
from betaline_schema.models.plaxis import TEXT_HINT, PlaxisCommand, PlaxisModel, PlaxisText
from betaline_schema.record import Inputs, Record
from betaline_worker.decks.templates import Template, Unwritable
from betaline_worker.drivers.plaxis.command_line import Assignment, Value, effects

_SWITCHES = {"true": True, "false": False}


class Command(Record):
    """This is a line for PLAXIS's command line, with its blanks filled in."""

    line: str
    has_inputs: bool
    expect: list[Assignment] | None
    """If this is None, the line itself says what to read back."""


class Request(Record):
    model: PlaxisModel
    properties: list[tuple[str, str, Value]]
    """Each is a material, one of its properties, and the value."""
    geometry: list[Command]
    commands: list[Command]
    trace: bool
    """If this is true, the session records every request to PLAXIS and every reply."""


class _Formula(Template):
    """A formula that is one unknown word may be meant as a text, so its error says how."""

    def error_at(self, line: int, message: str) -> StudyError:
        is_a_word = self.blanks and self.blanks[0].expression.text.isalpha()
        return super().error_at(line, f"{message}; {TEXT_HINT}" if is_a_word else message)


class _Value:
    """This is a value as the study gives it: a formula, a switch or a text."""

    def __init__(self, given: str | PlaxisText, place: Place) -> None:
        self._given = given
        is_formula = isinstance(given, str) and given.casefold() not in _SWITCHES
        self.templates = [_Formula.of_formula(str(given), place)] if is_formula else []

    def at(self, inputs: Inputs) -> Value:
        if isinstance(self._given, PlaxisText):
            return self._given.text
        if not self.templates and self._given not in inputs:  # A variable may be called `true`.
            return _SWITCHES[self._given.casefold()]
        formula = self.templates[0] if self.templates else Template.of_formula(self._given, ())
        value, *more = formula.values(inputs)
        if more:
            raise Unwritable(f"a property takes one value, as in {self._given}[0]")
        return value


class _Command:
    """This is a command as the study gives it."""

    def __init__(self, given: str | PlaxisCommand, place: Place) -> None:
        self.place, self._expect = place, None
        self.text = given if isinstance(given, str) else given.run
        self._line = Template(self.text, place)
        self.templates = [self._line]
        if isinstance(given, PlaxisCommand):
            self._expect = {k: _Value(v, (*place, "expect", k)) for k, v in given.expect.items()}
            self.templates += [each for value in self._expect.values() for each in value.templates]

    @property
    def is_unchecked(self) -> bool:
        """Return whether it holds inputs, and neither its line nor the study says what to read."""
        is_known = self._expect is not None or effects(re.sub(r"\{\{.*?\}\}", "0", self.text))
        return bool(self._line.blanks) and not is_known

    def at(self, inputs: Inputs) -> Command:
        expect = []
        for key, value in (self._expect or {}).items():
            path, _, phase = key.strip().partition(" ")
            expect.append(Assignment(path, phase.strip() or None, value.at(inputs)))
        return Command(
            line=self._line.text(inputs),
            has_inputs=bool(self._line.blanks),
            expect=None if self._expect is None else expect,
        )


class Requests:
    """This holds a model's formulas and commands, parsed once, and makes each attempt's request."""

    def __init__(self, model: PlaxisModel) -> None:
        self._model = model
        self._properties = {
            (material, name): _Value(value, ("materials", material, name))
            for material, properties in model.materials.items()
            for name, value in properties.items()
        }
        self._geometry = [_Command(c, ("geometry", at)) for at, c in enumerate(model.geometry)]
        self._commands = [_Command(c, ("commands", at)) for at, c in enumerate(model.commands)]
        for command in self._geometry:
            if command.is_unchecked:
                raise StudyError.at(("model", *command.place), _unchecked(command))

    def at(self, inputs: Inputs, *, trace: bool = False) -> Request:
        """Return the request for these inputs. Raises `Unwritable`."""
        return Request(
            model=self._model,
            properties=[(*key, value.at(inputs)) for key, value in self._properties.items()],
            geometry=[command.at(inputs) for command in self._geometry],
            commands=[command.at(inputs) for command in self._commands],
            trace=trace,
        )

    def templates(self) -> list[Template]:
        parts: list[_Value | _Command] = [*self._properties.values(), *self._geometry]
        return [template for part in [*parts, *self._commands] for template in part.templates]

    def warnings(self) -> Iterator[str]:
        return (_unchecked(command) for command in self._commands if command.is_unchecked)


def _unchecked(command: _Command) -> str:
    return (
        f"nothing shows whether {quote(command.text)} takes its value; use set, or say what to "
        "read back, as in {run: ..., expect: {Point_3.y: -depth}}"
    )
