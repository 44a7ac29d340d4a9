"""This module reads one `Printed` output from the files of a finished CalculiX job.

Every `Unreadable` raised here completes a sentence that starts with the name of the .dat file.
"""

import math
from collections.abc import Sequence

from betaline_schema.errors import listing
from betaline_schema.models.calculix import BUCKLING_FACTOR, EIGENVALUES, Printed
from betaline_worker.decks import numbers
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Found
from betaline_worker.drivers.calculix.cards import Kind, label_of
from betaline_worker.drivers.calculix.dat import Block, Entry, Key, result_name
from betaline_worker.drivers.calculix.steps import Solved, State, assign

SAFE_BUCKLING_FACTOR = 10
"""A lower first factor may be that of a higher mode, because ccx skips factors below about 0.5.

It looks for the factors nearest to 1. A cantilever's second factor is nine times its first.
"""

_WITH_MODES = (Kind.BUCKLE, Kind.FREQUENCY, Kind.GREEN)
_ZERO_WITHOUT_CONTACT = ("contact stress", "contact spring energy")
"""These have no rows while the surfaces are apart."""


def read(printed: Printed, entries: Sequence[Entry], steps: Sequence[Solved]) -> Found:
    """Return an output, from the entries of the .dat file and the steps that wrote them."""
    key = result_name(printed.result), printed.set and printed.set.upper()
    assign(entries, steps, key)
    solved = _step(printed, steps)
    if printed.name in EIGENVALUES:
        return _eigenvalue(printed, solved)
    if solved.confused_with:
        first, second = sorted((solved.number, solved.confused_with))
        raise Unreadable(
            f"has {_name(key)} that could be of both step {first} and step {second}; give each "
            "its own print card, with FREQUENCY=1 and a set of another name"
        )
    if not solved.states:
        raise _absent(printed, key, solved, entries, steps)
    states = _states(printed, solved)
    if printed.mode:  # There is one state for each nodal diameter.
        values = [value for state in states for value in _column(printed, state)]
        source = f"mode {printed.mode} of {solved}: {states[0].blocks[0].title}"
        return Found(_taken(printed, values), source)
    columns = [(state, _column(printed, state)) for state in states]
    if key[0] not in _ZERO_WITHOUT_CONTACT:
        columns = [each for each in columns if each[1]] or columns
    values = [_taken(printed, column) for _, column in columns]
    state, _ = columns[numbers.choose(values, printed.over_step)]
    return Found(numbers.taken(values, printed.over_step), f"{solved}: {state.blocks[0].title}")


def _step(printed: Printed, steps: Sequence[Solved]) -> Solved:
    """Return the step that the output names, or else the last of a kind that can give it."""
    kinds: Sequence[Kind]
    if printed.name == BUCKLING_FACTOR:
        kinds, what = [Kind.BUCKLE], "buckling factors"
    elif printed.name in EIGENVALUES:
        kinds, what = [Kind.FREQUENCY], "frequencies"
    elif printed.mode:
        kinds, what = _WITH_MODES, "modes"
    else:
        kinds, what = [kind for kind in Kind if kind not in _WITH_MODES], "increments"
    named = [each for each in steps if printed.step in (None, each.number)]
    if fitting := [each for each in named if each.step.kind in kinds]:
        # A step such as *SENSITIVITY, which prints no set, is not the one that is meant.
        printing = [each for each in fitting if each.states or each.step.kind is not Kind.OTHER]
        return (printing or fitting)[-1]
    if not named:
        raise Unreadable(f"has no step {printed.step or 1}, only {listing(map(str, steps))}")
    if what == "increments":
        raise Unreadable(
            f"has only the shapes of modes in {named[-1]}, whose size is arbitrary; "
            "name another step, or give mode to read a shape"
        )
    raise Unreadable(f"has no {what} in {listing(map(str, named))}")


def _eigenvalue(printed: Printed, solved: Solved) -> Found:
    rows = [(places[-1], values) for table in solved.tables for places, values in table.rows()]
    chosen = [(mode, values) for mode, values in rows if printed.mode in (None, mode)]
    if not chosen:
        modes = listing(dict.fromkeys(str(mode) for mode, _ in rows)) or "none"
        raise Unreadable(f"has no mode {printed.mode or 1} in {solved}; its modes are {modes}")
    # A row of frequencies ends with the imaginary part. A complex one has no eigenvalue.
    from_end = {BUCKLING_FACTOR: 1, "frequency": 2, "angular frequency": 3, "eigenvalue": 4}
    if any(len(values) < from_end[printed.name] for _, values in chosen):
        raise Unreadable(f"has no {printed.name} in {solved}; read its frequency")
    column = [values[-from_end[printed.name]] for _, values in chosen]
    mode, _ = chosen[numbers.choose(column, printed.take)]
    source = f"{printed.name} of mode {mode} in {solved}"
    if printed.name == BUCKLING_FACTOR and rows[0][1][-1] < SAFE_BUCKLING_FACTOR:
        source += (
            " (beware: ccx skips any factor below about 0.5; make the step's load so small "
            f"that the first factor is always above {SAFE_BUCKLING_FACTOR})"
        )
    return Found(numbers.taken(column, printed.take), source)


def _states(printed: Printed, solved: Solved) -> list[State]:
    """Return the states that the output is taken from: a mode's, the step's last, or all."""
    states = solved.states
    if printed.mode:
        if not (shapes := [state for state in states if state.mode == printed.mode]):
            modes = listing(dict.fromkeys(str(state.mode) for state in states))
            raise Unreadable(f"has no mode {printed.mode} in {solved}; its modes are {modes}")
        return shapes
    if printed.over_step == "first":
        return states[:1]
    if printed.over_step == "last":
        return states[-1:]
    if printed.over_step:
        if _skips_increments(solved):
            raise Unreadable(
                f"lacks some increments or frequencies of {solved}, and so may lack the peak; "
                "print with FREQUENCY=1 and without TIME POINTS"
            )
        return states
    if math.isinf(solved.end):
        raise Unreadable(
            f"has no single end of {solved}; "
            "say which time or frequency with over_step: first, last, min, max or abs_max"
        )
    if not solved.ends_at(time := states[-1].blocks[0].time):
        raise Unreadable(f"stops at time {time:g}, before {solved} ends at {solved.end:g}")
    return states[-1:]


def _skips_increments(solved: Solved) -> bool:
    """Return whether the step printed too seldom for its peak to be known.

    An explicit step is excused: its increments are far shorter than the structure's response.
    """
    if solved.increments:
        return len(solved.states) < len(solved.increments)
    return not solved.step.prints_every_increment and solved.step.procedure != "*DYNAMIC"


def _column(printed: Printed, state: State) -> list[float]:
    real = _agreed(printed, state.blocks)
    if not state.imaginary:
        if printed.part:
            raise Unreadable(f"has {printed.name} that are not complex; remove part")
        return real
    if not printed.part:
        raise Unreadable(f"has complex {printed.name}; give part: amplitude, real or imaginary")
    imaginary = _agreed(printed, state.imaginary)
    if len(real) != len(imaginary):
        raise Unreadable(f"lacks some imaginary parts of {printed.name}")
    if printed.part == "amplitude":
        return list(map(math.hypot, real, imaginary))
    return real if printed.part == "real" else imaginary


def _agreed(printed: Printed, blocks: Sequence[Block]) -> list[float]:
    """Return the column of a result that may have been printed several times, if those agree."""
    first, *others = (block.column(printed.column) for block in blocks)
    if any(repr(other) != repr(first) for other in others):
        raise Unreadable(
            f"has {_name(blocks[0].key)} {len(blocks)} times with different numbers, as for a "
            "local and a global system; ask for it once, or under another set's name"
        )
    return first


def _taken(printed: Printed, column: Sequence[float]) -> float:
    if column:
        return numbers.taken(column, printed.take)
    if result_name(printed.result) in _ZERO_WITHOUT_CONTACT:
        return 0.0
    raise Unreadable(f"has no rows of {printed.name}")


def _absent(
    printed: Printed, key: Key, solved: Solved, entries: Sequence[Entry], steps: Sequence[Solved]
) -> Unreadable:
    """Return the error for a result that the step did not print, with what would mend it."""
    there = dict.fromkeys(_name(each.key) for each in entries if isinstance(each, Block))
    label = label_of(key[0])
    if others := [str(each) for each in steps if each.states]:
        remedy = f"it has them in {listing(others)}"
    elif there:
        remedy = f"it has {listing(there)}"
    else:
        remedy = f"ask for {label or 'them'} with a card such as *NODE PRINT or *EL PRINT"
    return Unreadable(f"has no {_name((printed.result, printed.set))} in {solved}; {remedy}")


def _name(key: Key) -> str:
    return " of ".join(filter(None, key))
