"""This module answers a request for a plot: it reads the data, and has it fitted and drawn.

The API's routes and `report` call it. The fitting and the drawing go to a `Runner`, which may do
them in another process and may keep their results by a key.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

from betaline_schema.api.charts import Chart
from betaline_schema.api.presentation import PlotName
from betaline_schema.errors import unknown
from betaline_schema.refusals import Conflict, NotFound
from betaline_services.reporting import charts, outputs, plots, slices
from betaline_services.reporting.presentation import plots_of
from betaline_services.reporting.study_data import StudyData, estimates
from betaline_services.reporting.timeline import timeline
from betaline_services.runtime.request_pool import Runner, here
from betaline_services.store.database import Database
from betaline_services.studies.sample import Sample, read_sample


@dataclass(frozen=True, kw_only=True)
class View:
    """A view is what the user chose: a width and, for a slice, its two axes and its output."""

    width: int = 600
    """The width is in CSS pixels. Text has the same size at every width."""
    x: str | None = None
    y: str | None = None
    output: str | None = None


class PlotService:
    """This service makes plots. Fits have their own runner, so a slow one delays no other plot."""

    def __init__(self, database: Database, fit: Runner = here, draw: Runner = here) -> None:
        self.database = database
        self._fit, self._draw = fit, draw

    def plot(self, data: StudyData, name: PlotName, view: View) -> str:
        """Return the plot as SVG. A plot with nothing to show says why."""
        if name is PlotName.TIMELINE:
            return self.slots(view.width, study_id=data.result.id)
        key: Hashable = name, data.revision
        content: object = data
        if name in (PlotName.SLICE, PlotName.LEAVE_ONE_OUT):
            key, content = self._fitted(data, name, view)

        def prepare() -> Callable[[], str]:
            if name is not PlotName.PROGRESS:
                return partial(plots.render, name, content, view.width)
            with self.database.reading() as tx:
                return partial(plots.render, name, (data, estimates(tx, data)), view.width)

        return self._draw((key, view.width), prepare)

    def chart(self, data: StudyData, name: PlotName, view: View) -> Chart:
        """Return the plot as data, for a browser to draw. It shares its fit with `plot`."""
        caption = next((each.caption for each in plots_of(data) if each.name is name), "")
        found = charts.chart(name, self.content(data, name, view))
        return found.model_copy(update={"caption": caption})

    def content(self, data: StudyData, name: PlotName, view: View) -> object:
        """Return what `charts.chart` and `plots.figure` take, or why there is nothing to show."""
        if name in (PlotName.SLICE, PlotName.LEAVE_ONE_OUT):
            return self._fitted(data, name, view)[1]
        with self.database.reading() as tx:
            if name is PlotName.TIMELINE:
                return timeline(tx, study_id=data.result.id, minutes=None)
            return (data, estimates(tx, data)) if name is PlotName.PROGRESS else data

    def slots(self, width: int, *, study_id: str | None = None, minutes: int | None = None) -> str:
        """Return the timeline of one study, or of all studies, as SVG."""
        with self.database.reading() as tx:
            workers = timeline(tx, study_id=study_id, minutes=minutes)
        job = partial(plots.render, PlotName.TIMELINE, workers, width)
        return self._draw((workers, width), lambda: job)

    def _fitted(self, data: StudyData, name: PlotName, view: View) -> tuple[Hashable, object]:
        """Return the cache key of the fit that this plot needs, and the fit's result."""
        work: Callable[[StudyData, Sample], object] = outputs.leave_one_out
        key: Hashable = name, data.revision
        if name is PlotName.SLICE:
            names, output = _slice_choice(data, view)
            work, key = partial(slices.cut, names=names, output=output), (key, names, output)

        def prepare() -> Callable[[], object]:
            with self.database.reading() as tx:
                sample = read_sample(tx, data.result.id, data.study)
            return partial(_result_or_reason, work, data, sample)

        return key, self._fit(key, prepare)


def _slice_choice(data: StudyData, view: View) -> tuple[tuple[str, str], str | None]:
    """Return the two axes of a slice and its output, or raise `NotFound` for an unknown name.

    An axis that was not chosen is the most influential variable left, and the output is the first.
    """
    axes, shown = data.axes, data.outputs if data.study.is_surface else []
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


def _result_or_reason(
    work: Callable[[StudyData, Sample], object], data: StudyData, sample: Sample
) -> object:
    """Return what `work` gives, or else the reason why it has nothing to show."""
    try:
        return work(data, sample)
    except Conflict as refusal:
        return str(refusal)
