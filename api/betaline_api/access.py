"""This module checks a request's bearer token against the role that its route needs.

A router uses `GuardedRoute` as its route class, and each route names its role with `needs`. The
token is checked before the request's body or parameters are read.
"""

from collections.abc import Callable, Coroutine
from contextlib import nullcontext
from typing import Any, TypedDict

from fastapi import Depends, Request, Response, params
from fastapi.concurrency import run_in_threadpool
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer

from betaline_api import errors
from betaline_api.bodies import LimitedRequest
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Forbidden, Refused, Unauthorized
from betaline_services import tokens
from betaline_services.store.database import Database

ROLE = "x-role"
"""An operation of the OpenAPI document names its role under this key."""

MAX_WORKER_CALLS = 2
"""This many calls of workers are served at once.

More would only wait for row locks and the interpreter lock, while they held threads and connections
that users' requests need.
"""

_bearer = HTTPBearer(
    auto_error=False, scheme_name="token", description="From `betaline token create`."
)


class RouteOptions(TypedDict):
    dependencies: list[params.Depends]
    responses: errors.Responses
    openapi_extra: dict[str, Any]


def needs(role: Role, *refusals: type[Refused]) -> RouteOptions:
    """Return the decorator arguments of a route that needs `role`.

    `refusals` are the errors to document for it, besides those about the token.
    """
    return RouteOptions(
        dependencies=[Depends(_bearer)],
        responses=errors.documented(Unauthorized, Forbidden, *refusals),
        openapi_extra={ROLE: role.value},
    )


class GuardedRoute(APIRoute):
    """This route checks the token and then the limits on the body, before its handler runs.

    Building one that names no role raises an error. A FastAPI dependency could not do the check,
    because FastAPI parses the body before it runs any dependency.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        role = Role((self.openapi_extra or {})[ROLE])

        async def guard(request: Request) -> Response:
            state, bearer = request.app.state, await _bearer(request)
            limiter = state.worker_calls if role is Role.WORKER else nullcontext()
            async with limiter:
                request.state.token_id = await run_in_threadpool(
                    _authorize, state.database, bearer.credentials if bearer else None, role
                )
            limited = LimitedRequest(request.scope, request.receive)
            if self.body_field and await limited.body():
                # Parse the body now, because FastAPI would turn any refusal into a bare 400.
                await limited.json()
            async with limiter:
                return await handle(limited)

        return guard


def _authorize(database: Database, token: str | None, role: Role) -> str:
    with database.reading() as tx:
        return tokens.authorize(tx, token, role)
