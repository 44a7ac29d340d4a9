"""This module finds out which step wrote each block of CalculiX's .dat file.

A block's title gives only a time, and several steps may print at the same time: a buckling step at
that of the step before it, a mode at that of the step after it. So the file is read from the top,
and each step takes what a step of its kind writes. Where the next blocks could be of either of two
steps, the deck's print requests say how many are whose. If they do not, both steps are marked as
doubtful, and no result is read from them.
"""

import math
import re
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from betaline_worker.decks.numbers import Unreadable
from betaline_worker.drivers.calculix.cards import Kind, Step
from betaline_worker.drivers.calculix.dat import Block, Entry, Heading, Key, Opens, number

SAME_TIME = 1e-5
"""Times within this relative tolerance are equal, since the .sta file gives six digits."""

SAME_FREQUENCY = 1e-11
"""The heading of a harmonic response gives its frequency to 13 digits."""

_INCREMENT = re.compile(r"^ +(\d+) +(\d+) +\d+ +\d+ +(\S+)", re.M)
"""This matches a converged increment in the .sta file. The others have a U in the third column."""


@dataclass(frozen=True, kw_only=True)
class State:
    """A state is what was printed of one result at one increment, frequency or mode.

    It has several blocks if the deck asks for the result more than once.
    """

    blocks: list[Block]
    imaginary: list[Block] = field(default_factory=list)
    """If the result is complex, these are its imaginary parts, and `blocks` its real parts."""
    mode: int | None = None


@dataclass(kw_only=True)
class Solved:
    """This is a step that ccx has run, with what it printed of one result."""

    number: int
    step: Step
    increments: list[float]
    """These are the total times of its increments, if the .sta file lists them."""
    start: float = -math.inf
    end: float = math.inf
    """Its blocks that stand under no heading have times from `start` to `end`."""
    tables: list[Heading] = field(default_factory=list)
    """These hold its buckling factors or frequencies."""
    states: list[State] = field(default_factory=list)
    confused_with: int | None = None
    """This is a step whose blocks cannot be told from its own."""

    def __str__(self) -> str:
        return f"step {self.number} ({self.step.procedure})"

    def ends_at(self, time: float) -> bool:
        return _is_same(time, self.end)


def step_numbers(log: str) -> list[int]:
    """Return the numbers of the steps that ccx began. After a restart they do not start at 1."""
    return [int(each) for each in re.findall(r"^ STEP +(\d+)", log, re.M)]


def solved_steps(steps: Sequence[Step], log: str, sta: str) -> list[Solved]:
    """Return the deck's steps with their numbers and times, but as yet without their results."""
    numbers = step_numbers(log)
    if len(numbers) != len(steps):
        raise Unreadable(f"is of {len(numbers)} steps, but {len(steps)} were found in the deck")
    listed: dict[int, dict[str, float]] = {}
    for step_number, increment, time in _INCREMENT.findall(sta):
        listed.setdefault(int(step_number), {})[increment] = number(time)
    clock = 0.0 if numbers[:1] == [1] else None
    found = []
    for step_number, step in zip(numbers, steps, strict=True):
        times = [*listed.get(step_number, {}).values()] if step.kind is Kind.INCREMENTS else []
        found.append(solved := Solved(number=step_number, step=step, increments=times))
        if times:
            solved.start, solved.end, clock = times[0], times[-1], times[-1]
        elif step.kind in (Kind.INCREMENTS, Kind.OTHER):
            clock = None
        elif step.kind is Kind.PERIOD and clock is not None and step.extent:
            solved.start, clock = clock, clock + step.extent
            solved.end = clock
        elif step.kind is Kind.BUCKLE and clock is not None:
            solved.start = solved.end = clock
    return found


def assign(entries: Iterable[Entry], steps: Sequence[Solved], key: Key) -> None:
    """Give each step its tables, and its states of the result `key`. Raises `Unreadable`."""
    left = deque(each for each in entries if isinstance(each, Heading) or each.key == key)
    is_marked = _heading(left, Opens.STEP) is not None
    for index, solved in enumerate(steps):
        if is_marked and _heading(left, Opens.STEP, solved.number):
            left.popleft()
        _Reader(left, solved, [] if is_marked else steps[index + 1 :], key).read()
    if left:
        what = left[0].title if isinstance(left[0], Block) else left[0].opens.name.lower()
        raise Unreadable(f"has {what.replace('_', ' ')} where no step of the deck would print it")


class _Reader:
    """A reader takes the entries of one step from the front of those that are left."""

    def __init__(self, left: deque[Entry], solved: Solved, later: Sequence[Solved], key: Key):
        self._left, self._solved, self._key = left, solved, key
        self._requests = solved.step.requests[key]
        self._is_silent = not solved.step.requests and any(each.step.requests for each in later)
        """A step that prints no set leaves out its modes' headings too."""
        self._neighbours: list[Solved] = []
        """These are the later steps whose blocks may follow with no heading between."""
        self._next_harmonic = next((s for s in later[:1] if s.step.kind is Kind.HARMONIC), None)
        for each in later:
            if each.step.kind not in (Kind.FREQUENCY, Kind.GREEN, Kind.HARMONIC):
                self._neighbours.append(each)
            if each.step.kind in (Kind.BUCKLE, Kind.FREQUENCY, Kind.HARMONIC):
                break
            if each.step.kind is Kind.GREEN and each.step.requests:
                break

    def read(self) -> None:
        match self._solved.step.kind:
            case Kind.BUCKLE:
                self._take(self._blocks())  # the state under the step's load
                self._table(Opens.BUCKLING_FACTORS)
                self._modes()
            case Kind.FREQUENCY:
                self._table(Opens.FREQUENCIES)
                self._modes()
                while self._is_next_diameter(_heading(self._left, Opens.FREQUENCIES)):
                    self._table(Opens.FREQUENCIES)
                    self._modes()
            case Kind.GREEN:
                self._modes()
            case Kind.HARMONIC:
                self._excitations()
            case _:
                self._increments()

    def _increments(self) -> None:
        solved, blocks = self._solved, self._blocks()
        if math.isfinite(solved.end):
            blocks = _in_order(blocks, solved.start, solved.end)
        at_end = sum(map(solved.ends_at, solved.increments))
        # ccx always prints a step's last increment, but FREQUENCY may skip those just before it.
        is_known = at_end == 1 or (at_end and solved.step.prints_every_increment)
        own = self._own(blocks, solved.start, solved.end, at_end if is_known else None)
        for _, group in groupby(self._take(own), key=lambda block: block.time):
            same = list(group)
            size = (
                self._requests if self._requests and not len(same) % self._requests else len(same)
            )
            solved.states += [
                State(blocks=same[at : at + size]) for at in range(0, len(same), size)
            ]

    def _table(self, opens: Opens) -> None:
        if not (table := _heading(self._left, opens)):
            raise Unreadable(f"lacks the eigenvalues of {self._solved} where they belong")
        self._solved.tables.append(table)
        self._left.popleft()

    def _is_next_diameter(self, table: Heading | None) -> bool:
        """Return whether this heading opens the step's frequencies for a further nodal diameter."""
        if not (table and table.opens is Opens.FREQUENCIES and self._solved.tables):
            return False
        before, after = _diameter(self._solved.tables[-1]), _diameter(table)
        highest = self._solved.step.extent
        return before is not None and after is not None and before < after <= (highest or 0)

    def _modes(self) -> None:
        last = 0.0
        while not self._is_silent and (mode := _heading(self._left, Opens.MODE)):
            if mode.number <= last:
                break
            last = mode.number
            self._state_below(mode, int(mode.number))

    def _excitations(self) -> None:
        solved, last = self._solved, -math.inf
        highest = solved.step.extent or math.inf
        while (heading := _heading(self._left, Opens.EXCITATION)) and last <= heading.number:
            if heading.number > highest * (1 + SAME_FREQUENCY):
                break
            last = heading.number
            self._state_below(heading, None)
            if last >= highest * (1 - SAME_FREQUENCY):
                break
        # FREQUENCY may skip the highest frequency, and with it the sign that the step has ended.
        if not solved.step.prints_every_increment and self._next_harmonic:
            solved.confused_with = self._next_harmonic.number
            self._next_harmonic.confused_with = solved.number

    def _state_below(self, heading: Heading, mode: int | None) -> None:
        self._left.popleft()
        if heading.time is None:
            return
        blocks = _in_order(self._blocks(), heading.time, heading.time)
        following = self._left[len(blocks)] if len(self._left) > len(blocks) else None
        goes_on = isinstance(following, Heading) and (
            (following.opens is heading.opens and following.number > heading.number)
            or self._is_next_diameter(following)
        )
        if not goes_on:
            blocks = self._own(blocks, heading.time, heading.time, 2 if heading.is_complex else 1)
        if self._take(blocks):
            half = len(blocks) // 2 if heading.is_complex else len(blocks)
            if not half or len(blocks) % half:
                raise Unreadable(f"lacks an imaginary part in {self._solved}")
            state = State(blocks=blocks[:half], imaginary=blocks[half:], mode=mode)
            self._solved.states.append(state)

    def _own(self, blocks: list[Block], start: float, end: float, last: int | None) -> list[Block]:
        """Return those of the blocks, with times from start to end, that are not a later step's.

        `last` says how often this step answers each request at the time `end`, if that is known.
        """
        rivals = [s for s in self._neighbours if _is_by(s.start, end) and _is_by(start, s.end)]
        if not blocks or not rivals:
            return blocks
        asking = [rival for rival in rivals if rival.step.requests[self._key]]
        if not self._requests and asking:
            return []
        if self._requests and math.isinf(end) and not asking:
            return blocks
        if self._requests and math.isfinite(end):
            at_end = sum(_is_same(block.time, end) for block in blocks)
            theirs = sum(rival.step.requests[self._key] for rival in asking if rival.ends_at(end))
            in_all = sum(_is_same(block.time, end) for block in self._blocks())
            own = self._requests * (last or 1)
            is_certain = last or at_end == own or in_all == own + theirs
            if is_certain and at_end >= own and in_all >= own + theirs:
                return blocks[: len(blocks) - at_end + own]
            if not asking:
                return blocks
        self._solved.confused_with = rivals[0].number
        for rival in rivals:
            rival.confused_with = self._solved.number
        return blocks

    def _blocks(self) -> list[Block]:
        """Return the blocks up to the next heading."""
        front = takewhile(lambda each: isinstance(each, Block), self._left)
        return [each for each in front if isinstance(each, Block)]

    def _take(self, blocks: list[Block]) -> list[Block]:
        for _ in blocks:
            self._left.popleft()
        return blocks


def _in_order(blocks: Iterable[Block], start: float, end: float) -> list[Block]:
    """Return the first blocks, for as long as their times go forward from start to end."""
    found: list[Block] = []
    for block in blocks:
        goes_on = block.time >= found[-1].time if found else _is_by(start, block.time)
        if not (goes_on and _is_by(block.time, end)):
            break
        found.append(block)
    return found


def _heading(left: deque[Entry], opens: Opens, named: int | None = None) -> Heading | None:
    """Return the next entry if it is such a heading, and has this number if one is given."""
    if left and isinstance(first := left[0], Heading) and first.opens is opens:
        return first if named in (None, first.number) else None
    return None


def _diameter(table: Heading) -> int | None:
    """Return the nodal diameter of a table of frequencies, which it has under cyclic symmetry."""
    return next((places[0] for places, _ in table.rows() if len(places) > 1), None)


def _is_same(time: float, other: float) -> bool:
    return math.isclose(time, other, rel_tol=SAME_TIME)


def _is_by(time: float, limit: float) -> bool:
    return time <= limit or _is_same(time, limit)
