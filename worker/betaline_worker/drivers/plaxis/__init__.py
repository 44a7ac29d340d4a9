"""This is the driver of `type: plaxis`, which uses the vendor's `plxscripting` client.

An attempt borrows a running PLAXIS from `instances`, and runs `session` against it in a child
process.
"""

import json
import sys
from importlib.util import find_spec
from pathlib import Path
from threading import Event

from betaline_schema.errors import StudyError
from betaline_schema.models.plaxis import PlaxisModel
from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.templates import Template, Unwritable
from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.drivers.exchange import read_outputs
from betaline_worker.drivers.plaxis import instances
from betaline_worker.process import Exit, find_program, run_program
from betaline_worker.reports import without_outputs

REQUEST, REPLY = "betaline-plaxis.json", "betaline-outputs.json"
CHILD = [sys.executable, "-P", "-u", "-m", "betaline_worker.drivers.plaxis.session"]


class PlaxisDriver(Driver):
    def __init__(self, model: PlaxisModel, home: Path) -> None:
        if find_spec("plxscripting") is None:
            remedy = "install Betaline with its extra, as in pip install '.[plaxis]'"
            raise StudyError.at(("model", "type"), f"needs the package plxscripting; {remedy}")
        self._model = model
        self._properties = {
            (material, name): Template.of_formula(formula, ("materials", material, name))
            for material, properties in model.materials.items()
            for name, formula in properties.items()
        }
        self._commands = [Template(c, ("commands", at)) for at, c in enumerate(model.commands)]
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
        request = {
            "model": self._model.model_dump(mode="json"),
            "properties": [(*key, _scalar(each, inputs)) for key, each in self._properties.items()],
            "commands": [command.text(inputs) for command in self._commands],
        }
        (folder / REQUEST).write_text(json.dumps(request, indent=2), encoding="ascii")
        (folder / REPLY).unlink(missing_ok=True)
        try:
            with self._instances.lend(cancel) as instance:
                command = [*CHILD, str(instance.port), REQUEST, REPLY]
                settings = {"PLAXIS_PASSWORD": instance.password, "no_proxy": "*"}
                end = run_program(command, folder, self._model.timeout, cancel, settings)
                if isinstance(end, Exit):
                    report = read_outputs(folder / REPLY, end, is_clean=not end.code)
                    # A calculation outlives its client, so only a clean end frees the instance.
                    instance.is_reusable = not report.fault
                    return report
                return _time_out_report(end) if end.outcome else end
        except instances.Unavailable as error:
            return without_outputs(Fault.RETURNED if cancel.is_set() else Fault.OUTAGE, str(error))

    def templates(self) -> list[Template]:
        return [*self._properties.values(), *self._commands]

    def preview(self, inputs: Inputs) -> Preview:
        lines = [f"{m}.{p} = {each.text(inputs)}" for (m, p), each in self._properties.items()]
        return Preview(
            command=self._instances.description,
            rendered=[*lines, *(command.text(inputs) for command in self._commands)],
        )

    def sources(self, folder: Path) -> dict[str, str]:
        return {
            name: f"{each.phase}: {each.result or each.reached}"
            for name, each in self._model.outputs.items()
        }

    def close(self) -> None:
        self._instances.close()


def _time_out_report(end: Report) -> Report:
    """Classify a time-out by its stage. Only one in the calculation counts as `non_converged`."""
    if instances.READING in end.log:
        return without_outputs(Fault.CRASH, f"{end.reason}, while reading the results", end.log)
    if instances.CALCULATING in end.log:
        return end
    reason = f"{end.reason}, before calculating; PLAXIS may be busy, or wait for a click"
    return without_outputs(Fault.OUTAGE, reason, end.log)


def _scalar(formula: Template, inputs: Inputs) -> float:
    value, *more = formula.values(inputs)
    if more:
        raise Unwritable(
            f"a property takes one value, as in {formula.blanks[0].expression.text}[0]"
        )
    return value
