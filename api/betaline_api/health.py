"""These routes are the liveness and readiness probes of the server. They need no token."""

from typing import Literal

from fastapi import APIRouter

from betaline_api import errors
from betaline_api.parameters import TheDatabase
from betaline_schema.record import Record
from betaline_services.store.schema_version import require_current

router = APIRouter(tags=["health"])


class Health(Record):
    status: Literal["ok"] = "ok"


@router.get("/healthz")
async def check_liveness() -> Health:
    """Answer `ok` as long as the process is serving requests."""
    return Health()


@router.get("/readyz", responses=errors.documented())
def check_readiness(database: TheDatabase) -> Health:
    """Answer `ok` if the database is reachable and has the tables of this version.

    The broker is not checked, because workers must be able to report outcomes while it is down.
    """
    require_current(database)
    return Health()
