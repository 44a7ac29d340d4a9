"""Every error leaves in one form: {"error": {"code", "message", "problems"}}."""

import logging
import time
from collections.abc import Mapping
from functools import lru_cache
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from betaline_schema.errors import StudyError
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
"""Between repeats of a warning, as every slot retries twice a second during an outage."""

RESPONSES: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": ErrorReply, "description": "Refused; repeating the request does not help"},
    503: {"model": ErrorReply, "description": "The database cannot be used; try again"},
}


def install(app: FastAPI) -> None:
    @app.exception_handler(Refused)
    async def refused(_: Request, error: Refused) -> JSONResponse:
        headers = {"WWW-Authenticate": "Bearer"} if isinstance(error, Unauthorized) else None
        return _reply(error.status, Error(code=error.code, message=str(error)), headers)

    @app.exception_handler(StudyError)
    async def invalid_study(_: Request, error: StudyError) -> JSONResponse:
        flaws = [Flaw(path=list(each["path"]), message=each["message"]) for each in error.problems]
        return _reply(Invalid.status, Error(code=INVALID_STUDY, message=str(error), problems=flaws))

    @app.exception_handler(RequestValidationError)
    async def malformed(_: Request, error: RequestValidationError) -> JSONResponse:
        flaws = [Flaw(path=list(each["loc"]), message=each["msg"]) for each in error.errors()]
        message = "; ".join(f"{'.'.join(map(str, each.path))}: {each.message}" for each in flaws)
        return _reply(Invalid.status, Error(code=Invalid.code, message=message, problems=flaws))

    @app.exception_handler(HTTPException)
    async def unrouted(_: Request, error: HTTPException) -> JSONResponse:
        code = HTTPStatus(error.status_code).name.lower()
        return _reply(error.status_code, Error(code=code, message=error.detail), error.headers)

    @app.exception_handler(Unreachable)
    async def unavailable(_: Request, error: Unreachable) -> JSONResponse:
        # The caller may have no token, so where the database is goes to the log alone.
        _warn_once(str(error), int(time.monotonic() // QUIET_SECONDS))
        message = "the database cannot be used; the server's log says why"
        return _reply(503, Error(code="unavailable", message=message))

    @app.exception_handler(Exception)
    async def unexpected(_: Request, error: Exception) -> JSONResponse:
        return _reply(500, Error(code="internal", message="a bug; the server's log has the cause"))


@lru_cache(maxsize=16)
def _warn_once(message: str, period: int) -> None:
    log.warning("%s", message)


def _reply(status: int, error: Error, headers: Mapping[str, str] | None = None) -> JSONResponse:
    return JSONResponse(ErrorReply(error=error).model_dump(), status, headers)
