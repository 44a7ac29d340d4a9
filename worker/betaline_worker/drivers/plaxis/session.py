"""`PlaxisDriver` starts this script to take one PLAXIS instance through one attempt.

    python -m betaline_worker.drivers.plaxis.session PORT REQUEST REPLY

It opens the project, sets the inputs and reads them back, calculates the phases and reads the
results. REQUEST and REPLY are JSON files. It runs in the attempt's folder, with the password in its
environment.
"""

import io
import json
import os
import sys
from collections.abc import Mapping
from pathlib import Path

from plxscripting.plx_scripting_exceptions import EncryptionError, PlxScriptingError

from betaline_schema.errors import listing
from betaline_schema.outcomes import Fault
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis import sequence
from betaline_worker.drivers.plaxis.calculation import calculate
from betaline_worker.drivers.plaxis.commands import run_commands
from betaline_worker.drivers.plaxis.connection import (
    Connection,
    Ended,
    refusal_is,
    titles,
    words_of,
)
from betaline_worker.drivers.plaxis.instances import masked
from betaline_worker.drivers.plaxis.journal import Journal
from betaline_worker.drivers.plaxis.materials import set_materials
from betaline_worker.drivers.plaxis.output import read_results
from betaline_worker.drivers.plaxis.request import Request


def attempt(port: int, request: Request) -> dict[str, float]:
    """Open the project, set its inputs, calculate it and return the outputs, or raise `Ended`."""
    steps.begin(sequence.CONNECT)
    plaxis = Connection.open(port, trace=request.trace)
    try:
        _open(plaxis, Path(request.model.project).absolute())
        _set_inputs(plaxis, request)
        calculate(plaxis, request.model)
        return read_results(plaxis, request.model, trace=request.trace)
    finally:
        with plaxis.closing():  # Windows cannot remove a folder whose files are open
            plaxis.server.close()


def _open(plaxis: Connection, path: Path) -> None:
    steps.begin(sequence.OPEN)
    with refusal_is(Fault.OUTAGE, f"{path} cannot be opened"):
        plaxis.server.open(str(path))
    if not len(materials := getattr(plaxis.root, "Materials", ())):
        raise Ended(Fault.OUTAGE, f"{path} opens as an empty project; use a short ASCII path")
    steps.note(f"Its materials are {listing(name for m in materials for name in titles(m)[:1])}")


def _set_inputs(plaxis: Connection, request: Request) -> None:
    if request.properties:
        set_materials(plaxis, request.properties)
    if request.geometry:
        steps.begin(sequence.CHANGE_GEOMETRY)
        plaxis.command("gotostructures")
        run_commands(plaxis, request.geometry, sequence.CHANGE_GEOMETRY, sequence.CHECK_GEOMETRY)
    if request.model.mesh:
        steps.begin(sequence.MESH)
        plaxis.command("gotomesh")
        steps.note(f"PLAXIS replies: {plaxis.command(f'mesh {request.model.mesh}')}")
    if request.commands:
        steps.begin(sequence.RUN_COMMANDS)
        plaxis.command("gotostages")
        run_commands(plaxis, request.commands, sequence.RUN_COMMANDS, sequence.CHECK_COMMANDS)


def _answer(port: int, request: Request, password: str) -> Mapping[str, object]:
    try:
        return attempt(port, request)
    except Ended as end:
        ending, reason = end.ending, end.reason
    except PlxScriptingError as error:
        ending, reason = Fault.CRASH, f"PLAXIS refused a request: {words_of(error)}"
    except EncryptionError as error:
        ending, reason = Fault.OUTAGE, f"PLAXIS mixed up its replies ({error}); is it in other use?"
    except OSError as error:  # all of the HTTP library's errors
        ending, reason = Fault.CRASH, f"PLAXIS broke off: {error}"
    return {"status": ending, "reason": masked(reason, password)}


def main(port: str, request: str, reply: str) -> None:
    """Run the attempt in the JSON file `request`, and write how it ended to the file `reply`."""
    password = os.environ.get("PLAXIS_PASSWORD", "")
    with steps.observed_by(Journal(Path.cwd(), password)):
        asked = Request.model_validate_json(Path(request).read_bytes())
        answer = _answer(int(port), asked, password)
    Path(reply).write_text(json.dumps(answer), encoding="ascii")


if __name__ == "__main__":
    for stream in (sys.stdout, sys.stderr):
        # PLAXIS replies in the language of its interface, which Windows's code page may lack.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    main(*sys.argv[1:])
