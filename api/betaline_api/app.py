"""This module builds the FastAPI application from its routers, error handlers and middleware."""

import asyncio
from collections.abc import AsyncIterator, Callable, Collection
from contextlib import asynccontextmanager, closing
from importlib.metadata import version
from typing import Any

import anyio
from fastapi import FastAPI
from fastapi.middleware.cors import CORSMiddleware
from starlette.types import ASGIApp

from betaline_api import dashboard, metrics
from betaline_api.access import MAX_WORKER_CALLS
from betaline_api.admission import Admission
from betaline_api.document import corrected
from betaline_api.errors import add_error_handlers
from betaline_api.lingering import LingeringMiddleware
from betaline_api.routes import (
    drafts,
    events,
    follow_ups,
    health,
    models,
    reports,
    run_files,
    steering,
    studies,
    workers,
)
from betaline_api.sign_ins import FAILURES, SignIns
from betaline_api.watch import StudyWatcher
from betaline_schema.protocol import WorkerService
from betaline_services.reporting.plot_requests import PlotService
from betaline_services.runtime.request_pool import RequestPool
from betaline_services.store.database import Database


class _Service(FastAPI):
    def build_middleware_stack(self) -> ASGIApp:
        """Return the stack within the middleware that must also see the reply to a crash."""
        app = super().build_middleware_stack()
        if self.state.cors_origins:
            app = CORSMiddleware(
                app,
                allow_origins=self.state.cors_origins,
                allow_methods=["GET", "POST", "DELETE"],
                allow_headers=["Authorization", "Content-Type", "Idempotency-Key", "Last-Event-ID"],
            )
        return metrics.TrafficMiddleware(LingeringMiddleware(app), self.state.traffic)

    def openapi(self) -> dict[str, Any]:
        return self.openapi_schema or corrected(super().openapi())


def create_app(
    database: Database,
    service: WorkerService,
    *,
    cors_origins: Collection[str] = (),
    failed_sign_ins: int = FAILURES,
    is_stopping: Callable[[], bool] = lambda: False,
    is_local: bool = False,
) -> FastAPI:
    """Return the application, which passes the calls of workers on to `service`.

    Event streams end once `is_stopping()` is true, so that they do not hold up a shutdown.
    `is_local` tells the dashboard that no coordinator works on this database.
    """
    fit_pool, plot_pool, admission = RequestPool(), RequestPool(), Admission()

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        with closing(fit_pool), closing(plot_pool), closing(admission):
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
    app.state.plot_pool, app.state.is_local = plot_pool, is_local
    app.state.worker_calls = anyio.Semaphore(MAX_WORKER_CALLS)
    app.state.admission, app.state.probes = admission, asyncio.Lock()
    app.state.cors_origins, app.state.sign_ins = cors_origins, SignIns(failed_sign_ins)
    add_error_handlers(app)
    of_studies = (studies, drafts, steering, follow_ups, events, reports, run_files)
    for routes in (*of_studies, models, workers, health, metrics, dashboard):
        app.include_router(routes.router)
    return app
