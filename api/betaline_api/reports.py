"""What people read: a study's presentation, its plots and its report."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query, Request, Response
from fastapi.responses import HTMLResponse

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import StudyId, TheDatabase
from betaline_schema.api.presentation import PlotName, Presentation
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Busy, Invalid, NotFound
from betaline_services.reporting.plot_requests import PlotService, View
from betaline_services.reporting.presentation import present
from betaline_services.reporting.report import report
from betaline_services.reporting.study_data import Subject

WEEK = 7 * 24 * 60

INERT = {
    "Content-Security-Policy": (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; sandbox"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class SvgResponse(Response):
    media_type = "image/svg+xml"


async def _studio(request: Request) -> PlotService:
    plot_service: PlotService = request.app.state.plot_service
    return plot_service


TheStudio = Annotated[PlotService, Depends(_studio)]
Width = Annotated[int, Query(ge=280, le=1600, description="In CSS pixels.")]
Axis = Annotated[str | None, Query(description="Of a slice: one of the presentation's `axes`.")]
Output = Annotated[str | None, Query(description="Of a slice: one of its `outputs`.")]

DRAWING = needs(Role.VIEWER, NotFound, Invalid, Busy)

router = APIRouter(prefix="/v1", tags=["reports"], route_class=GuardedRoute)


@router.get("/studies/{id}/presentation", **needs(Role.VIEWER, NotFound, Invalid))
def get_presentation(database: TheDatabase, id: StudyId) -> Presentation:
    """The verdict, figures and tables as text, and the plots that the study has."""
    with database.reading() as tx:
        return present(tx, Subject.find(tx, id))


@router.get("/studies/{id}/plots/{plot}", response_class=SvgResponse, **DRAWING)
def get_plot(
    plot_service: TheStudio,
    id: StudyId,
    plot: PlotName,
    width: Width = 600,
    x: Axis = None,
    y: Axis = None,
    output: Output = None,
) -> SvgResponse:
    """A plot with nothing to show says why."""
    with plot_service.database.reading() as tx:
        subject = Subject.find(tx, id)
    view = View(width=width, x=x, y=y, output=output)
    return SvgResponse(plot_service.plot(subject, plot, view), headers=INERT)


@router.get("/studies/{id}/report", response_class=HTMLResponse, **DRAWING)
def get_report(plot_service: TheStudio, id: StudyId) -> HTMLResponse:
    """One self-contained page, to print or to attach to a design report."""
    return HTMLResponse(report(plot_service, id), headers=INERT)


@router.get("/timeline", response_class=SvgResponse, **needs(Role.VIEWER, Invalid, Busy))
def get_timeline(
    plot_service: TheStudio,
    width: Width = 1000,
    minutes: Annotated[int, Query(ge=1, le=WEEK, description="Before the last attempt.")] = 60,
) -> SvgResponse:
    """What the slots of all workers have run."""
    return SvgResponse(plot_service.slots(width, minutes=minutes), headers=INERT)
