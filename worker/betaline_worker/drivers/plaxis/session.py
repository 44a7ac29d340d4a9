"""`PlaxisDriver` starts this script to take one PLAXIS instance through one attempt.

    python -m betaline_worker.drivers.plaxis.session PORT REQUEST REPLY

It opens the project, sets the material properties, calculates the phases and reads the results.
REQUEST and REPLY are JSON files. It runs in the attempt's folder, with the password in its
environment. `root` is the global object of PLAXIS Input, which the vendor's manual calls `g_i`.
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
"""A proxy stands for an object in PLAXIS. Reading or assigning an attribute may send a request."""

ANSWER_SECONDS = 30.0
"""The first reply may take this long: an attached instance may be busy with a timed-out run."""

SAME = 1e-6
"""A property counts as set if it reads back within this relative tolerance."""

NOT_CALCULATED, CALCULATED = 0, 1
"""These are values of a phase's `CalculationResult`. Failures are reported as 2, and as 4."""

OUTPUT_TRIES = 3
"""Output now and then mixes up its replies, and opening it again recovers the saved results."""


class Ended(Exception):
    """This ends the attempt without outputs, and carries the reply that says why."""

    def __init__(self, ending: Outcome | Fault, reason: str) -> None:
        self.reply = {"status": ending, "reason": reason}


@contextmanager
def refusal_is(ending: Fault, what: str) -> Iterator[None]:
    """Within the block, turn an error of PLAXIS into this fault, with `what` in its reason."""
    try:
        yield
    except PlxScriptingError as error:
        raise Ended(ending, f"{what}: {error}") from None


def connect(port: int, reraise: tuple[type[Exception], ...] = ()) -> tuple[Proxy, Proxy]:
    """Return the server and its global object. Errors other than `reraise` become an outage.

    The client counts a server as active on any reply, so a real request is made to test the
    password.
    """
    password = os.environ["PLAXIS_PASSWORD"]
    try:
        server, root = new_server(HOST, port, request_timeout=ANSWER_SECONDS, password=password)
        dir(root)
    except reraise:
        raise
    except Exception as error:  # the client's errors have no common base
        hint = f"it may be busy, or have another password than {PASSWORD_SETTING}"
        raise Ended(
            Fault.OUTAGE, f"PLAXIS on port {port} does not answer ({error}); {hint}"
        ) from None
    server.connection.request_timeout = None  # the supervisor keeps the time
    return server, root


def member(owner: Proxy, name: str, kind: str) -> Proxy:
    """Return an attribute whatever its letter case, in which versions of PLAXIS differ.

    An unknown name is an outage, because the client itself would accept it silently.
    """
    names = [each for each in dir(owner) if not each.startswith("_")]
    alike = [name] if name in names else [n for n in names if n.casefold() == name.casefold()]
    if len(alike) != 1:
        raise Ended(Fault.OUTAGE, unknown(kind, name, names))
    return getattr(owner, alike[0])


def titles(item: Proxy) -> list[str]:
    """Return the names by which a study may refer to a material or a phase."""
    keys = [key for key in ("Identification", "MaterialName", "Name") if key in dir(item)]
    return [re.sub(r" \[\w+\]$", "", str(getattr(item, key).value)) for key in keys]


def find(items: Iterable[Proxy], name: str, kind: str) -> Proxy:
    """Return the one material or phase that has this name."""
    known = [(titles(item), item) for item in items]
    found = [item for names, item in known if name in names]
    if len(found) > 1:
        raise Ended(Fault.OUTAGE, f"there is more than one {kind} {quote(name)}; rename one")
    if not found:
        raise Ended(Fault.OUTAGE, unknown(kind, name, [names[0] for names, _ in known if names]))
    return found[0]


def set_properties(root: Proxy, properties: Sequence[tuple[str, str, float]]) -> None:
    """Set the material properties, and read them all back to check them.

    They are set one at a time, since one refusal can void a whole batch.
    """
    materials = {name: find(root.Materials, name, "material") for name, _, _ in properties}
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


def calculate(root: Proxy, model: PlaxisModel) -> None:
    """Calculate the phases, and raise `Ended` unless all of them succeed.

    PLAXIS may raise for a failure or only mention it in its reply, so each phase is checked.
    """
    phases = list(root.Phases)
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
        reply = root.calculate(*phases) if wanted else root.calculate()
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
    """Return the ending for a failed phase. `initial` says that it is in `incompatible_phases`."""
    log_info = str(phase.LogInfo.value).strip()
    code = int(digits[0]) if (digits := re.search(r"\d+", log_info)) else None
    reason = f"{titles(phase)[0]} failed with code {log_info or 'none'}"
    with suppress(AttributeError, PlxScriptingError, TypeError):
        reason += f" at SumMstage {phase.Reached.SumMstage.value:.3g}"
    if code in model.collapse_codes:
        return Ended(Outcome.INCOMPATIBLE if initial else Outcome.NON_CONVERGED, reason)
    if code in model.non_converged_codes:
        return Ended(Outcome.NON_CONVERGED, reason)
    return Ended(Fault.CRASH, f"{reason}; list it in collapse_codes or non_converged_codes")


def single(reply: Proxy) -> Proxy:
    """Return one value, which the client gives either as it is or in a list."""
    return reply[0] if isinstance(reply, list) and len(reply) == 1 else reply


def read(root: Proxy, outputs: dict[str, PlaxisResult]) -> dict[str, float]:
    """Open PLAXIS Output, and return the value of each output."""
    phases = {name: find(root.Phases, each.phase, "phase") for name, each in outputs.items()}
    for _ in range(OUTPUT_TRIES):
        port = single(root.view(next(iter(phases.values()))))
        if not str(port).isdecimal() or not int(port):
            raise Ended(Fault.OUTAGE, f"PLAXIS Output did not start; view gave {quote(port)}")
        with suppress(EncryptionError):
            _, output = connect(int(port), reraise=(EncryptionError,))
            # Output adds to a phase's identification, and keeps its name.
            shown = {phase.Name.value: phase for phase in output.Phases}
            return {
                name: result(output, shown[phases[name].Name.value], each)
                for name, each in outputs.items()
            }
    raise Ended(Fault.OUTAGE, "PLAXIS Output keeps mixing up its replies; is it in other use?")


def result(output: Proxy, phase: Proxy, wanted: PlaxisResult) -> float:
    """Return one output's value in a calculated phase."""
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
        if not values or values[0] is True:  # The client gives True for an empty reply.
            raise ValueError("there are none")
        return numbers.taken([float(value) for value in values], wanted.take)
    except (TypeError, ValueError) as error:  # such as the text "not found"
        what = wanted.result or wanted.reached
        raise Ended(Fault.CRASH, f"no number for {what} in {wanted.phase}: {error}") from None


def attempt(port: int, request: dict[str, Any]) -> dict[str, float]:
    """Open the project, set its inputs, calculate it and return the outputs, or raise `Ended`."""
    model = PlaxisModel.model_validate(request["model"])
    server, root = connect(port)
    path = Path(model.project).absolute()
    with refusal_is(Fault.OUTAGE, f"{path} cannot be opened"):
        server.open(str(path))
    try:
        if not len(getattr(root, "Materials", ())):
            raise Ended(Fault.OUTAGE, f"{path} opens as an empty project; use a short ASCII path")
        set_properties(root, request["properties"])
        root.gotostages()
        for command in request["commands"]:
            with refusal_is(Fault.CRASH, command):
                server.call_and_handle_command(command)
        calculate(root, model)
        return read(root, model.outputs)
    finally:
        with suppress(Exception):  # Windows cannot remove a folder whose files are open
            server.close()


def main(port: str, request: str, reply: str) -> None:
    """Run the attempt in the JSON file `request`, and write how it ended to the file `reply`."""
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
