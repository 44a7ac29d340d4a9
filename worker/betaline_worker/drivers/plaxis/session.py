"""The process that takes one PLAXIS instance through one attempt.

    python -m betaline_worker.drivers.plaxis.session PORT REQUEST REPLY

It runs in the attempt's folder, with the password in its environment.
"""

import json
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from plxscripting.plx_scripting_exceptions import EncryptionError, PlxScriptingError
from plxscripting.server import new_server

from betaline_schema.errors import quote, unknown
from betaline_schema.models.plaxis import PlaxisModel, PlaxisResult
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.decks import numbers
from betaline_worker.drivers.plaxis.instances import CALCULATING, HOST, PASSWORD_SETTING, READING

Proxy = Any
"""An object of the client's. Reading or assigning an attribute may send a request, or not."""

ANSWER_SECONDS = 30.0
"""For the first reply. An attached instance may still be busy with a run that timed out."""

SAME = 1e-6
"""A property has been set if it reads back this near."""

NOT_CALCULATED, CALCULATED = 0, 1
"""Of `CalculationResult`. Failures are reported as 2, and as 4."""

OUTPUT_TRIES = 3
"""Output now and then mixes up its replies, and opening it again recovers the saved results."""


class Ended(Exception):
    def __init__(self, ending: Outcome | Fault, reason: str) -> None:
        self.reply = {"status": ending, "reason": reason}


@contextmanager
def refusal_is(ending: Fault, what: str) -> Iterator[None]:
    try:
        yield
    except PlxScriptingError as error:
        raise Ended(ending, f"{what}: {error}") from None


def connect(port: int, passing: tuple[type[Exception], ...] = ()) -> tuple[Proxy, Proxy]:
    """A server counts as active on any reply at all, so only a real question tests the password."""
    password = os.environ["PLAXIS_PASSWORD"]
    try:
        server, world = new_server(HOST, port, request_timeout=ANSWER_SECONDS, password=password)
        dir(world)
    except passing:
        raise
    except Exception as error:  # the client's errors have no common base
        hint = f"it may be busy, or have another password than {PASSWORD_SETTING}"
        raise Ended(
            Fault.OUTAGE, f"PLAXIS on port {port} does not answer ({error}); {hint}"
        ) from None
    server.connection.request_timeout = None  # the supervisor keeps the time
    return server, world


def member(owner: Proxy, name: str, kind: str) -> Proxy:
    """Versions differ in letter case. A name that the client does not know it takes in silence."""
    names = [each for each in dir(owner) if not each.startswith("_")]
    alike = [name] if name in names else [n for n in names if n.casefold() == name.casefold()]
    if len(alike) != 1:
        raise Ended(Fault.OUTAGE, unknown(kind, name, names))
    return getattr(owner, alike[0])


def titles(item: Proxy) -> list[str]:
    """What users may call a material or a phase."""
    keys = [key for key in ("Identification", "MaterialName", "Name") if key in dir(item)]
    return [re.sub(r" \[\w+\]$", "", str(getattr(item, key).value)) for key in keys]


def find(items: Iterable[Proxy], name: str, kind: str) -> Proxy:
    known = [(titles(item), item) for item in items]
    found = [item for names, item in known if name in names]
    if len(found) > 1:
        raise Ended(Fault.OUTAGE, f"there is more than one {kind} {quote(name)}; rename one")
    if not found:
        raise Ended(Fault.OUTAGE, unknown(kind, name, [names[0] for names, _ in known if names]))
    return found[0]


def set_properties(world: Proxy, properties: Sequence[tuple[str, str, float]]) -> None:
    """One at a time, since one refusal can void a whole batch. Then all are read back."""
    materials = {name: find(world.Materials, name, "material") for name, _, _ in properties}
    for name, key, value in properties:
        with refusal_is(Fault.CRASH, f"{name}.{key} cannot be {value:g}"):
            member(materials[name], key, f"property of {name}").set(value)
    for name, key, value in properties:
        held = member(materials[name], key, f"property of {name}").value
        if not isinstance(held, int | float) or not math.isclose(held, value, rel_tol=SAME):
            raise Ended(
                Fault.CRASH,
                f"{name}.{key} was set to {value:g} and is {held}; "
                "it may follow from another property, so change their order or leave it out",
            )


def calculate(world: Proxy, model: PlaxisModel) -> None:
    """A failure may raise, or only be told in the reply, so each phase is asked."""
    phases = list(world.Phases)
    needed = [*model.incompatible_phases, *(each.phase for each in model.outputs.values())]
    names = {name: find(phases, name, "phase").Name.value for name in [*model.phases, *needed]}
    wanted = {names[name] for name in model.phases}
    phases = [phase for phase in phases if not wanted or phase.Name.value in wanted]
    if left_out := [name for name in needed if wanted and names[name] not in wanted]:
        raise Ended(Fault.OUTAGE, f"the phase {quote(left_out[0])} is used; add it to phases")
    for phase in phases:
        member(phase, "ShouldCalculate", "property of a phase").set(True)
    print(CALCULATING)
    try:
        reply = world.calculate(*phases) if wanted else world.calculate()
    except PlxScriptingError as error:
        reply = error
    print(reply, READING, sep="\n")
    for phase in phases:
        if phase.CalculationResult.value not in (CALCULATED, NOT_CALCULATED):
            initial = phase.Name.value in (names[name] for name in model.incompatible_phases)
            raise failure(phase, model, initial=initial)
    for phase in phases:
        if phase.CalculationResult.value == NOT_CALCULATED:
            raise Ended(Fault.CRASH, f"{titles(phase)[0]} was not calculated: {reply}")
    if reply is not True and str(reply).strip() != "OK":
        # The phases may show the results with which the project was saved.
        raise Ended(Fault.CRASH, f"the calculation was refused: {reply}")


def failure(phase: Proxy, model: PlaxisModel, *, initial: bool) -> Ended:
    said = str(phase.LogInfo.value).strip()
    code = int(digits[0]) if (digits := re.search(r"\d+", said)) else None
    reason = f"{titles(phase)[0]} failed with code {said or 'none'}"
    with suppress(AttributeError, PlxScriptingError, TypeError):
        reason += f" at SumMstage {phase.Reached.SumMstage.value:.3g}"
    if code in model.collapse_codes:
        return Ended(Outcome.INCOMPATIBLE if initial else Outcome.NON_CONVERGED, reason)
    if code in model.non_converged_codes:
        return Ended(Outcome.NON_CONVERGED, reason)
    return Ended(Fault.CRASH, f"{reason}; list it in collapse_codes or non_converged_codes")


def single(reply: Proxy) -> Proxy:
    """The client hands one value over as it is, or in a list."""
    return reply[0] if isinstance(reply, list) and len(reply) == 1 else reply


def read(world: Proxy, outputs: dict[str, PlaxisResult]) -> dict[str, float]:
    phases = {name: find(world.Phases, each.phase, "phase") for name, each in outputs.items()}
    for _ in range(OUTPUT_TRIES):
        port = single(world.view(next(iter(phases.values()))))
        if not str(port).isdecimal() or not int(port):
            raise Ended(Fault.OUTAGE, f"PLAXIS Output did not start; view gave {quote(port)}")
        with suppress(EncryptionError):
            _, output = connect(int(port), passing=(EncryptionError,))
            # Output adds to a phase's identification, and keeps its name.
            shown = {phase.Name.value: phase for phase in output.Phases}
            return {
                name: result(output, shown[phases[name].Name.value], each)
                for name, each in outputs.items()
            }
    raise Ended(Fault.OUTAGE, "PLAXIS Output keeps mixing up its replies; is it in other use?")


def result(output: Proxy, phase: Proxy, wanted: PlaxisResult) -> float:
    if wanted.reached:
        last = phase.Steps[len(phase.Steps) - 1]
        values = [member(last.Reached, wanted.reached, "reached value").value]
    else:
        kind = output.ResultTypes
        for part in str(wanted.result).removeprefix("ResultTypes.").split("."):
            kind = member(kind, part, "result type")
        try:
            within = [getattr(output, wanted.of)] if wanted.of else []
        except AttributeError:
            raise Ended(Fault.OUTAGE, f"Output has no {quote(wanted.of)}") from None
        with refusal_is(Fault.CRASH, f"{wanted.result} cannot be read"):
            if wanted.at:
                values = [single(output.getsingleresult(*within, phase, kind, tuple(wanted.at)))]
            else:
                reply = output.getresults(*within, phase, kind, wanted.location)
                values = [reply] if isinstance(reply, str | int | float) else list(reply)
    try:
        if not values or values[0] is True:  # the client's word for an empty reply
            raise ValueError("there are none")
        return numbers.taken([float(value) for value in values], wanted.take)
    except (TypeError, ValueError) as error:  # such as the text "not found"
        what = wanted.result or wanted.reached
        raise Ended(Fault.CRASH, f"no number for {what} in {wanted.phase}: {error}") from None


def attempt(port: int, request: dict[str, Any]) -> dict[str, float]:
    model = PlaxisModel.model_validate(request["model"])
    server, world = connect(port)
    path = Path(model.project).absolute()
    with refusal_is(Fault.OUTAGE, f"{path} cannot be opened"):
        server.open(str(path))
    try:
        if not len(getattr(world, "Materials", ())):
            raise Ended(Fault.OUTAGE, f"{path} opens as an empty project; use a short ASCII path")
        set_properties(world, request["properties"])
        world.gotostages()
        for command in request["commands"]:
            with refusal_is(Fault.CRASH, command):
                server.call_and_handle_command(command)
        calculate(world, model)
        return read(world, model.outputs)
    finally:
        with suppress(Exception):  # Windows cannot remove a folder whose files are open
            server.close()


def main(port: str, request: str, reply: str) -> None:
    answer: dict[str, Any]
    try:
        answer = attempt(int(port), json.loads(Path(request).read_bytes()))
    except Ended as end:
        answer = end.reply
    except OSError as error:  # all of the HTTP library's errors
        answer = Ended(Fault.CRASH, f"PLAXIS broke off: {error}").reply
    Path(reply).write_text(json.dumps(answer), encoding="ascii")


if __name__ == "__main__":
    main(*sys.argv[1:])
