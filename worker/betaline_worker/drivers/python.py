"""This is the driver of `type: python`, which calls a function of the user's.

Each attempt runs in a new process, `python_child.py`, so that a segfault costs only that attempt.
"""

import ast
import sys
from importlib.util import decode_source
from pathlib import Path
from symtable import symtable
from threading import Event

from betaline_schema.errors import StudyError, did_you_mean, quote
from betaline_schema.fingerprint import function_file
from betaline_schema.models.python import PythonModel
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.drivers.driver import Driver
from betaline_worker.drivers.exchange import read_outputs, write_inputs
from betaline_worker.process import Exit, run_program

CHILD = Path(__file__).with_name("python_child.py")


class PythonDriver(Driver):
    def __init__(self, model: PythonModel, home: Path) -> None:
        file = function_file(model, home)
        _check_source(file, model)
        self._timeout = model.timeout
        # -P keeps this package's modules from shadowing the model's; -u saves output in a crash.
        self._command = [sys.executable, "-P", "-u", str(CHILD), str(file), model.attribute]

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        # The names differ from a command model's, since the function may run such a program here.
        request, reply = folder / "betaline-inputs.json", folder / "betaline-outputs.json"
        write_inputs(inputs, request)
        reply.unlink(missing_ok=True)
        end = run_program([*self._command, str(request), str(reply)], folder, self._timeout, cancel)
        return read_outputs(reply, end, is_clean=not end.code) if isinstance(end, Exit) else end


def _check_source(file: Path, model: PythonModel) -> None:
    """Refuse a syntax error or a misspelt function now, without running any of the file."""
    place = ("model", "function")
    try:
        source = decode_source(file.read_bytes())
        tree = ast.parse(source, model.file)
        names = symtable(source, model.file, "exec").get_identifiers()
    except (SyntaxError, ValueError) as error:
        raise StudyError.at(place, f"{model.file} is not valid Python: {error}") from None
    has_star = any(isinstance(node, ast.alias) and node.name == "*" for node in ast.walk(tree))
    if model.attribute not in names and "__getattr__" not in names and not has_star:
        remedy = did_you_mean(model.attribute, names) or f"add def {model.attribute}(inputs)"
        raise StudyError.at(place, f"{model.file} has no {quote(model.attribute)}; {remedy}")
