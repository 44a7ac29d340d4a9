"""Probes for a supervisor or a load balancer. They need no token."""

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
    """The process answers."""
    return Health()


@router.get("/readyz", responses=errors.documented())
def check_readiness(database: TheDatabase) -> Health:
    """The database can be used. The broker is not asked: outcomes must get in without it."""
    require_current(database)
    return Health()
