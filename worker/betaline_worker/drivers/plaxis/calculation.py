"""This module calculates the phases of a PLAXIS project, and tells how they ended."""

import re
from collections.abc import Mapping
from contextlib import suppress

from plxscripting.plx_scripting_exceptions import PlxScriptingError

from betaline_schema.errors import quote
from betaline_schema.models.plaxis import PlaxisModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis import sequence
from betaline_worker.drivers.plaxis.connection import (
    Connection,
    Ended,
    Proxy,
    Unknown,
    find,
    titles,
    words_of,
)

NOT_CALCULATED, CALCULATED = 0, 1
"""These are values of a phase's `CalculationResult`. Failures are reported as 2, and as 4."""

LOG_TEXTS = {
    "soil body collapse": 101,
    "soil body seems to collapse": 101,
    "not enough load steps": 102,
    "load advancement procedure fail": 103,
}
"""Users report these words in the log of a failed phase, and these codes for them."""

_CODE = re.compile(r"^(\d+)\s*(?:$|[:.-]\s)|(?:code|código|codice|代码)\W{0,3}(\d+)", re.I)
"""A code stands alone, or first, or after the word for it. Any other number may be a step's."""


def calculate(plaxis: Connection, model: PlaxisModel) -> None:
    """Calculate the phases, and raise `Ended` unless all of them succeed.

    PLAXIS may raise for a failure or only mention it in its reply, so each phase is checked.
    """
    steps.begin(sequence.MARK)
    plaxis.command("gotostages")
    phases = list(plaxis.root.Phases)
    needed = [*model.incompatible_phases, *(each.phase for each in model.outputs.values())]
    names = {name: find(phases, name, "phase").Name.value for name in [*model.phases, *needed]}
    wanted = {names[name] for name in model.phases}
    phases = [phase for phase in phases if not wanted or phase.Name.value in wanted]
    if left_out := [name for name in needed if wanted and names[name] not in wanted]:
        raise Unknown(f"the phase {quote(left_out[0])} is used; add it to phases")
    for phase in filter(_has_failed, phases):
        steps.note(f"{titles(phase)[0]} was saved as failed, which can be taken for a new failure")
    for phase in phases:
        mark = plaxis.member(phase, "ShouldCalculate", "property of a phase")
        plaxis.server.set_object_property(mark, [True])
    steps.begin(sequence.CALCULATE)
    try:
        reply = plaxis.root.calculate(*phases) if wanted else plaxis.root.calculate()
        is_accepted = reply is True or str(reply).strip() == "OK"
    except PlxScriptingError as error:
        reply, is_accepted = words_of(error), False
    steps.note(f"PLAXIS replies: {reply}")
    steps.begin(sequence.INSPECT)
    for phase in phases:
        if _has_failed(phase):
            initial = phase.Name.value in (names[name] for name in model.incompatible_phases)
            raise _failure(phase, model, initial=initial)
    for phase in phases:
        if phase.CalculationResult.value == NOT_CALCULATED:
            raise Ended(Fault.CRASH, f"{titles(phase)[0]} was not calculated: {reply}")
    if not is_accepted:
        # The phases may show the results with which the project was saved.
        raise Ended(Fault.CRASH, f"the calculation was refused: {reply}")
    steps.note(f"Calculated: {', '.join(titles(phase)[0] for phase in phases)}")


def _has_failed(phase: Proxy) -> bool:
    return phase.CalculationResult.value not in (CALCULATED, NOT_CALCULATED)


def _failure(phase: Proxy, model: PlaxisModel, *, initial: bool) -> Ended:
    """Return the ending for a failed phase. `initial` says that it is in `incompatible_phases`."""
    log = " ".join(str(phase.LogInfo.value or "").split())
    code = _code(log, model.log_texts)
    reason = f"{titles(phase)[0]} failed with {'no code' if code is None else f'code {code}'}"
    with suppress(AttributeError, PlxScriptingError, TypeError):
        reason += f" at SumMstage {phase.Reached.SumMstage.value:.3g}"
    if log and not log.isdecimal():
        reason += f' ("{log[:200]}")'
    if code in model.collapse_codes:
        return Ended(Outcome.INCOMPATIBLE if initial else Outcome.NON_CONVERGED, reason)
    if code in model.non_converged_codes:
        return Ended(Outcome.NON_CONVERGED, reason)
    if code is None:
        return Ended(Fault.CRASH, f"{reason}; give its text a code in log_texts" if log else reason)
    return Ended(Fault.CRASH, f"{reason}; list it in collapse_codes or non_converged_codes")


def _code(log: str, own_texts: Mapping[str, int]) -> int | None:
    """Return the code in a phase's log, or else the one code for which its words stand."""
    if stated := _CODE.search(log):
        return int(stated[1] or stated[2])
    for texts in (own_texts, LOG_TEXTS):
        if codes := {code for text, code in texts.items() if text.casefold() in log.casefold()}:
            return codes.pop() if len(codes) == 1 else None
    return None
