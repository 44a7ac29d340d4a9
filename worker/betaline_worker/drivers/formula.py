"""This is the driver of `type: formula`, whose outputs are expressions in the study file.

An expression can neither hang nor crash, so it is evaluated in the worker's own process.
"""

from pathlib import Path
from threading import Event

from betaline_schema.errors import listing
from betaline_schema.models.formula import FormulaModel
from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.drivers.driver import Driver
from betaline_worker.reports import with_outputs, without_outputs


class FormulaDriver(Driver):
    def __init__(self, model: FormulaModel, home: Path) -> None:
        self._expressions = model.expressions

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        values = dict(inputs)
        fields = {name: len(value) for name, value in inputs.items() if isinstance(value, list)}
        outputs = {}
        for output, expression in self._expressions.items():
            # A submitted study may have other variables than the file that the worker serves.
            if missing := sorted(expression.names.difference(values)):
                reason = f"the formula for {output} needs {listing(missing)}, which the study lacks"
                return without_outputs(Fault.CRASH, reason)
            if misuse := expression.misuse(fields):
                return without_outputs(Fault.CRASH, misuse)
            values[output] = outputs[output] = expression.evaluate(values)
        return with_outputs(outputs)
