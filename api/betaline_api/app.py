"""The HTTP service, put together."""

from importlib.metadata import version

from fastapi import FastAPI

from betaline_api import errors, health, studies, workers
from betaline_schema.protocol import Desk
from betaline_services.database import Database


def create_app(database: Database, desk: Desk) -> FastAPI:
    app = FastAPI(
        title="Betaline",
        version=version("betaline"),
        responses=errors.RESPONSES,
        generate_unique_id_function=lambda route: route.name,
        # FastAPI's own pages load their scripts from a CDN.
        docs_url=None,
        redoc_url=None,
    )
    app.state.database, app.state.desk = database, desk
    errors.install(app)
    app.include_router(health.router)
    app.include_router(studies.router, prefix="/v1")
    app.include_router(workers.router, prefix="/v1")
    return app
