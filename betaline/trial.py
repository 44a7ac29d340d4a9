"""One evaluation at the mean values, to try a study file and its model. Nothing is stored."""

from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from betaline_schema.errors import StudyError
from betaline_schema.models import ModelName
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.reading import read_study
from betaline_schema.record import Record
from betaline_services.learning import check, mean_inputs
from betaline_worker.drivers import Solver


class Trial(Record):
    inputs: dict[str, float]
    report: Report | None = None
    """None if the study only names its model."""


def try_at_mean(path: Path) -> Trial:
    """Raises `StudyError`, also if `failure` names an output that the model does not give."""
    file = read_study(path)
    try:
        check(file.study)
        inputs = mean_inputs(file.study)
    except StudyError as error:
        raise file.locate(error) from None
    if isinstance(file.study.model, ModelName):
        return Trial(inputs=inputs)
    solver = Solver.load(file)
    with TemporaryDirectory(prefix="betaline-", ignore_cleanup_errors=True) as folder:
        report = solver.run(inputs, Path(folder), Event())
    if report.outcome is Outcome.OK and (refusal := file.study.refusal(report.outputs)):
        raise file.locate(StudyError.at(("failure",), refusal.removeprefix("failure ")))
    return Trial(inputs=inputs, report=report)
