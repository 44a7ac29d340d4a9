"""Prometheus metrics. No label holds a user's text, so the number of series is bounded.

Those of the cluster are counted in the database at each scrape. Those named `betaline_http_` and
`process_` are this replica's own.
"""

import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import PlainTextResponse
from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from betaline_api.access import GuardedRoute, needs
from betaline_api.parameters import TheDatabase
from betaline_schema.api.metrics import Census
from betaline_schema.api.roles import Role
from betaline_services import metrics

TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8"
"""The one that every Prometheus reads."""

router = APIRouter(tags=["health"], route_class=GuardedRoute)


class Traffic:
    """What this replica has served."""

    def __init__(self, streams: Callable[[], int]) -> None:
        self.registry = registry = CollectorRegistry()
        labels = ["method", "route"]
        self.requests = Counter(
            "betaline_http_requests", "Requests answered.", [*labels, "status"], registry=registry
        )
        self.seconds = Histogram(
            "betaline_http_request_seconds", "Until the answer began.", labels, registry=registry
        )
        open_streams = Gauge("betaline_http_event_streams", "Open streams.", registry=registry)
        open_streams.set_function(streams)
        ProcessCollector(registry=registry)


@dataclass(frozen=True)
class Measured:
    """The middleware that feeds `Traffic`."""

    app: ASGIApp
    traffic: Traffic

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start, is_answered = time.perf_counter(), False

        def note(status: int) -> None:
            route = scope.get("route")
            is_known = route is not None and scope["method"] in route.methods
            labels = (scope["method"], route.path) if route and is_known else ("other", "other")
            self.traffic.requests.labels(*labels, status).inc()
            self.traffic.seconds.labels(*labels).observe(time.perf_counter() - start)

        async def noting(message: Message) -> None:
            nonlocal is_answered
            if message["type"] == "http.response.start":
                is_answered = True
                note(message["status"])
            await send(message)

        try:
            await self.app(scope, receive, noting)
        except Exception:
            if scope["type"] == "http" and not is_answered:
                note(500)
            raise


@dataclass(frozen=True)
class _Cluster(Collector):
    census: Census

    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = self.census
        yield _by("status", "betaline_studies", "Studies.", now.studies)
        yield _by("state", "betaline_evaluations", "Evaluations.", now.evaluations)
        yield _by("outcome", "betaline_outcomes", "Finished evaluations.", now.outcomes)
        yield _by("fault", "betaline_faults", "Attempts that gave no outcome.", now.faults)
        yield _by("state", "betaline_workers", "Workers seen in the last day.", now.workers)
        yield GaugeMetricFamily("betaline_slots", "Slots of ready workers.", now.slots)
        yield GaugeMetricFamily("betaline_busy_slots", "Running attempts.", now.busy_slots)
        yield GaugeMetricFamily(
            "betaline_longest_wait_seconds",
            "Age of the oldest waiting evaluation of a running study.",
            now.longest_wait,
        )


def _by(label: str, name: str, meaning: str, counts: Mapping[Any, int]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for member, count in counts.items():
        family.add_metric([str(member)], count)
    return family


@router.get("/metrics", response_class=PlainTextResponse, **needs(Role.VIEWER))
def get_metrics(request: Request, database: TheDatabase) -> PlainTextResponse:
    """In Prometheus's text format."""
    with database.reading() as tx:
        cluster = _Cluster(metrics.take(tx))
    text = generate_latest(cluster) + generate_latest(request.app.state.traffic.registry)
    return PlainTextResponse(text, media_type=TEXT_FORMAT)
