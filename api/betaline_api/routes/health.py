"""These routes are the liveness and readiness probes of the server. They need no token."""

import asyncio
from typing import Annotated, Literal

import anyio
from fastapi import APIRouter

from betaline_api import errors
from betaline_api.parameters import TheDatabase, from_app
from betaline_schema.protocol import Unreachable
from betaline_schema.record import Record
from betaline_services.store.schema_version import require_current

READY_SECONDS = 3
"""The database gets this long to answer, which is within the time-out of the usual probes."""

Probes = Annotated[asyncio.Lock, from_app("probes")]

router = APIRouter(tags=["health"])


class Health(Record):
    status: Literal["ok"] = "ok"


@router.get("/healthz")
async def check_liveness() -> Health:
    """Answer `ok` as long as the process is serving requests."""
    return Health()


@router.get("/readyz", responses=errors.documented())
async def check_readiness(database: TheDatabase, probes: Probes) -> Health:
    """Answer `ok` if the database is reachable and has the tables of this version.

    The broker is not checked, because workers must be able to report outcomes while it is down.
    """
    with anyio.move_on_after(READY_SECONDS):
        await probes.acquire()
        loop = asyncio.get_running_loop()
        # A frozen database holds this thread, and `probes` keeps further ones from piling up.
        probe = loop.run_in_executor(None, require_current, database)
        probe.add_done_callback(lambda _: probes.release())
        probe.add_done_callback(asyncio.Future.exception)  # Nobody may be waiting for it by then.
        await asyncio.shield(probe)
        return Health()
    raise Unreachable(f"the database {database} gave no answer within {READY_SECONDS} s")
