"""This is the driver of `type: python`, which calls a function of the user's.

The function runs in another process, that of `betaline_child`, so that a segfault costs only one
attempt. Each attempt gets a new process, unless `keep_alive` is set (see `live`).
"""

import json
import sys
from pathlib import Path
from threading import Event

from betaline_schema.fingerprint import function_file, used_files
from betaline_schema.models.python import PythonModel
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_worker.drivers.driver import Driver
from betaline_worker.drivers.exchange import read_outputs
from betaline_worker.drivers.python.betaline_child.calling import REPLY, REQUEST
from betaline_worker.drivers.python.interpreter import find_interpreter, try_import, try_interpreter
from betaline_worker.drivers.python.live import LiveProcesses
from betaline_worker.drivers.python.source import check_arguments, inputs_read, read_definition
from betaline_worker.process import Exit, run_program

CHILD = Path(__file__).with_name("betaline_child") / "__main__.py"


class PythonDriver(Driver):
    def __init__(self, model: PythonModel, home: Path) -> None:
        file, interpreter = function_file(model, home), sys.executable
        if model.python:
            interpreter = find_interpreter(model.python, home)
            try_interpreter(interpreter, file)
        self._definition = read_definition(file, model)
        self._timeout = model.timeout
        self._needed: list[str] = []
        # -u saves the output in a crash, also that of C libraries.
        self._command = [interpreter, "-u", str(CHILD), str(file), model.attribute]
        self._live = None
        if model.keep_alive:
            self._live = LiveProcesses(self._command, model.timeout, used_files(model, home))

    def check_inputs(self, study: Study) -> None:
        used = {name for _, expression in study.expressions() for name in expression.names}
        self._needed = [name for name in study.input_names if name not in used]
        if self._definition:
            check_arguments(self._definition, study.input_names, self._needed)

    def check_machine(self) -> None:
        interpreter, *_, file, _ = self._command
        try_import(interpreter, CHILD.parents[1], Path(file))

    def result_files(self) -> set[str]:
        return {REPLY}

    def log_file(self, folder: Path) -> Path | None:
        return (self._live and self._live.logs.get(folder)) or super().log_file(folder)

    def inputs_read(self, study: Study) -> list[str] | None:
        return inputs_read(self._definition, study.input_names) if self._definition else None

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        request = json.dumps({"inputs": inputs, "needed": self._needed}, indent=2)
        (folder / REQUEST).write_text(request, encoding="ascii")
        (folder / REPLY).unlink(missing_ok=True)
        if self._live:
            return self._live.run(folder, cancel)
        end = run_program(self._command, folder, self._timeout, cancel)
        if isinstance(end, Exit):
            return read_outputs(folder / REPLY, end, is_clean=not end.code)
        return end

    def close(self) -> None:
        if self._live:
            self._live.close()
