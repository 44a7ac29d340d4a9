"""This module finds the slips that show at the mean values of a study that seeks a design.

One design tells little: the middle of the ranges may well fail, or be a thousand times too strong.
So a formula model is tried at several designs, from the cheapest to the costliest.
"""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from betaline_schema.errors import StudyError, quote
from betaline_schema.study.definition import Study
from betaline_services.analysis import designs
from betaline_services.analysis.slips import comparisons
from betaline_services.analysis.slips.mean_case import MeanCase
from betaline_services.analysis.slips.slip import Slip

TRIED = 9
"""So many designs are tried. Each needs a joint distribution of its own."""

REMEDY = "this key must say when it fails and not when it is safe, so check the direction of"


def slips(study: Study, middle: MeanCase) -> Iterator[Slip]:
    cases = list(_by_cost(study)) if middle.outputs else []
    for slip in comparisons.mismatches(middle):
        if all(slip.place in {each.place for each in comparisons.mismatches(c)} for c in cases):
            yield slip
    for place, condition in study.conditions() if cases else ():
        failing = [
            " and ".join(each.text for each in c.failing(c.values, condition)) for c in cases
        ]
        if not (costliest := failing[-1]):
            continue
        # One of several ways to fail may rightly set an upper limit to a size.
        is_only_way = len(study.condition.cut_sets) == 1
        if {*failing} == {costliest}:
            yield Slip(
                place,
                "the structure fails at the mean values in every design that was tried; "
                f"{REMEDY} {quote(costliest)}, the units, and the bounds of the design",
            )
        elif is_only_way and failing == sorted(failing):
            yield Slip(
                place,
                "the structure fails at the mean values in the costlier designs, and stands in the "
                f"cheaper ones; {REMEDY} {quote(costliest)}, and the sign of minimise",
            )


def _by_cost(study: Study) -> Iterator[MeanCase]:
    """Yield the mean case of some admissible designs, the cheapest first."""
    settables, cost = designs.settables(study), designs.cost(study)
    if settables is None or cost is None or not len(settables.spread):
        return
    x = settables.physical(settables.spread)
    ranks = np.unique(np.linspace(0, len(x) - 1, TRIED).astype(int))
    for row in x[np.argsort(cost(x))[ranks]].tolist():
        with suppress(StudyError):  # A derived input need not exist at the very bound.
            yield MeanCase(study.at(dict(zip(study.settable, row, strict=True))), {}, ())
