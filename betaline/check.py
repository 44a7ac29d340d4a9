"""This module does the work of `betaline check`: it evaluates a model once, at the mean values.

No study is stored. `betaline doctor` observes this same evaluation.
"""

from contextlib import closing, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

from pydantic import Field

from betaline.study_warnings import study_warnings
from betaline_schema.errors import StudyError, listing
from betaline_schema.models import ModelName
from betaline_schema.models.manual import ManualModel
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.design import Design
from betaline_schema.study.loader import read_study
from betaline_services.analysis.descriptions import (
    Description,
    Requirement,
    descriptions,
    requirements,
)
from betaline_services.analysis.distributions import mean_inputs
from betaline_services.analysis.learning import check
from betaline_worker.decks.templates import Unwritable
from betaline_worker.drivers import Preview, Solver, steps
from betaline_worker.drivers.steps import Step

_READ = Step("Read the study file", "Mend the file at the line that is named.")
_LOAD = Step(
    "Find the model's program and files",
    "Paths are relative to the study file. Give a program that is not on PATH by its full path, "
    "with forward slashes.",
)
_COMPARE = Step(
    "Compare the outputs with the study", "Use the same names in failure as the model gives."
)


class CheckResult(Preview):
    """A check's result is what the solver was given, what it returned, and any warnings."""

    inputs: Inputs
    variables: dict[str, Description] = Field(default_factory=dict)
    """This describes each variable, constant, derived input and field as it was understood."""
    requirements: list[Requirement] = Field(default_factory=list)
    """These are the study's `failure`, or its limit states, each with its target."""
    design: Design | None = None
    units: dict[str, str] = Field(default_factory=dict)
    """This gives the unit of each output that has one."""
    report: Report | None = None
    """This is None if the study only names its model, or if that is run by hand."""
    sources: dict[str, str] = Field(default_factory=dict)
    """This says where each output was found, or why it was not."""
    warnings: list[str] = Field(default_factory=list)


def try_at_mean(path: Path, keep: Path | None = None) -> CheckResult:
    """Validate a study file, and evaluate its model once at the mean values.

    The solver runs in the new folder `keep`, or else in a temporary one. Raises `StudyError`, also
    if `failure` names an output that the model does not give.
    """
    steps.begin(_READ)
    file = read_study(path)
    with file.locating():
        check(file.study)
        inputs, variables = mean_inputs(file.study), descriptions(file.study)
    steps.note(f"The mean inputs are {listing(map(_equation, inputs.items()))}")
    understood: dict[str, Any] = {
        "inputs": inputs,
        "variables": variables,
        "requirements": requirements(file.study),
        "design": file.study.design,
        "units": {
            name: each.unit for name, each in (file.study.outputs or {}).items() if each.unit
        },
    }
    if isinstance(file.study.model, ModelName | ManualModel):
        return CheckResult(**understood, warnings=study_warnings(file))
    if keep and keep.exists():
        raise Invalid(f"{keep} exists; name a new folder")
    steps.begin(_LOAD)
    with (
        TemporaryDirectory(prefix="betaline-", ignore_cleanup_errors=True) as scratch,
        closing(Solver.load(file)) as solver,
    ):
        folder = keep or Path(scratch)
        report = solver.run(inputs, folder, Event())
        preview, sources = Preview(), {}
        with suppress(Unwritable):  # The report already has this error.
            preview, sources = solver.driver.preview(inputs), solver.driver.sources(folder)
    if report.outcome is Outcome.OK:
        steps.begin(_COMPARE)
        steps.note(f"The outputs are {listing(map(_equation, report.outputs.items()))}")
        if refusal := file.study.refusal(report.outputs):
            with file.locating():
                key = "limit_states" if file.study.limit_states else "failure"
                raise StudyError.at((key,), refusal.removeprefix("failure "))
    unnamed = [report.reason] if report.outcome is Outcome.OK and report.reason else []
    return CheckResult(
        **preview.model_dump(),
        **understood,
        report=report,
        sources=sources,
        warnings=[*study_warnings(file, solver, report.outputs), *unnamed],
    )


def _equation(item: tuple[str, float | list[float]]) -> str:
    name, value = item
    return f"{name} = {len(value)} values" if isinstance(value, list) else f"{name} = {value:.6g}"
