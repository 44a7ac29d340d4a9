"""`PythonDriver` starts this script to call a Python model once.

    python python_child.py FILE FUNCTION REQUEST REPLY

It reads the inputs from the JSON file REQUEST, and writes the outputs or a status to REPLY. It
starts once per attempt, and so imports only two small modules of ours and a little of the standard
library.
"""

# Importing pathlib would slow every start.
# ruff: noqa: PTH112, PTH118, PTH119, PTH120, PTH123

import faulthandler
import io
import json
import os
import sys
from collections.abc import Callable, Mapping
from importlib import machinery, util
from types import CodeType

from betaline_schema.mechanisms import MECHANISM
from betaline_schema.outcomes import Fault, Incompatible, NonConverged, Outcome


class SourceLoader(machinery.SourceFileLoader):
    """This loader ignores .pyc files, which look current after a same-size edit within a second."""

    def get_code(self, fullname: str) -> CodeType:
        return compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)


def load(file: str, name: str) -> Callable[[dict[str, float]], object]:
    """Import the file and return its function. Modules in its folder are compiled anew too."""
    home = os.path.dirname(file)

    def local_finder(path: str) -> machinery.FileFinder:
        local = os.path.join(path, "").startswith(os.path.join(home, ""))
        # A virtual environment may lie in the model's folder, and compiling NumPy takes seconds.
        if not local or "site-packages" in path.removeprefix(home) or not os.path.isdir(path):
            raise ImportError
        return machinery.FileFinder(
            path,
            (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
            (SourceLoader, machinery.SOURCE_SUFFIXES),
            (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
        )

    sys.path_hooks.insert(0, local_finder)
    sys.path_importer_cache.pop(home, None)
    sys.path.insert(0, home)
    sys.argv = [file]
    loader = SourceLoader(os.path.basename(file).removesuffix(".py"), file)
    spec = util.spec_from_loader(loader.name, loader)
    assert spec is not None
    module = sys.modules[loader.name] = util.module_from_spec(spec)
    loader.exec_module(module)
    function: Callable[[dict[str, float]], object] = getattr(module, name)
    return function


def call(file: str, name: str, inputs: dict[str, float]) -> Mapping[str, object]:
    """Call the model, and return its outputs, or a status and a reason if it gave none."""
    try:
        function = load(file, name)
    except Exception as error:
        # The model has not seen the point yet, so the point cannot be the cause.
        return _status(Fault.OUTAGE, f"{os.path.basename(file)} does not load: {_log_error(error)}")
    try:
        outputs = function(inputs)
    except Incompatible as error:
        return _status(Outcome.INCOMPATIBLE, str(error))
    except NonConverged as error:
        return _status(Outcome.NON_CONVERGED, str(error))
    except Exception as error:
        return _status(Fault.CRASH, _log_error(error))
    if not isinstance(outputs, Mapping):
        kind = type(outputs).__name__
        return _status(
            Fault.CRASH, f'{name}() returned {kind}; return a dict such as {{"fs": 1.2}}'
        )
    reply = {str(output): value for output, value in outputs.items()}
    if MECHANISM in reply:
        reply[MECHANISM] = _mechanism_for_json(reply[MECHANISM])
    return reply


def _status(status: Outcome | Fault, reason: str) -> dict[str, str]:
    return {"status": status, "reason": reason}


def _log_error(error: Exception) -> str:
    """Print the traceback from the model's first frame on, and return its one-line summary."""
    import traceback

    frames = error.__traceback__
    while frames and frames.tb_frame.f_code.co_filename == __file__:
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)
    return f"{type(error).__name__}: {error}"


def _for_json(value: object) -> object:
    """Convert a NumPy scalar, a one-element array or the like to a number, and the rest to text."""
    try:
        if hasattr(value, "item"):
            value = value.item()
        if isinstance(value, bool | str):
            return value
        return float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, RuntimeError):
        return repr(value)


def _mechanism_for_json(value: object) -> object:
    """Convert like `_for_json`, but give {} for an object, whose repr would pass for a name."""
    if value is None or isinstance(value, str | int | float):
        return value
    converted = _for_json(value)
    return {} if isinstance(converted, str) and converted == repr(value) else converted


def main(file: str, name: str, request: str, reply: str) -> None:
    """Call the function `name` of `file` on the inputs in `request`, and write `reply`."""
    faulthandler.enable()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    with open(request, "rb") as source:
        inputs = json.load(source)
    answer = json.dumps(call(file, name, inputs), default=_for_json)
    with open(reply, "w", encoding="ascii") as target:
        target.write(answer)


if __name__ == "__main__":
    main(*sys.argv[1:])
