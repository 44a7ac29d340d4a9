"""This module runs a study's commands in PLAXIS, and reads back what they should have set.

A later command can undo an earlier one, so values are read as late as they can be: at the end, or
before a change of mode, in which objects get other names.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from plxscripting.plx_scripting_exceptions import PlxScriptingError
from plxscripting.plxproxy import PlxProxyIPStaged

from betaline_schema.outcomes import Fault
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis.command_line import (
    Assignment,
    Effect,
    LayerLevel,
    WaterLevel,
    effects,
    verb,
)
from betaline_worker.drivers.plaxis.connection import (
    Connection,
    Ended,
    Proxy,
    Unknown,
    single,
    titles,
    words_of,
)
from betaline_worker.drivers.plaxis.read_back import SAME_PLACE, confirm, holds, plain, shown
from betaline_worker.drivers.plaxis.request import Command
from betaline_worker.drivers.steps import Step

_NOT_TAKEN = "PLAXIS did not take it, or a later command changed it"


@dataclass(frozen=True)
class _Check:
    subject: object
    """Of the checks that have the same subject, only the last counts."""
    run: Callable[[], None]
    is_idle: Callable[[], bool] = lambda: False
    """This tells whether the value holds only in phases in which its object is not active."""


_REPLACED = _Check(None, run=lambda: None, is_idle=lambda: True)
"""This takes the place of a check whose value a later command has replaced with a constant."""


def run_commands(
    plaxis: Connection, commands: Sequence[Command], running: Step, checking: Step
) -> None:
    """Run the commands as the step `running`, and read them back as the step `checking`."""
    checks: dict[object, tuple[Command, _Check]] = {}

    def read_back() -> None:
        steps.begin(checking)
        for command, check in checks.values():
            with _reading_back(command):
                check.run()
        for command in filter(attrgetter("has_inputs"), commands):
            with _reading_back(command):
                idle = [check.is_idle() for owner, check in checks.values() if owner is command]
            if idle and all(idle):
                why = "its object is not active there, or a later command replaces the value"
                raise Ended(Fault.OUTAGE, f"{command.line} has no effect: {why}")
        checks.clear()

    for position, command in enumerate(commands):
        if checks and verb(command.line).startswith("goto"):
            read_back()
            steps.begin(running)
        steps.note(command.line)
        reply = plaxis.command(command.line)
        later = [each.line for each in commands[position + 1 :]] if command.has_inputs else None
        for effect in effects(command.line) if command.expect is None else command.expect:
            with _reading_back(command):
                for check in _checks(plaxis, effect, reply, later):
                    earlier, _ = checks.get(check.subject, (None, None))
                    if earlier and not command.has_inputs and command.expect is None:
                        checks[check.subject, id(earlier)] = earlier, _REPLACED
                    checks[check.subject] = command, check
    if checks:
        read_back()


@contextmanager
def _reading_back(command: Command) -> Iterator[None]:
    """Within the block, refuse a value that cannot be read, if it holds inputs or is expected."""
    try:
        yield
    except (Unknown, PlxScriptingError) as error:
        why = error.reason if isinstance(error, Unknown) else words_of(error)
        problem = f"{command.line} cannot be read back: {why}"
        if command.expect is not None:
            raise Unknown(problem) from None
        if command.has_inputs:
            raise Unknown(f"{problem}; say what to read with run and expect") from None
        steps.note(problem)


def _checks(
    plaxis: Connection, effect: Effect, reply: Proxy, later: Sequence[str] | None
) -> Iterator[_Check]:
    """Yield the checks of one effect. Objects are looked up now, as they may yet be renamed.

    `later` holds the lines that follow a command with inputs, and is None for any other command.
    """
    match effect:
        case Assignment(path, None, value):
            for _, target in plaxis.properties(path):
                if isinstance(target, PlxProxyIPStaged):
                    raise Unknown(f"{path} has a value in each phase, and no phase is named")
                yield _Check(id(target), partial(confirm, path, target, value, _NOT_TAKEN))
        case Assignment(path, str(name), _):
            phase = plaxis.phase(name)
            for owner, target in plaxis.properties(path):
                if not isinstance(target, PlxProxyIPStaged):
                    raise Unknown(f"{path} has no value of its own in a phase")
                staged = _Staged(plaxis, owner, target, effect)
                yield _Check(
                    (id(target), id(phase)), partial(staged.confirm, phase), staged.is_idle
                )
        case LayerLevel(name, boundary, _):
            borehole = plaxis.at_path(name)
            yield _Check((id(borehole), boundary), partial(_layer_level, plaxis, borehole, effect))
        case WaterLevel():
            level = reply[-1] if isinstance(reply, list) else reply
            if not hasattr(level, "attr_cache"):
                raise Unknown("PLAXIS did not say which water level it made")
            name = plaxis.member(level, "Name", "property of a water level").value
            used = re.compile(rf"\b{re.escape(name)}\b|WaterLevels\[", re.I)
            if later is not None and not any(map(used.search, later)):
                remedy = f"add setglobalwaterlevel {name} and a phase"
                raise Ended(Fault.OUTAGE, f"no command uses the new water level; {remedy}")
            yield _Check(id(level), partial(_water_level, plaxis, level, name, effect))


@dataclass(frozen=True)
class _Staged:
    """This is a property that has a value in each phase, with what was assigned to it in one."""

    plaxis: Connection
    owner: Proxy
    target: Proxy
    wanted: Assignment

    def confirm(self, phase: Proxy) -> None:
        name = f"{self.wanted.path} in {titles(phase)[0]}"
        confirm(name, self._in(phase, self.target), self.wanted.value, _NOT_TAKEN)

    def is_idle(self) -> bool:
        path, value = self.wanted.path, self.wanted.value
        states = [
            (titles(each)[0], self._in(each, self.target), self._is_inactive(each))
            for each in self.plaxis.root.Phases
        ]
        by_phase = (f"{title} {'inactive' if off else shown(held)}" for title, held, off in states)
        steps.note(f"{path} by phase: {', '.join(by_phase)}")
        return all(off or held is None or not holds(path, held, value) for _, held, off in states)

    def _is_inactive(self, phase: Proxy) -> bool:
        with suppress(Unknown, PlxScriptingError):
            active = self.plaxis.member(self.owner, "Active", "property")
            return isinstance(active, PlxProxyIPStaged) and plain(self._in(phase, active)) is False
        return False

    def _in(self, phase: Proxy, target: Proxy) -> Proxy:
        """Return the value in a phase. PLAXIS gives none where it is that of the phase before."""
        while (held := target[phase]) is None and self.plaxis.has(phase, "PreviousPhase"):
            phase = self.plaxis.member(phase, "PreviousPhase", "property of a phase").value
            if phase is None:
                break
        return held


def _layer_level(plaxis: Connection, borehole: Proxy, wanted: LayerLevel) -> None:
    line = f"getsoillayerlevel {borehole.get_cmd_line_repr()} {wanted.boundary}"
    level = single(plaxis.server.call_and_handle_command(line))
    try:
        level = float(str(level))
    except ValueError:
        raise Unknown(f"getsoillayerlevel gives {shown(level)}") from None
    name = f"level {wanted.boundary} of {wanted.borehole}"
    confirm(name, level, wanted.level, _NOT_TAKEN, within=SAME_PLACE)


def _water_level(plaxis: Connection, level: Proxy, name: str, wanted: WaterLevel) -> None:
    """Read back the points of a water level, whose coordinates are relative to its own."""
    points = list(plaxis.member(level, "Points", f"property of {name}"))
    if len(points) != len(wanted.points):
        reason = f"{name} was given {len(wanted.points)} points and has {len(points)}"
        raise Ended(Fault.CRASH, reason)
    for number, (point, place) in enumerate(zip(points, wanted.points, strict=True)):
        # In 2D, a third number is the increase of pressure with depth.
        for axis, value in zip("xyz" if plaxis.has(point, "z") else "xy", place, strict=False):
            held = plaxis.member(point, axis, "property of a point").value
            held += plaxis.member(level, axis, "property").value if plaxis.has(level, axis) else 0
            confirm(
                f"{axis} of point {number} of {name}", held, value, _NOT_TAKEN, within=SAME_PLACE
            )
