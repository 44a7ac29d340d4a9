"""These routes take published models from publishers, and hand them to workers.

Only those two roles see a model's block and files. Anyone may see its name and fingerprint.
"""

from typing import Annotated

from fastapi import APIRouter, Path

from betaline_api.access import GuardedRoute, needs
from betaline_api.bodies import BYTES_BODY, Bytes, BytesResponse, Exact
from betaline_api.parameters import TheCaller, TheDatabase
from betaline_schema.api.pages import Page
from betaline_schema.api.roles import Role
from betaline_schema.bundles import Bundle, Parts, PublishedModel
from betaline_schema.refusals import Conflict, Invalid, NotFound, TooLarge
from betaline_services.store import models

Fingerprint = Annotated[str, Path(json_schema_extra={"minLength": models.SHORTEST})]

router = APIRouter(prefix="/v1", tags=["models"], route_class=GuardedRoute)


@router.get("/models", **needs(Role.VIEWER))
def list_models(database: TheDatabase) -> Page[PublishedModel]:
    """List every published version, the latest first, on one page."""
    with database.reading() as tx:
        return Page(items=models.listed(tx), next=None)


@router.post("/missing-parts", **needs(Role.PUBLISHER, TooLarge, Invalid))
def find_missing_parts(database: TheDatabase, parts: Exact[Parts]) -> Parts:
    """Return those of the parts that the server does not have yet."""
    with database.reading() as tx:
        return Parts(digests=models.missing(tx, parts.digests))


@router.put(
    "/parts/{digest}", status_code=204, **needs(Role.PUBLISHER, TooLarge, Invalid, **BYTES_BODY)
)
def send_part(database: TheDatabase, digest: str, content: Bytes) -> None:
    """Store one part of a file, under its SHA-256."""
    with database.writing() as tx:
        models.store_part(tx, digest, content)


@router.post("/models", status_code=201, **needs(Role.PUBLISHER, Conflict, TooLarge, Invalid))
def publish_model(
    database: TheDatabase, caller: TheCaller, bundle: Exact[Bundle]
) -> PublishedModel:
    """Publish a model whose parts have been sent. Workers that opted in will run what it says."""
    with database.writing() as tx:
        return models.publish(tx, caller, bundle)


@router.delete("/models/{fingerprint}", **needs(Role.PUBLISHER, NotFound, Conflict, Invalid))
def remove_model(
    database: TheDatabase, caller: TheCaller, fingerprint: Fingerprint
) -> PublishedModel:
    """Remove one version. The answer is 409 while a running or paused study needs it."""
    with database.writing() as tx:
        return models.remove(tx, caller, fingerprint)


@router.get("/bundles", **needs(Role.WORKER))
def list_bundles(database: TheDatabase) -> Page[PublishedModel]:
    """List the versions for workers to have: each name's latest, and those that studies need."""
    with database.reading() as tx:
        return Page(items=models.in_use(tx), next=None)


@router.get("/bundles/{fingerprint}", **needs(Role.WORKER, NotFound, Invalid))
def get_bundle(database: TheDatabase, fingerprint: Fingerprint) -> Bundle:
    """Return a published model's block, and the parts of each of its files."""
    with database.reading() as tx:
        return models.bundle(tx, fingerprint)


@router.get("/parts/{digest}", response_class=BytesResponse, **needs(Role.WORKER, NotFound))
def get_part(database: TheDatabase, digest: str) -> BytesResponse:
    """Return one part of a published file."""
    with database.reading() as tx:
        return BytesResponse(models.part(tx, digest))
