"""What routes ask FastAPI for: the database, the desk, a role and a page."""

from typing import Annotated

from fastapi import Depends, Query, Request, params
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from betaline_schema.pages import MAX_PAGE_SIZE
from betaline_schema.protocol import Desk
from betaline_schema.roles import Role
from betaline_services import tokens
from betaline_services.database import Database


async def _database(request: Request) -> Database:
    database: Database = request.app.state.database
    return database


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDatabase = Annotated[Database, Depends(_database)]
TheDesk = Annotated[Desk, Depends(_desk)]
Bearer = Annotated[HTTPAuthorizationCredentials | None, Depends(HTTPBearer(auto_error=False))]
After = Annotated[str | None, Query(description="The `next` of the page before.")]
Limit = Annotated[int, Query(ge=1, le=MAX_PAGE_SIZE)]


def _needs(role: Role) -> list[params.Depends]:
    def check(database: TheDatabase, bearer: Bearer) -> None:
        with database.reading() as tx:
            tokens.authorize(tx, bearer.credentials if bearer else None, role)

    return [Depends(check)]


VIEWER = _needs(Role.VIEWER)
ENGINEER = _needs(Role.ENGINEER)
WORKER = _needs(Role.WORKER)
