"""This is the driver of `type: plaxis`, which uses the vendor's `plxscripting` client.

An attempt borrows a running PLAXIS from `instances`, and runs `session` against it in a child
process.
"""

import sys
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from threading import Event

from betaline_schema.errors import StudyError, quote
from betaline_schema.models.plaxis import PlaxisModel
from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.templates import Template, spelling
from betaline_worker.drivers import steps
from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.drivers.exchange import read_outputs
from betaline_worker.drivers.plaxis import instances, journal, sequence
from betaline_worker.drivers.plaxis.request import Requests
from betaline_worker.drivers.steps import Step
from betaline_worker.process import Exit, find_program, run_program
from betaline_worker.reports import without_outputs

REQUEST, REPLY = "betaline-plaxis.json", "betaline-outputs.json"
CHILD = [sys.executable, "-P", "-u", "-m", "betaline_worker.drivers.plaxis.session"]


class PlaxisDriver(Driver):
    tells_steps = True

    def __init__(self, model: PlaxisModel, home: Path) -> None:
        if find_spec("plxscripting") is None:
            remedy = "install Betaline with its extra, as in pip install '.[plaxis]'"
            raise StudyError.at(("model", "type"), f"needs the package plxscripting; {remedy}")
        self._model, self._requests = model, Requests(model)
        self._instances: instances.Launched | instances.Attached
        if model.program:
            program = find_program(model.program, home, ("program",))
            # An instance that stays open holds its licence, which `seats` would not count.
            self._instances = instances.Launched(
                program, model.start_timeout, keep_idle=not model.seats
            )
        else:
            self._instances = instances.Attached(model.attach)

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        steps.begin(sequence.VALUES)
        request = self._requests.at(inputs, trace=steps.are_observed())
        (folder / REQUEST).write_text(request.model_dump_json(indent=2), encoding="utf-8")
        for name in (REPLY, journal.JOURNAL):
            (folder / name).unlink(missing_ok=True)
        steps.begin(sequence.LAUNCH if self._model.program else sequence.ATTACH)
        steps.note(" ".join(self._instances.description))
        try:
            with self._instances.lend(cancel) as instance, journal.passed_on(folder):
                command = [*CHILD, str(instance.port), REQUEST, REPLY]
                settings = {"PLAXIS_PASSWORD": instance.password, "no_proxy": "*"}
                end = run_program(command, folder, self._model.timeout, cancel, settings)
                if isinstance(end, Exit):
                    end = Exit(code=end.code, log=instances.masked(end.log, instance.password))
                    report = read_outputs(folder / REPLY, end, is_clean=not end.code)
                    # A calculation outlives its client, so only a clean end frees the instance.
                    instance.is_reusable = not report.fault
                    return report
                return _time_out_report(end, journal.last_step(folder)) if end.outcome else end
        except instances.Unavailable as error:
            return without_outputs(Fault.RETURNED if cancel.is_set() else Fault.OUTAGE, str(error))

    def result_files(self) -> set[str]:
        return {REPLY, journal.JOURNAL}

    def log_file(self, folder: Path) -> None:
        """Return no file, because the whole log may repeat the password. The journal masks it."""

    def templates(self) -> list[Template]:
        return self._requests.templates()

    def model_warnings(self) -> Iterator[str]:
        return self._requests.warnings()

    def preview(self, inputs: Inputs) -> Preview:
        request = self._requests.at(inputs)
        lines = [
            f"{material}.{name} = {spelling(value) if isinstance(value, float) else quote(value)}"
            for material, name, value in request.properties
        ]
        lines += [command.line for command in request.geometry]
        lines += [f"mesh {self._model.mesh}"] if self._model.mesh else []
        lines += [command.line for command in request.commands]
        return Preview(command=self._instances.description, rendered=lines)

    def sources(self, folder: Path) -> dict[str, str]:
        return {
            name: f"{each.phase}: {each.result or each.reached}"
            for name, each in self._model.outputs.items()
        }

    def close(self) -> None:
        self._instances.close()


def _time_out_report(end: Report, step: Step | None) -> Report:
    """Classify a time-out by its step. Only one in the calculation counts as `non_converged`."""
    if step == sequence.CALCULATE:
        return end
    if step in (sequence.INSPECT, sequence.VIEW, sequence.READ):
        return without_outputs(Fault.CRASH, f"{end.reason}, while reading the results", end.log)
    if step == sequence.MESH:  # The point's geometry may be the cause.
        return without_outputs(Fault.CRASH, f"{end.reason}, while meshing", end.log)
    reason = f"{end.reason}, before calculating; PLAXIS may be busy, or wait for a click"
    return without_outputs(Fault.OUTAGE, reason, end.log)
