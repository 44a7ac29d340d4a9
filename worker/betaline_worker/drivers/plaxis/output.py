"""This module reads a calculated project's results from PLAXIS Output."""

import time
from contextlib import suppress

from plxscripting.plx_scripting_exceptions import EncryptionError

from betaline_schema.errors import quote
from betaline_schema.models.plaxis import PlaxisModel, PlaxisResult
from betaline_schema.outcomes import Fault
from betaline_worker.decks import numbers
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis import sequence
from betaline_worker.drivers.plaxis.connection import (
    Connection,
    Ended,
    Proxy,
    Unknown,
    find,
    refusal_is,
    single,
)

TRIES = 3
"""Output now and then mixes up its replies, and opening it again recovers the saved results."""

PAUSE_SECONDS = 3.0
"""Output gets this long to end before it is opened again. One that is closing gives no port."""


def read_results(plaxis: Connection, model: PlaxisModel, *, trace: bool) -> dict[str, float]:
    """Open PLAXIS Output, return the value of each output, and close it."""
    steps.begin(sequence.VIEW)
    phases = {
        name: find(plaxis.root.Phases, each.phase, "phase") for name, each in model.outputs.items()
    }
    names = {name: phase.Name.value for name, phase in phases.items()}
    for tried in range(TRIES):
        if tried:
            time.sleep(PAUSE_SECONDS)
            steps.begin(sequence.VIEW)
        with refusal_is(Fault.OUTAGE, "PLAXIS Output did not start"):
            port = single(plaxis.root.view(next(iter(phases.values()))))
        if not str(port).isdecimal() or not int(port):
            problem = f"did not start; view gave {quote(port)}"
            problem += ", so try close_output: false" if model.close_output else ""
        else:
            with suppress(EncryptionError):
                output = Connection.open(int(port), trace=trace, reraise=(EncryptionError,))
                return _read_and_close(output, model, names)
            problem = "keeps mixing up its replies; is it in other use?"
        steps.note(f"PLAXIS Output {problem}")
    raise Ended(Fault.OUTAGE, f"PLAXIS Output {problem}")


def _read_and_close(
    output: Connection, model: PlaxisModel, phases: dict[str, str]
) -> dict[str, float]:
    """Return the outputs. `phases` gives the name of each one's phase, which Output keeps."""
    try:
        steps.begin(sequence.READ)
        shown = {phase.Name.value: phase for phase in output.root.Phases}
        if missing := [name for name in phases.values() if name not in shown]:
            raise Unknown(f"PLAXIS Output has no {missing[0]}; does it show another project?")
        return {
            name: _result(output, shown[phases[name]], each) for name, each in model.outputs.items()
        }
    finally:
        if model.close_output:
            with output.closing():
                output.command("close")


def _result(output: Connection, phase: Proxy, wanted: PlaxisResult) -> float:
    """Return one output's value in a calculated phase."""
    what = f"{wanted.result or wanted.reached} in {wanted.phase}"
    with refusal_is(Fault.CRASH, f"{what} cannot be read"):
        values = _values(output, phase, wanted)
    try:
        if not values or values[0] is True:  # The client gives True for an empty reply.
            raise ValueError("there are none")
        value = numbers.taken([float(value) for value in values], wanted.take)
    except (TypeError, ValueError) as error:  # such as the text "not found"
        raise Ended(Fault.CRASH, f"no number for {what}: {error}") from None
    among = f", the {wanted.take} of {len(values)} values" if len(values) > 1 else ""
    steps.note(f"{what} is {value:.6g}{among}")
    return value


def _values(output: Connection, phase: Proxy, wanted: PlaxisResult) -> list[Proxy]:
    if wanted.reached:
        if not (count := len(phase.Steps)):
            return []
        last = phase.Steps[count - 1]
        return [output.member(last.Reached, wanted.reached, "reached value").value]
    kind = output.root.ResultTypes
    for part in str(wanted.result).removeprefix("ResultTypes.").split("."):
        kind = output.member(kind, part, "result type")
    within = [output.named(wanted.of)] if wanted.of else []
    if wanted.at:
        return [single(output.root.getsingleresult(*within, phase, kind, tuple(wanted.at)))]
    reply = output.root.getresults(*within, phase, kind, wanted.location)
    return [reply] if isinstance(reply, str | int | float) else _all_of(reply)


def _all_of(reply: Proxy) -> list[Proxy]:
    """Return all values of a list in PLAXIS. A slice is one request; a loop is one for each 100."""
    count, values = len(reply), list[Proxy]()
    while len(values) < count:
        if not (part := reply[len(values) : count]):
            raise Ended(Fault.CRASH, f"PLAXIS Output gave {len(values)} of {count} values")
        values += part
    return values
