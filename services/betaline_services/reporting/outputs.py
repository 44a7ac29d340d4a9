"""This module prepares fits of single outputs, for the slice and the leave-one-out plot.

It touches no database, so it can run in any process.
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from betaline_schema.refusals import Conflict
from betaline_services.analysis import predictions
from betaline_services.analysis.points import Finished
from betaline_services.reporting.number_format import with_unit
from betaline_services.reporting.study_data import StudyData
from betaline_services.studies.sample import Sample
from betaline_surrogate.arrays import Mask, Vector

MAX_CHECKED = 4
"""At most this many outputs are checked, because each needs a fit and a panel of its own."""


@dataclass(frozen=True, kw_only=True, eq=False)
class LeftOut:
    """This holds one output's values, each one's prediction from the others, and that one's sd."""

    label: str
    values: Vector
    predicted: Vector
    sd: Vector
    numbers: list[int | None]
    """These are the numbers of the evaluations."""
    is_stray: Mask


def only(names: Collection[str], finished: Sequence[Finished]) -> list[Finished]:
    """Return the evaluations that gave these outputs, without their other outputs."""
    return [
        replace(done, outputs={name: done.outputs[name] for name in names})
        for done in finished
        if done.outputs and done.outputs.keys() >= {*names}
    ]


def leave_one_out(data: StudyData, sample: Sample) -> list[LeftOut]:
    """Return the leave-one-out check of the study's outputs, the least accurate first if known.

    It raises `Conflict` while too few evaluations have given outputs.
    """
    errors = data.result.leave_one_out
    names = sorted(data.outputs, key=lambda name: -errors.get(name, 0))[:MAX_CHECKED]
    finished = only(names, sample.finished)
    if not names or len(finished) < predictions.MIN_SOLVED:
        raise Conflict("Too few evaluations have given outputs.")
    if not data.study.is_surface:  # The fit would thin them too, and not say which it kept.
        finished = finished[:: math.ceil(len(finished) / predictions.MAX_SOLVED)]
    numbers = [done.number for done in finished]
    found = predictions.leave_one_out(data.study, finished, sample.state)
    return [
        LeftOut(
            label=with_unit(data.study, name),
            values=values,
            predicted=predicted,
            sd=sd,
            numbers=numbers,
            is_stray=data.are_stray(numbers),
        )
        for name, (values, predicted, sd) in found.items()
    ]
