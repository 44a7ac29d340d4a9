"""This module prepares fits of single outputs, for the slice and the leave-one-out plot.

It touches no database, so it can run in any process.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace

from betaline_schema.refusals import Conflict
from betaline_services.analysis import predictions
from betaline_services.analysis.points import Finished
from betaline_services.reporting.number_format import with_unit
from betaline_services.reporting.study_data import StudyData
from betaline_services.studies.sample import Sample
from betaline_surrogate.arrays import Vector

MAX_CHECKED = 4
"""At most this many outputs are checked, because each needs a fit and a panel of its own."""

LeftOut = dict[str, tuple[Vector, Vector, Vector]]
"""This holds each output's values by its label, their predictions from the others, and the sds."""


def only(names: Collection[str], finished: Sequence[Finished]) -> list[Finished]:
    """Return the evaluations that gave these outputs, without their other outputs."""
    return [
        replace(done, outputs={name: done.outputs[name] for name in names})
        for done in finished
        if done.outputs and done.outputs.keys() >= {*names}
    ]


def leave_one_out(data: StudyData, sample: Sample) -> LeftOut:
    """Return the leave-one-out check of the study's outputs, the least accurate first if known.

    It raises `Conflict` while too few evaluations have given outputs.
    """
    errors = data.result.leave_one_out
    names = sorted(data.outputs, key=lambda name: -errors.get(name, 0))[:MAX_CHECKED]
    finished = only(names, sample.finished)
    if not names or len(finished) < predictions.MIN_SOLVED:
        raise Conflict("Too few evaluations have given outputs.")
    found = predictions.leave_one_out(data.study, finished, sample.state)
    return {with_unit(data.study, name): each for name, each in found.items()}
