"""These routes build on evaluations that already exist: update, import, verify and predict."""

from fastapi import APIRouter, Request

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import Exact
from betaline_api.parameters import HeavyWork, StudyId, TheDatabase, TheSubmission
from betaline_api.routes.studies import get_study
from betaline_schema.api.predictions import Inquiry, Predictions
from betaline_schema.api.results import Result
from betaline_schema.api.roles import Role
from betaline_schema.api.updates import Import, Sample, Update
from betaline_schema.refusals import Busy, Conflict, Invalid, NotFound, TooLarge
from betaline_schema.study.definition import parse_study
from betaline_services.runtime import prediction_requests
from betaline_services.studies import families, verification

DERIVING = needs(Role.ENGINEER, NotFound, Conflict, TooLarge, Invalid)

router = APIRouter(prefix="/v1", tags=["studies"], route_class=GuardedRoute)


@router.post("/studies/{id}/update", status_code=201, **DERIVING)
def update_study(
    database: TheDatabase,
    submission: TheSubmission,
    work: HeavyWork,
    id: StudyId,
    update: Exact[Update],
) -> Result:
    """Derive a new study, which starts from the evaluations that still apply."""
    study_id = families.update(database, id, update, submission, work)
    return get_study(database, study_id)


@router.post("/imports", status_code=201, **needs(Role.ENGINEER, Conflict, TooLarge, Invalid))
def import_runs(
    database: TheDatabase, submission: TheSubmission, work: HeavyWork, sent: Exact[Import]
) -> Result:
    """Submit a study that starts from runs made elsewhere."""
    study_id = families.submit(
        database, parse_study(sent.study), submission, runs=sent.runs, work=work
    )
    return get_study(database, study_id)


@router.post("/studies/{id}/verify", status_code=201, **DERIVING)
def verify_study(
    database: TheDatabase,
    submission: TheSubmission,
    work: HeavyWork,
    id: StudyId,
    sample: Exact[Sample],
) -> Result:
    """Derive a study that samples the true model. At its end, `verification` has the verdict."""
    study_id = verification.plan(database, id, sample).submit(database, submission, work)
    return get_study(database, study_id)


@router.post(
    "/studies/{id}/predict", **needs(Role.VIEWER, NotFound, Conflict, TooLarge, Invalid, Busy)
)
def predict_outputs(
    request: Request, database: TheDatabase, id: StudyId, inquiry: Exact[Inquiry]
) -> Predictions:
    """Predict each output's mean and 95% interval at new inputs, without running the solver."""
    return prediction_requests.predict(database, request.app.state.fit_pool, id, inquiry)
