"""This module answers a request to predict a study's outputs at given inputs.

`gather` reads what is needed from the database, and `answer` makes the fits. They are apart so that
the API can run the fits in another process.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from betaline_schema.api.predictions import MAX_OUTPUTS, Band, Inquiry, Prediction, Predictions
from betaline_schema.errors import listing, unknown
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_services.analysis import predictions
from betaline_services.analysis.distributions import joint, locate
from betaline_services.analysis.given_runs import reuse
from betaline_services.analysis.points import Finished, Point
from betaline_services.runtime.request_pool import Runner
from betaline_services.store.database import Database
from betaline_services.studies import commands
from betaline_services.studies.sample import read_sample


@dataclass(frozen=True, kw_only=True)
class PredictionInput:
    """This is all that `answer` needs: the study, its evaluations and the request."""

    study: Study
    finished: list[Finished]
    state: dict[str, Any] | None
    inquiry: Inquiry


def gather(database: Database, short_id: str, inquiry: Inquiry) -> PredictionInput:
    """Read the study for a request. Raise `Invalid` if the request has the wrong names."""
    with database.reading() as tx:
        row = commands.find(tx, short_id)
        study = commands.definition(row)
        sample = read_sample(tx, row.id, study, only_ok=True)
    for number, inputs in enumerate(inquiry.inputs, start=1):
        if flaw := reuse.misnamed(study, inputs):
            raise Invalid(f"point {number} {flaw}")
    finished = _with_wanted_outputs(sample.finished, inquiry)
    return PredictionInput(study=study, finished=finished, state=sample.state, inquiry=inquiry)


def answer(given: PredictionInput) -> Predictions:
    """Return the predictions. This touches no database, so it can run in any process."""
    study, asked = given.study, given.inquiry.inputs
    points: list[Point] = []
    for inputs, point in zip(asked, _locate(study, asked), strict=True):
        if point is None:
            raise Invalid(f"point {len(points) + 1} {_why_outside(study, inputs)}")
        points.append(point)
    found = predictions.predict(study, given.finished, given.state, points)
    return Predictions(items=list(map(_prediction, points, found)))


def predict(database: Database, run: Runner, short_id: str, inquiry: Inquiry) -> Predictions:
    """Gather and answer a request, with the fits made wherever `run` runs its jobs."""
    return run(None, lambda: partial(answer, gather(database, short_id, inquiry)))


def _locate(study: Study, asked: Sequence[Inputs]) -> list[Point | None]:
    """Return each set of inputs as a point, or None if it is too far out to predict there."""
    return [
        point if point and max(map(abs, point.u)) <= reuse.FARTHEST else None
        for point in locate(study, asked)
    ]


def _prediction(point: Point, bands: dict[str, tuple[float, float, float]]) -> Prediction:
    outputs = {name: Band(mean=y, interval=(low, high)) for name, (y, low, high) in bands.items()}
    return Prediction(inputs=point.inputs, outputs=outputs)


def _with_wanted_outputs(finished: list[Finished], inquiry: Inquiry) -> list[Finished]:
    """Return the evaluations that have the outputs asked for, without their other outputs."""
    known = list({name: None for each in finished for name in each.outputs})
    wanted = inquiry.outputs or known
    if known and (absent := [name for name in wanted if name not in known]):
        raise Invalid(unknown("output", absent[0], known))
    if len(wanted) > MAX_OUTPUTS:
        raise Invalid(f"the model has {len(known)} outputs; name up to {MAX_OUTPUTS} of them")
    kept = [
        replace(each, outputs={name: each.outputs[name] for name in wanted if name in each.outputs})
        for each in finished
    ]
    return [each for each in kept if len(each.outputs) >= len({*inquiry.outputs})]


def _why_outside(study: Study, inputs: Inputs) -> str:
    """Return why the study cannot predict at these inputs, as the rest of a sentence."""
    if others := [name for name, x in study.constants.items() if inputs.get(name, x) != x]:
        return f"changes {listing(others)}, which the study holds constant"
    parts = study.inputs
    for name, z in _own_normals(study, inputs).items():
        if abs(z) <= reuse.FARTHEST:
            continue
        if name in parts.discrete:
            values = listing(f"{each:g}" for each in parts.discrete[name].values or ())
            return f"has {name} = {inputs[name]}, and {name} is discrete; choose from {values}"
        parents = parts.conditional.get(name)
        given = f" for this point's {listing(parents)}" if parents else ""
        return (
            f"has {name} outside its distribution{given}, or far beyond it; "
            "check its unit and bounds"
        )
    stated = {name: x for name, x in inputs.items() if name not in parts.derived}
    derived = [name for name in parts.derived if name in inputs]
    if derived and _locate(study, [stated]) != [None]:
        return f"has a value that does not follow from its formula; leave out {listing(derived)}"
    if study.correlations:
        return "has values that the study's correlations rule out together, or nearly; check them"
    return "lies outside the study's distributions, or far beyond them; check its units"


def _own_normals(study: Study, inputs: Inputs) -> dict[str, float]:
    """Return each random variable's z. It is not finite for a value that cannot occur."""
    law, x = joint(study), np.array([[inputs[name] for name in study.random]], float)
    with np.errstate(all="ignore"):
        given = {each.column: each.given(x) for each in law.conditionals}
        return {
            name: float(given.get(k, law.marginals[k]).normal(x[:, k])[0])
            for k, name in enumerate(study.random)
        }
