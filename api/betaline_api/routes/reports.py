"""These routes serve what people read: formatted results, plots, reports and downloads."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import SANDBOX, BytesResponse
from betaline_api.parameters import Limit, StudyId, TheDatabase, from_app
from betaline_schema.api.charts import Chart
from betaline_schema.api.comparison import MAX_COMPARED, Comparison
from betaline_schema.api.pages import PAGE_SIZE
from betaline_schema.api.presentation import PlotName, Presentation
from betaline_schema.api.roles import Role
from betaline_schema.api.run_table import RunKind, RunTable
from betaline_schema.refusals import Busy, Conflict, Invalid, NotFound
from betaline_schema.study.definition import MAX_EVALUATIONS
from betaline_services.reporting import charts
from betaline_services.reporting.comparison import compare
from betaline_services.reporting.exports import Format, export
from betaline_services.reporting.plot_requests import PlotService, View
from betaline_services.reporting.presentation import present
from betaline_services.reporting.report import report
from betaline_services.reporting.run_table import run_table
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.timeline import timeline
from betaline_services.runtime.request_pool import RequestPool

WEEK_MINUTES = 7 * 24 * 60


class SvgResponse(Response):
    media_type = "image/svg+xml"


ThePlotService = Annotated[PlotService, from_app("plot_service")]
Width = Annotated[int, Query(ge=280, le=1600, description="The width in CSS pixels.")]
Minutes = Annotated[int, Query(ge=1, le=WEEK_MINUTES, description="Time before the last attempt.")]
Axis = Annotated[str | None, Query(description="For a slice, one of the presentation's `axes`.")]
Output = Annotated[str | None, Query(description="For a slice, one of its `outputs`.")]
LimitState = Annotated[str | None, Query(description="For a slice or the influence factors.")]
Number = Annotated[int, Query(ge=0, le=MAX_EVALUATIONS, description="Start after this number.")]
Compared = Annotated[
    list[str], Query(min_length=2, max_length=MAX_COMPARED, description="The id of each study.")
]

READING = needs(Role.VIEWER, NotFound, Invalid)
DRAWING = needs(Role.VIEWER, NotFound, Invalid, Busy)

router = APIRouter(prefix="/v1", tags=["reports"], route_class=GuardedRoute)


@router.get("/studies/{id}/presentation", **READING)
def get_presentation(database: TheDatabase, id: StudyId) -> Presentation:
    """Return the study's verdict, figures and tables as formatted text, and list its plots."""
    with database.reading() as tx:
        return present(tx, StudyData.find(tx, id))


@router.get("/studies/{id}/plots/{plot}", response_class=SvgResponse, **DRAWING)
def get_plot(
    plot_service: ThePlotService,
    id: StudyId,
    plot: PlotName,
    width: Width = 600,
    x: Axis = None,
    y: Axis = None,
    output: Output = None,
) -> SvgResponse:
    """Return one plot as SVG. If there is nothing to show, the picture says why."""
    with plot_service.database.reading() as tx:
        data = StudyData.find(tx, id)
    view = View(width=width, x=x, y=y, output=output)
    return SvgResponse(plot_service.plot(data, plot, view), headers=SANDBOX)


@router.get("/studies/{id}/charts/{plot}", **DRAWING)
def get_chart(
    plot_service: ThePlotService,
    id: StudyId,
    plot: PlotName,
    x: Axis = None,
    y: Axis = None,
    output: Output = None,
    limit_state: LimitState = None,
) -> Chart:
    """Return one plot as data, with the values and the evaluation that each mark stands for."""
    with plot_service.database.reading() as tx:
        data = StudyData.find(tx, id).of_limit_state(limit_state)
    return plot_service.chart(data, plot, View(x=x, y=y, output=output))


@router.get("/studies/{id}/run-table", **READING)
def list_runs(
    database: TheDatabase,
    id: StudyId,
    after: Number = 0,
    limit: Limit = PAGE_SIZE,
    kind: RunKind | None = None,
) -> RunTable:
    """Return a page of the evaluations as text, and say which were safe and which failed."""
    with database.reading() as tx:
        return run_table(tx, StudyData.find(tx, id), after, limit, kind)


@router.get(
    "/studies/{id}/export",
    response_class=BytesResponse,
    **needs(Role.VIEWER, NotFound, Conflict, Invalid, Busy),
)
def export_runs(
    database: TheDatabase,
    pool: Annotated[RequestPool, from_app("plot_pool")],
    id: StudyId,
    format: Format = Format.XLSX,
) -> BytesResponse:
    """Return the finished evaluations as a workbook or as CSV, as `betaline export` does."""
    with database.reading() as tx:
        data = StudyData.find(tx, id)
    return BytesResponse(export(database, pool, data, format))


@router.get("/comparison", **READING)
def compare_studies(database: TheDatabase, study: Compared) -> Comparison:
    """Return the answers and the inputs of several studies side by side, and what differs."""
    with database.reading() as tx:
        studies = [StudyData.find(tx, each) for each in study]
    return compare(studies)


@router.get("/studies/{id}/report", response_class=HTMLResponse, **DRAWING)
def get_report(plot_service: ThePlotService, id: StudyId) -> HTMLResponse:
    """Return the report as one self-contained HTML page, to print or to attach to a design."""
    return HTMLResponse(report(plot_service, id), headers=SANDBOX)


@router.get("/timeline", response_class=SvgResponse, **needs(Role.VIEWER, Invalid, Busy))
def get_timeline(
    plot_service: ThePlotService, width: Width = 1000, minutes: Minutes = 60
) -> SvgResponse:
    """Return an SVG timeline of the attempts that the slots of all workers have run."""
    return SvgResponse(plot_service.slots(width, minutes=minutes), headers=SANDBOX)


@router.get("/timeline/chart", **needs(Role.VIEWER, Invalid))
def get_timeline_chart(database: TheDatabase, minutes: Minutes = 60) -> Chart:
    """Return that timeline as data."""
    with database.reading() as tx:
        return charts.chart(PlotName.TIMELINE, timeline(tx, minutes=minutes))
