"""Which earlier runs are evidence for a new study. It touches no database."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from betaline_schema.api.runs import Run
from betaline_schema.errors import listing, unknown
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint, locate
from betaline_services.analysis.points import Finished, Point, digest

FARTHEST = 10.0
"""Along any axis of u. Beyond it a run says nothing of pf, and would stretch kriging's scales."""

MOST_SAMPLED = 300
"""Taken of one sampling study, which may have made far more runs than kriging can hold."""

UNVARIED = 3
"""Runs with one value of a variable, from which it is no chance that none has another."""

OTHER_INPUTS = "with other variables or constants"
OTHER_MODEL = "with another model or seed"
OUTSIDE = "outside the distributions"
NO_OUTPUT = "without an output that the study uses"
TOO_MANY = "of a sample larger than a surrogate can hold"


@dataclass
class Selection:
    """The runs that apply to `study`, as its own finished evaluations. No point comes twice."""

    study: Study
    finished: list[Finished] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    """By the reason."""
    _seen: set[str] = field(default_factory=set)
    _judged: set[tuple[int, str]] = field(default_factory=set)

    def add_earlier(self, old: Sequence[Finished], *, sampled: bool = False) -> list[int]:
        """Of one study of the same model. Returns the places in `old` of those that were added."""
        if self.study.method.IS_DIRECT:
            return []
        places = self._thinned(self._new(old)) if sampled else self._new(old)
        names, dimension = {*self.study.input_names}, joint(self.study).dimension
        # Runs in fewer dimensions lie on a surface, and would show no effect across it.
        alike = [
            place
            for place in places
            if old[place].point.inputs.keys() == names and len(old[place].point.u) >= dimension
        ]
        self._leave_out(OTHER_INPUTS, len(places) - len(alike))
        return self._add(old, alike)

    def add_imported(self, runs: Sequence[Run]) -> list[int]:
        """Raises `Invalid` if the study can use none of them, or would be misled."""
        if not runs:
            return []
        if self.study.method.IS_DIRECT:
            raise Invalid(
                f"{self.study.method.name} draws its own points, and other runs would bias it; "
                "import them with a method that learns a surrogate, such as auto"
            )
        for number, run in enumerate(runs, start=1):
            if flaw := misnamed(self.study, run.inputs):
                raise Invalid(f"run {number} {flaw}")
        given = [
            Finished(point=Point(u=[], inputs=run.inputs), outcome=run.outcome, outputs=run.outputs)
            for run in runs
        ]
        before = self.left_out.copy()
        added = self._add(given, range(len(runs)))
        if (refused := self.left_out - before).total() == len(runs):
            reasons = " and ".join(f"{count} {reason}" for reason, count in refused.items())
            raise Invalid(f"none of the imported runs applies: there are {reasons}")
        if added:
            self._check_variety()
        return added

    def _new(self, old: Sequence[Finished]) -> list[int]:
        """Studies of a family hold copies of each other's runs, and each is judged once."""
        places = []
        for place, point in enumerate(each.point for each in old):
            if (mark := (len(point.u), digest(point.inputs))) not in self._judged:
                self._judged.add(mark)
                places.append(place)
        return places

    def _thinned(self, places: Sequence[int]) -> list[int]:
        """Evenly, so that every level of a subset simulation has its share."""
        count = min(len(places), MOST_SAMPLED)
        self._leave_out(TOO_MANY, len(places) - count)
        return [places[index * len(places) // count] for index in range(count)]

    def _add(self, runs: Sequence[Finished], places: Iterable[int]) -> list[int]:
        study, added, places = self.study, [], list(places)
        points = locate(study, [runs[place].point.inputs for place in places])
        for place, point in zip(places, points, strict=True):
            run = runs[place]
            if point is None or max(map(abs, point.u)) > FARTHEST:
                self._leave_out(OTHER_INPUTS if _has_other_constant(study, run) else OUTSIDE)
            elif run.outcome is Outcome.OK and study.refusal(run.outputs):
                self._leave_out(NO_OUTPUT)
            elif (mark := digest(point.inputs)) not in self._seen:
                self._seen.add(mark)
                self.finished.append(
                    Finished(point=point, outcome=run.outcome, outputs=run.outputs)
                )
                added.append(place)
        return added

    def _leave_out(self, reason: str, count: int = 1) -> None:
        if count:
            self.left_out[reason] += count

    def _check_variety(self) -> None:
        for name in self.study.random if len(self.finished) >= UNVARIED else ():
            value = self.finished[0].point.inputs[name]
            if all(each.point.inputs[name] == value for each in self.finished):
                raise Invalid(
                    f"all the imported runs have {name} = {value:g}, which would pass for its "
                    "having no effect; run the study first, then import them with `betaline update`"
                )


def _has_other_constant(study: Study, run: Finished) -> bool:
    given = run.point.inputs
    return any(given.get(name, value) != value for name, value in study.constants.items())


def misnamed(study: Study, inputs: Inputs) -> str | None:
    """What keeps these from being inputs of the study, whatever their values."""
    known = study.variables.keys() | study.fields.keys()
    if strays := [name for name in inputs if name not in known]:
        return f"has an {unknown('input', strays[0], study.input_names)}"
    if missing := [name for name in (*study.random, *study.fields) if name not in inputs]:
        return f"has no value for {listing(missing)}"
    for name, value in inputs.items():
        count = study.fields[name].count if name in study.fields else None
        if (len(value) if isinstance(value, list) else None) != count:
            return f"needs {f'a list of {count} values' if count else 'one number'} for {name}"
    return None
