"""Who may call a route. The token is checked before anything else of the request is read."""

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
"""The key under which an operation of the OpenAPI document names its role."""

WORKER_TURNS = 2
"""Workers' calls that are served at once. More would only wait for each other, and for the one
interpreter, while they kept users from threads and connections."""

_bearer = HTTPBearer(
    auto_error=False, scheme_name="token", description="From `betaline token create`."
)


class Terms(TypedDict):
    dependencies: list[params.Depends]
    responses: errors.Responses
    openapi_extra: dict[str, Any]


def needs(role: Role, *refusals: type[Refused]) -> Terms:
    """A route's arguments: its role, and what else than the token it may refuse."""
    return Terms(
        dependencies=[Depends(_bearer)],
        responses=errors.documented(Unauthorized, Forbidden, *refusals),
        openapi_extra={ROLE: role.value},
    )


class GuardedRoute(APIRoute):
    """One that names no role cannot be built.

    A dependency would not do as the guard: FastAPI parses the body before it runs any.
    """

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()
        role = Role((self.openapi_extra or {})[ROLE])

        async def guard(request: Request) -> Response:
            state, bearer = request.app.state, await _bearer(request)
            turn = state.worker_turns if role is Role.WORKER else nullcontext()
            async with turn:
                request.state.token_id = await run_in_threadpool(
                    _authorize, state.database, bearer.credentials if bearer else None, role
                )
            limited = LimitedRequest(request.scope, request.receive)
            if self.body_field and await limited.body():
                await limited.json()  # here, as FastAPI would turn each refusal into a bare 400
            async with turn:
                return await handle(limited)

        return guard


def _authorize(database: Database, token: str | None, role: Role) -> str:
    with database.reading() as tx:
        return tokens.authorize(tx, token, role)
