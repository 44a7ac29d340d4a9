"""The HTTP service, put together."""

from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager, closing
from importlib.metadata import version
from typing import Any

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from betaline_api import (
    dashboard,
    document,
    errors,
    events,
    follow_ups,
    health,
    metrics,
    reports,
    studies,
    workers,
)
from betaline_api.access import WORKER_TURNS
from betaline_api.watch import Watch
from betaline_schema.protocol import WorkerService
from betaline_services.reporting.plot_requests import PlotService
from betaline_services.runtime.request_pool import RequestPool
from betaline_services.store.database import Database


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        return self.openapi_schema or document.corrected(super().openapi())


def create_app(
    database: Database,
    service: WorkerService,
    *,
    cors_origins: Collection[str] = (),
    is_stopping: Callable[[], bool] = lambda: False,
) -> FastAPI:
    """Event streams end once `is_stopping`; otherwise they would hold up a shutdown."""
    fitting, drawing = RequestPool(), RequestPool()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with closing(fitting), closing(drawing):
            yield

    app = _Service(
        lifespan=lifespan,
        title="Betaline",
        version=version("betaline"),
        generate_unique_id_function=lambda route: route.name,
        # Behind a TLS proxy, a redirect would send the client and its token to plain HTTP.
        redirect_slashes=False,
        # FastAPI's own pages load their scripts from a CDN.
        docs_url=None,
        redoc_url=None,
    )
    watch = Watch(database, is_stopping)
    traffic = metrics.Traffic(lambda: watch.streams)
    app.state.database, app.state.service = database, service
    app.state.watch, app.state.traffic = watch, traffic
    app.state.fitting, app.state.plot_service = fitting, PlotService(database, fitting, drawing)
    app.state.worker_turns = anyio.Semaphore(WORKER_TURNS)
    errors.install(app)
    for routes in (studies, follow_ups, events, reports, workers, health, metrics, dashboard):
        app.include_router(routes.router)
    if cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=cors_origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
        )
    app.add_middleware(metrics.Measured, traffic)
    return app
