"""This module turns every exception of a route into a JSON reply of one form.

The form is `{"error": {"code": ..., "message": ..., "problems": [...]}}`.
"""

import logging
import time
from collections.abc import Mapping
from functools import lru_cache
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from fastapi.routing import iter_route_contexts
from starlette.exceptions import HTTPException

from betaline_schema.errors import MAX_LISTED, StudyError
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import (
    INVALID_STUDY,
    Error,
    ErrorReply,
    Flaw,
    Invalid,
    Refused,
    Unauthorized,
)

log = logging.getLogger(__name__)

QUIET_SECONDS = 60
"""A warning is logged once in this period, as every slot retries twice a second in an outage."""

Responses = dict[int | str, dict[str, Any]]


def documented(*refusals: type[Refused]) -> Responses:
    """Return the OpenAPI responses for these refusals, and for an unavailable database (503)."""
    meanings = {kind.status: kind.__doc__ for kind in refusals}
    meanings[503] = "The database cannot be used; try again."
    # FastAPI's `model` key would give an error the media type of the route's normal reply.
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/ErrorReply"}}}
    return {
        status: {"description": meaning, "content": content}
        for status, meaning in sorted(meanings.items())
    }


def add_error_handlers(app: FastAPI) -> None:
    """Make the application answer each kind of exception with an `ErrorReply` and its status."""

    @app.exception_handler(Refused)
    async def refused(_: Request, error: Refused) -> JSONResponse:
        headers = {"WWW-Authenticate": "Bearer"} if isinstance(error, Unauthorized) else None
        return _reply(error.status, Error(code=error.code, message=str(error)), headers)

    @app.exception_handler(StudyError)
    async def invalid_study(_: Request, error: StudyError) -> JSONResponse:
        first = StudyError(error.problems[:MAX_LISTED])
        flaws = [Flaw(path=list(each["path"]), message=each["message"]) for each in first.problems]
        return _reply(Invalid.status, Error(code=INVALID_STUDY, message=str(first), problems=flaws))

    @app.exception_handler(RequestValidationError)
    async def malformed(_: Request, error: RequestValidationError) -> JSONResponse:
        first = error.errors()[:MAX_LISTED]
        flaws = [Flaw(path=list(each["loc"]), message=each["msg"]) for each in first]
        message = "; ".join(f"{'.'.join(map(str, each.path))}: {each.message}" for each in flaws)
        return _reply(Invalid.status, Error(code=Invalid.code, message=message, problems=flaws))

    @app.exception_handler(HTTPException)
    async def unrouted(request: Request, error: HTTPException) -> JSONResponse:
        status = HTTPStatus(error.status_code)
        message = f"{status.phrase.lower()}; /openapi.json lists the routes"
        # Starlette names only the methods of the first route with this path.
        headers = {"Allow": _methods(request)} if status is HTTPStatus.METHOD_NOT_ALLOWED else None
        return _reply(status, Error(code=status.name.lower(), message=message), headers)

    @app.exception_handler(Unreachable)
    async def unavailable(_: Request, error: Unreachable) -> JSONResponse:
        # The caller may have no token, so the database's address goes only to the log.
        _warn_once(str(error), int(time.monotonic() // QUIET_SECONDS))
        message = "the database cannot be used; the server's log says why"
        return _reply(503, Error(code="unavailable", message=message))

    @app.exception_handler(Exception)
    async def unexpected(_: Request, error: Exception) -> JSONResponse:
        return _reply(500, Error(code="internal", message="internal error; see the server's log"))


def _methods(request: Request) -> str:
    """Return the `Allow` header: the methods of all routes that match the request's path."""
    routes = iter_route_contexts(request.app.routes)
    here = [route for route in routes if route.path_regex.match(request.scope["path"])]
    return ", ".join(sorted({method for route in here for method in route.methods or ()}))


@lru_cache(maxsize=16)
def _warn_once(message: str, period: int) -> None:
    """Log a warning. The cache suppresses later calls with the same message and period."""
    log.warning("%s", message)


def _reply(status: int, error: Error, headers: Mapping[str, str] | None = None) -> JSONResponse:
    return JSONResponse(ErrorReply(error=error).model_dump(), status, headers)
