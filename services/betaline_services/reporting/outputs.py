"""Fits of single outputs, for a slice or a check. It touches no database."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from betaline_schema.refusals import Conflict
from betaline_services.analysis import predictions
from betaline_services.analysis.points import Finished
from betaline_services.reporting.study_data import Subject
from betaline_services.studies.sample import Sample
from betaline_surrogate.arrays import Vector

MOST_CHECKED = 4
"""Outputs. Each needs a fit and a panel of its own."""

LeftOut = dict[str, tuple[Vector, Vector, Vector]]
"""For each output: its values, each one's prediction from the others, and the sd of that."""


def only(names: Collection[str], finished: Sequence[Finished]) -> list[Finished]:
    """The evaluations that gave these outputs, without their others."""
    return [
        replace(done, outputs={name: done.outputs[name] for name in names})
        for done in finished
        if done.outputs and done.outputs.keys() >= {*names}
    ]


def leave_one_out(subject: Subject, sample: Sample) -> LeftOut:
    """Of the outputs that the study is about; of a response surface, the worst."""
    errors = subject.result.leave_one_out
    names = sorted(subject.outputs, key=lambda name: -errors.get(name, 0))[:MOST_CHECKED]
    finished = only(names, sample.finished)
    if not names or len(finished) < predictions.MIN_SOLVED:
        raise Conflict("Too few evaluations have given outputs.")
    return predictions.leave_one_out(subject.study, finished, sample.state)
