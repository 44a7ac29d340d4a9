"""These routes pass an attempt's log and result files from its worker to a user."""

from typing import Annotated

from fastapi import APIRouter, Query

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import BYTES_BODY, Bytes, BytesResponse
from betaline_api.parameters import Service, TheDatabase
from betaline_schema.api.progress import RunFiles
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Conflict, Invalid, NotFound, TooLarge
from betaline_services.scheduling import run_files

FileName = Annotated[str, Query(min_length=1, max_length=255, description="The file's `name`.")]
Size = Annotated[int, Query(ge=0, le=2**53, description="The bytes of the whole file.")]

router = APIRouter(prefix="/v1/attempts/{attempt}", tags=["studies"], route_class=GuardedRoute)


@router.get("/files", **needs(Role.VIEWER, NotFound))
def list_run_files(database: TheDatabase, attempt: str) -> RunFiles:
    """List the files that the worker has sent. It sends those of a failed attempt by itself."""
    with database.reading() as tx:
        return run_files.listed(tx, attempt)


@router.post("/files", status_code=202, **needs(Role.VIEWER, NotFound, Conflict))
def request_run_files(database: TheDatabase, attempt: str) -> RunFiles:
    """Ask the worker for the files as they are now. They have come once `sent_at` changes."""
    with database.writing() as tx:
        return run_files.request(tx, attempt)


@router.get("/file", response_class=BytesResponse, **needs(Role.VIEWER, NotFound, Invalid))
def get_run_file(database: TheDatabase, attempt: str, name: FileName) -> BytesResponse:
    """Return one file, or its end if it was too large."""
    with database.reading() as tx:
        return BytesResponse(run_files.content(tx, attempt, name))


@router.put(
    "/file",
    status_code=204,
    **needs(Role.WORKER, NotFound, Conflict, TooLarge, Invalid, **BYTES_BODY),
)
def send_run_file(
    service: Service, attempt: str, name: FileName, size: Size, content: Bytes
) -> None:
    """Store the end of one file. The log, `betaline.log`, comes last."""
    service.send_file(attempt, name, size, content)
