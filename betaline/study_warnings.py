"""This module collects the warnings about a study file that `check`, `run` and `submit` print.

They are the slips that `betaline_services.analysis.slips` finds, and those that need the model's
files. None costs an evaluation.
"""

from collections.abc import Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

from betaline_schema.errors import StudyError, listing
from betaline_schema.models.decks import DeckModel
from betaline_schema.study.definition import Study
from betaline_schema.study.loader import StudyFile, read_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_services.analysis.slips import Located, Slip, slips
from betaline_services.analysis.slips.unused import unread, unused
from betaline_worker.decks.templates import unfilled
from betaline_worker.drivers import Solver


def study_warnings(
    file: StudyFile, solver: Solver | None = None, outputs: Mapping[str, float] | None = None
) -> list[str]:
    """Return the warnings. `outputs` are those of an evaluation at the mean values, if any."""
    study = file.study
    found = slips(study, outputs=outputs, blanks=list(_blanks(solver)) if solver else [])
    if solver and (read := solver.driver.inputs_read(study)) is not None:
        found += unread(study, read, "the model's code")
    located = [str(_located(slip, file)) for slip in found]
    return [*located, *(_template_warnings(study, solver) if solver else ())]


def submission_warnings(path: Path) -> list[str]:
    """Return the warnings about a submitted file, whose model need not run on this machine."""
    with suppress(StudyError):  # The server decides whether the study is valid.
        file = read_study(path)
        with suppress(StudyError, OSError), closing(Solver.load(file)) as solver:
            return study_warnings(file, solver)
        return study_warnings(file)
    return []


def _blanks(solver: Solver) -> Iterator[Located]:
    for template in solver.driver.templates():
        for blank in template.blanks:
            if template.file:
                yield Located(blank.expression, (), template.file, blank.line)
            else:
                yield Located(blank.expression, ("model", *template.place))


def _located(slip: Slip, file: StudyFile) -> Slip:
    """Return the slip with the file's name and line, if the file holds its place."""
    places = (slip.place[:end] for end in range(len(slip.place), 0, -1))
    line = next((file.lines[place] for place in places if place in file.lines), None)
    return replace(slip, file=str(file.path), line=line) if line else slip


def _template_warnings(study: Study, solver: Solver) -> Iterator[str]:
    """Yield warnings about mistakes in templates that would silently give a wrong answer.

    These are an input that nothing uses, a blank in a file that is not listed as a template, a
    format with too few digits, and whatever the driver finds.
    """
    templates, inputs = list(solver.driver.templates()), mean_inputs(study)
    if templates and (names := unused(study, solver.needs)):
        yield (
            f"no template uses {listing(names)}, so the solver keeps the value in its own files; "
            f"write {{{{ {names[0]} }}}} where that stands"
        )
    if isinstance(study.model, DeckModel):
        filled = {template.file for template in templates}
        for source, copy in solver.copies.items():
            if copy.as_posix() not in filled and (blank := unfilled(source, study.input_names)):
                yield f"{copy} holds {blank} but is copied as it is; list it in templates"
    for template in templates:
        yield from template.warnings(inputs, study.constants)
    yield from solver.driver.model_warnings()
