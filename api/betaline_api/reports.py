"""These routes serve what people read: a study's formatted results, its plots and its report."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import HTMLResponse

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import StudyId, TheDatabase, from_app
from betaline_schema.api.presentation import PlotName, Presentation
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Busy, Invalid, NotFound
from betaline_services.reporting.plot_requests import PlotService, View
from betaline_services.reporting.presentation import present
from betaline_services.reporting.report import report
from betaline_services.reporting.study_data import StudyData

WEEK_MINUTES = 7 * 24 * 60

SANDBOX = {
    "Content-Security-Policy": (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; sandbox"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
"""Plots and reports hold users' text, so a browser must run no script and load nothing for them."""


class SvgResponse(Response):
    media_type = "image/svg+xml"


ThePlotService = Annotated[PlotService, from_app("plot_service")]
Width = Annotated[int, Query(ge=280, le=1600, description="The width in CSS pixels.")]
Minutes = Annotated[int, Query(ge=1, le=WEEK_MINUTES, description="Time before the last attempt.")]
Axis = Annotated[str | None, Query(description="For a slice, one of the presentation's `axes`.")]
Output = Annotated[str | None, Query(description="For a slice, one of its `outputs`.")]

DRAWING = needs(Role.VIEWER, NotFound, Invalid, Busy)

router = APIRouter(prefix="/v1", tags=["reports"], route_class=GuardedRoute)


@router.get("/studies/{id}/presentation", **needs(Role.VIEWER, NotFound, Invalid))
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
