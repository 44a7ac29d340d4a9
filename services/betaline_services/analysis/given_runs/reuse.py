"""This module decides which earlier or imported runs a new study can use as its own evaluations.

`studies.families` calls it when a study is submitted. It touches no database. The reasons for
leaving a run out are shown to users after a count, as in "3 outside the distributions".
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from betaline_schema.api.runs import Run
from betaline_schema.errors import listing, unknown
from betaline_schema.mechanisms import mechanism_name
from betaline_schema.outcomes import Outcome
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import joint, locate
from betaline_services.analysis.given_runs import misfits
from betaline_services.analysis.points import Finished, Point, digest

FARTHEST = 10.0
"""A run beyond this on any axis of u says nothing about pf, and would distort a kriging fit."""

MAX_SAMPLED = 300
"""At most this many runs are taken from a sampling study, as kriging cannot hold thousands."""

MIN_RUNS_TO_VARY = 3
"""From this many runs on, it is no accident if a variable has the same value in all of them."""

OTHER_INPUTS = "with other variables or constants"
OTHER_MODEL = "with another model or seed"
OUTSIDE = "outside the distributions"
NO_OUTPUT = "without an output that the study uses"
TOO_MANY = "of a sample larger than a surrogate can hold"


@dataclass
class Selection:
    """A selection collects the runs that apply to `study`, as its evaluations, each point once."""

    study: Study
    finished: list[Finished] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)
    """This counts the runs that do not apply, by the reason."""
    questions: list[str] = field(default_factory=list)
    """These name the likely mistakes in the imported runs."""
    _seen: set[str] = field(default_factory=set)
    _judged: set[tuple[int, str]] = field(default_factory=set)

    def add_earlier(self, old: Sequence[Finished], *, sampled: bool = False) -> list[int]:
        """Add the runs of one earlier study of the model, and return their indices in `old`.

        `sampled` says that the earlier study used a method without a surrogate.
        """
        if self.study.method.IS_DIRECT:
            return []
        indices = self._thinned(self._new(old)) if sampled else self._new(old)
        names, dimension = {*self.study.input_names}, joint(self.study).dimension
        # Runs of a study with fewer dimensions never vary in the others, so these would seem to
        # have no effect.
        alike = [
            index
            for index in indices
            if old[index].point.inputs.keys() == names and len(old[index].point.u) >= dimension
        ]
        self._leave_out(OTHER_INPUTS, len(indices) - len(alike))
        return self._add(old, alike)

    def add_imported(self, runs: Sequence[Run]) -> list[int]:
        """Add runs that were made elsewhere, and return the indices of those added.

        It raises `Invalid` if the study can use none of them, or would be misled by them.
        """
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
            Finished(
                point=Point(u=[], inputs=run.inputs),
                outcome=run.outcome,
                outputs=run.outputs,
                mechanism=mechanism_name(run.mechanism, run.outputs),
            )
            for run in runs
        ]
        self.questions = misfits.questions(self.study, runs)
        before = self.left_out.copy()
        added = self._add(given, range(len(runs)))
        if (refused := self.left_out - before).total() == len(runs):
            reasons = " and ".join(f"{count} {reason}" for reason, count in refused.items())
            raise self._refusal(f"none of the imported runs applies: there are {reasons}")
        if added:
            self._check_variety()
        return added

    def _new(self, old: Sequence[Finished]) -> list[int]:
        """Return the indices of runs not met before. A family's studies copy each other's runs."""
        indices = []
        for index, point in enumerate(each.point for each in old):
            if (key := (len(point.u), digest(point.inputs))) not in self._judged:
                self._judged.add(key)
                indices.append(index)
        return indices

    def _thinned(self, indices: Sequence[int]) -> list[int]:
        """Return an even selection, so that each level of a subset simulation keeps its share."""
        count = min(len(indices), MAX_SAMPLED)
        self._leave_out(TOO_MANY, len(indices) - count)
        return [indices[k * len(indices) // count] for k in range(count)]

    def _add(self, runs: Sequence[Finished], indices: Iterable[int]) -> list[int]:
        study, added, indices = self.study, [], list(indices)
        points = locate(study, [runs[index].point.inputs for index in indices])
        for index, point in zip(indices, points, strict=True):
            run = runs[index]
            if point is None or max(map(abs, point.u)) > FARTHEST:
                self._leave_out(OTHER_INPUTS if _has_other_constant(study, run) else OUTSIDE)
            elif run.outcome is Outcome.OK and study.refusal(run.outputs):
                self._leave_out(NO_OUTPUT)
            elif (key := digest(point.inputs)) not in self._seen:
                self._seen.add(key)
                # It gets its number in this study when it is stored.
                self.finished.append(replace(run, point=point, number=None, asked=None))
                added.append(index)
        return added

    def _leave_out(self, reason: str, count: int = 1) -> None:
        if count:
            self.left_out[reason] += count

    def _check_variety(self) -> None:
        """Raise `Invalid` if a random variable has the same value in all the runs."""
        if len(self.finished) < MIN_RUNS_TO_VARY:
            return
        for name in self.study.random:
            value = self.finished[0].point.inputs[name]
            if all(each.point.inputs[name] == value for each in self.finished):
                raise self._refusal(
                    f"all the imported runs have {name} = {value:g}, so {name} would seem to have "
                    "no effect; run the study first, then import them with `betaline update`"
                )

    def _refusal(self, message: str) -> Invalid:
        """Return the refusal of the imported runs, with its likely causes on further lines."""
        return Invalid("\n".join([message, *self.questions]))


def _has_other_constant(study: Study, run: Finished) -> bool:
    given = run.point.inputs
    return any(given.get(name, value) != value for name, value in study.constants.items())


def misnamed(study: Study, inputs: Inputs) -> str | None:
    """Return what is wrong with the names or the shapes of these inputs, or None if nothing is."""
    known = {*study.input_names}
    if unknown_names := [name for name in inputs if name not in known]:
        return f"has an {unknown('input', unknown_names[0], study.input_names)}"
    if missing := [name for name in (*study.random, *study.fields) if name not in inputs]:
        return f"has no value for {listing(missing)}"
    for name, value in inputs.items():
        count = study.fields[name].count if name in study.fields else None
        if (len(value) if isinstance(value, list) else None) != count:
            return f"needs {f'a list of {count} values' if count else 'one number'} for {name}"
    return None
