"""This module serves Prometheus metrics at `/metrics`, and measures the HTTP requests.

The cluster's metrics are counted in the database at each scrape. Those whose names start with
`betaline_http_` or `process_` describe only this replica. No label holds a user's text, so the
number of series is bounded.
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
"""Every version of Prometheus reads this version of the text format."""

router = APIRouter(tags=["health"], route_class=GuardedRoute)


class Traffic:
    """This holds the metrics of the requests and event streams that this replica has served."""

    def __init__(self, streams: Callable[[], int]) -> None:
        self.registry = registry = CollectorRegistry()
        labels = ["method", "route"]
        self.requests = Counter(
            "betaline_http_requests", "Requests answered.", [*labels, "status"], registry=registry
        )
        self.seconds = Histogram(
            "betaline_http_request_seconds", "Time to first byte.", labels, registry=registry
        )
        open_streams = Gauge("betaline_http_event_streams", "Open streams.", registry=registry)
        open_streams.set_function(streams)
        ProcessCollector(registry=registry)


@dataclass(frozen=True)
class TrafficMiddleware:
    """This middleware records each request's status and duration in `Traffic`."""

    app: ASGIApp
    traffic: Traffic

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        start = time.perf_counter()

        def record(status: int) -> None:
            route = scope.get("route")
            is_known = route is not None and scope["method"] in route.methods
            labels = (scope["method"], route.path) if route and is_known else ("other", "other")
            self.traffic.requests.labels(*labels, status).inc()
            self.traffic.seconds.labels(*labels).observe(time.perf_counter() - start)

        async def recording_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                record(message["status"])
            await send(message)

        await self.app(scope, receive, recording_send)


@dataclass(frozen=True)
class _ClusterCollector(Collector):
    census: Census

    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = self.census
        yield _gauge("status", "betaline_studies", "Studies.", now.studies)
        yield _gauge("state", "betaline_evaluations", "Evaluations.", now.evaluations)
        yield _gauge("outcome", "betaline_outcomes", "Finished evaluations.", now.outcomes)
        yield _gauge("fault", "betaline_faults", "Attempts that gave no outcome.", now.faults)
        yield _gauge("state", "betaline_workers", "Workers seen in the last day.", now.workers)
        yield GaugeMetricFamily("betaline_slots", "Slots of ready workers.", now.slots)
        yield GaugeMetricFamily("betaline_busy_slots", "Running attempts.", now.busy_slots)
        yield GaugeMetricFamily(
            "betaline_longest_wait_seconds",
            "Age of the oldest waiting evaluation of a running study.",
            now.longest_wait,
        )


def _gauge(label: str, name: str, meaning: str, counts: Mapping[Any, int]) -> GaugeMetricFamily:
    family = GaugeMetricFamily(name, meaning, labels=[label])
    for member, count in counts.items():
        family.add_metric([str(member)], count)
    return family


@router.get("/metrics", response_class=PlainTextResponse, **needs(Role.VIEWER))
def get_metrics(request: Request, database: TheDatabase) -> PlainTextResponse:
    """Return the metrics of the cluster and of this replica, in Prometheus's text format."""
    with database.reading() as tx:
        cluster = _ClusterCollector(metrics.take(tx))
    text = generate_latest(cluster) + generate_latest(request.app.state.traffic.registry)
    return PlainTextResponse(text, media_type=TEXT_FORMAT)
