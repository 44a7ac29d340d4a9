"""This module builds the FastAPI application from its routers, error handlers and middleware."""

from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager, closing
from importlib.metadata import version
from typing import Any

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware

from betaline_api import dashboard, events, follow_ups, health, metrics, reports, studies, workers
from betaline_api.access import MAX_WORKER_CALLS
from betaline_api.document import corrected
from betaline_api.errors import add_error_handlers
from betaline_api.watch import StudyWatcher
from betaline_schema.protocol import WorkerService
from betaline_services.reporting.plot_requests import PlotService
from betaline_services.runtime.request_pool import RequestPool
from betaline_services.store.database import Database


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        return self.openapi_schema or corrected(super().openapi())


def create_app(
    database: Database,
    service: WorkerService,
    *,
    cors_origins: Collection[str] = (),
    is_stopping: Callable[[], bool] = lambda: False,
) -> FastAPI:
    """Return the application, which passes the calls of workers on to `service`.

    Event streams end once `is_stopping()` is true, so that they do not hold up a shutdown.
    """
    fit_pool, plot_pool = RequestPool(), RequestPool()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with closing(fit_pool), closing(plot_pool):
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
    watcher = StudyWatcher(database, is_stopping)
    traffic = metrics.Traffic(lambda: watcher.streams)
    app.state.database, app.state.service, app.state.fit_pool = database, service, fit_pool
    app.state.watcher, app.state.traffic = watcher, traffic
    app.state.plot_service = PlotService(database, fit_pool, plot_pool)
    app.state.worker_calls = anyio.Semaphore(MAX_WORKER_CALLS)
    add_error_handlers(app)
    for routes in (studies, follow_ups, events, reports, workers, health, metrics, dashboard):
        app.include_router(routes.router)
    if cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=cors_origins,
            allow_methods=["GET", "POST", "DELETE"],
            allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
        )
    app.add_middleware(metrics.TrafficMiddleware, traffic)
    return app
