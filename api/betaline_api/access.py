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
from betaline_api.sign_ins import SignIns
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Busy, Forbidden, Refused, Unauthorized
from betaline_services import tokens
from betaline_services.store.actions import Caller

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


def needs(role: Role, *refusals: type[Refused], **extra: Any) -> RouteOptions:
    """Return the decorator arguments of a route that needs `role`.

    `refusals` are the errors to document for it, besides those about the token. `extra` goes
    into its OpenAPI operation.
    """
    return RouteOptions(
        dependencies=[Depends(_bearer)],
        responses=errors.documented(Unauthorized, Forbidden, Busy, *refusals),
        openapi_extra={ROLE: role.value, **extra},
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
            limiter = request.app.state.worker_calls if role is Role.WORKER else nullcontext()
            async with limiter:
                request.state.caller = caller = await _identify(request)
            if not caller.role.includes(role):
                raise Forbidden(f"this needs a token of the role {role}, not {caller.role}")
            limited = LimitedRequest(request.scope, request.receive)
            # The body is read outside the limiter, which a slow sender would otherwise hold.
            if (
                (self.body_field or request.method == "PUT")
                and await limited.body()
                and self.body_field
            ):
                # Parse the body now, because FastAPI would turn any refusal into a bare 400.
                await limited.json()
            async with limiter:
                return await handle(limited)

        return guard


async def _identify(request: Request) -> Caller:
    """Return whose token the request has. Raises `Unauthorized`, or `Busy` after many failures."""
    if (bearer := await _bearer(request)) is None:
        raise Unauthorized("no token was sent; set BETALINE_TOKEN, or send `Authorization: Bearer`")
    sign_ins: SignIns = request.app.state.sign_ins
    address, token = request.client.host if request.client else "", bearer.credentials
    sign_ins.admit(address, token)
    try:
        caller = await run_in_threadpool(tokens.identify, request.app.state.database, token)
    except Unauthorized:
        sign_ins.reject(address, token)
        raise
    sign_ins.accept(token)
    return caller
