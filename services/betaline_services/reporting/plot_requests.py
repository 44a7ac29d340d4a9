"""Plots on request: what each needs of the database, and the fit and the drawing that it takes."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

from betaline_schema.api.presentation import PlotName
from betaline_schema.errors import unknown
from betaline_schema.refusals import Conflict, NotFound
from betaline_services.reporting import outputs, plots, slices
from betaline_services.reporting.study_data import Subject, estimates
from betaline_services.reporting.timeline import timeline
from betaline_services.runtime.request_pool import Runner, here
from betaline_services.store.database import Database
from betaline_services.studies.sample import Sample, read_sample


@dataclass(frozen=True, kw_only=True)
class View:
    width: int
    """In CSS pixels. Text has the same size at every width."""
    x: str | None = None
    y: str | None = None
    output: str | None = None


class PlotService:
    """Fits and drawings have a runner each, so that a slow fit holds up no live plot."""

    def __init__(self, database: Database, fit: Runner = here, draw: Runner = here) -> None:
        self.database = database
        self._fit, self._draw = fit, draw

    def plot(self, subject: Subject, name: PlotName, view: View) -> str:
        """As SVG. A plot with nothing to show says why."""
        if name is PlotName.TIMELINE:
            return self.slots(view.width, study_id=subject.result.id)
        key: Hashable = name, subject.revision
        content: object = subject
        if name in (PlotName.SLICE, PlotName.LEAVE_ONE_OUT):
            key, content = self._fitted(subject, name, view)

        def prepare() -> Callable[[], str]:
            if name is not PlotName.PROGRESS:
                return partial(plots.render, name, content, view.width)
            with self.database.reading() as tx:
                return partial(plots.render, name, (subject, estimates(tx, subject)), view.width)

        return self._draw((key, view.width), prepare)

    def slots(self, width: int, *, study_id: str | None = None, minutes: int | None = None) -> str:
        """The timeline of one study, or of all, as SVG."""
        with self.database.reading() as tx:
            lanes = timeline(tx, study_id=study_id, minutes=minutes)
        job = partial(plots.render, PlotName.TIMELINE, lanes, width)
        return self._draw((lanes, width), lambda: job)

    def _fitted(self, subject: Subject, name: PlotName, view: View) -> tuple[Hashable, object]:
        """With the key of that fit."""
        work: Callable[[Subject, Sample], object] = outputs.leave_one_out
        key: Hashable = name, subject.revision
        if name is PlotName.SLICE:
            names, output = _chosen(subject, view)
            work, key = partial(slices.cut, names=names, output=output), (key, names, output)

        def prepare() -> Callable[[], object]:
            with self.database.reading() as tx:
                sample = read_sample(tx, subject.result.id, subject.study)
            return partial(_or_why_not, work, subject, sample)

        return key, self._fit(key, prepare)


def _chosen(subject: Subject, view: View) -> tuple[tuple[str, str], str | None]:
    """What is not chosen is the most influential variable left, or the first output."""
    axes, shown = subject.axes, [] if subject.study.failure else subject.outputs
    for what, name, known in (
        ("variable", view.x, axes),
        ("variable", view.y, axes),
        ("output", view.output, shown),
    ):
        if name and name not in known:
            raise NotFound(unknown(what, name, known))
    spare = (name for name in axes if name not in (view.x, view.y))
    names = view.x or next(spare, axes[0]), view.y or next(spare, axes[0])
    return names, view.output or next(iter(shown), None)


def _or_why_not(work: Callable[[Subject, Sample], object], subject: Subject, of: Sample) -> object:
    try:
        return work(subject, of)
    except Conflict as refusal:
        return str(refusal)
