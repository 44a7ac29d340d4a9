"""These routes help to write a study: they list the models, give a study's text, and check one."""

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import SANDBOX, Exact
from betaline_api.parameters import HeavyWork, StudyId, TheDatabase
from betaline_schema.api.drafts import AvailableModel, CheckedDraft, Draft
from betaline_schema.api.pages import Page
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Invalid, NotFound, TooLarge
from betaline_schema.study.writer import study_text
from betaline_services.reporting import drafts
from betaline_services.studies import commands

router = APIRouter(prefix="/v1", tags=["drafts"], route_class=GuardedRoute)


@router.get("/available-models", **needs(Role.VIEWER))
def list_available_models(database: TheDatabase) -> Page[AvailableModel]:
    """List the versions of models that are published or that a worker serves, on one page."""
    with database.reading() as tx:
        return Page(items=drafts.available_models(tx), next=None)


@router.get(
    "/studies/{id}/text", response_class=PlainTextResponse, **needs(Role.VIEWER, NotFound, Invalid)
)
def get_study_text(database: TheDatabase, id: StudyId) -> PlainTextResponse:
    """Return the study as a YAML file to edit, with its present budget and its model only named."""
    with database.reading() as tx:
        row = commands.find(tx, id)
        study = commands.pinned(row).model_copy(update={"max_evaluations": row.budget})
    return PlainTextResponse(study_text(study), headers=SANDBOX)


@router.post("/drafts/check", **needs(Role.ENGINEER, NotFound, TooLarge, Invalid))
def check_draft(
    request: Request, database: TheDatabase, work: HeavyWork, draft: Exact[Draft]
) -> CheckedDraft:
    """Check the text of a study as a submission would, without storing or running anything.

    A study with mistakes is answered with 200 too, and `problems` gives the line of each.
    """
    return drafts.check(database, draft, work, is_local=request.app.state.is_local)
