"""This package finds the usual slips in a valid study, without running a solver.

A slip is a mistake that leaves the study valid and its answer wrong, such as a cov typed as an sd.
None can be proved, so each becomes a warning and never a refusal. Where a sound study could look
the same, a rule stays silent.
"""

from collections.abc import Mapping, Sequence
from itertools import chain

from betaline_schema.study.definition import Study
from betaline_services.analysis.slips import (
    angles,
    comparisons,
    design_range,
    parameters,
    scatter,
    signs,
    target,
    unused,
)
from betaline_services.analysis.slips.mean_case import MeanCase
from betaline_services.analysis.slips.slip import Located, Slip

__all__ = ["Located", "Slip", "slips"]


def slips(
    study: Study,
    *,
    outputs: Mapping[str, float] | None = None,
    blanks: Sequence[Located] = (),
) -> list[Slip]:
    """Return the study's slips. Raises `StudyError` if its distributions cannot exist.

    `outputs` are those of an evaluation at the mean values, if one was made; a formula model needs
    none. `blanks` are the expressions in the model's templates.
    """
    case = MeanCase(study.at(), outputs or {}, blanks)
    at_the_mean = (
        design_range.slips(study, case)
        if study.design
        else chain(comparisons.mismatches(case), comparisons.failures(case))
    )
    return [
        *scatter.slips(study),
        *parameters.slips(case.study),
        *signs.slips(case),
        *angles.slips(case),
        *unused.slips(study),
        *at_the_mean,
        *target.slips(study),
    ]
