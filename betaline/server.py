"""This module runs `betaline serve`: the API, a coordinator and a dispatcher in one process."""

import gc
import logging
import signal
import sys
from contextlib import closing, suppress

import joblib

from betaline import settings
from betaline.listening import api_server, listen
from betaline_api.sign_ins import FAILURES
from betaline_services.runtime import steps
from betaline_services.runtime.broker import Broker
from betaline_services.runtime.coordinator import MOST_STEPS, Coordinator
from betaline_services.runtime.dispatcher import Dispatcher
from betaline_services.runtime.process_pool import HEAVY_NICENESS, ProcessPool
from betaline_services.store.database import Database
from betaline_services.store.schema_version import require_current

log = logging.getLogger(__name__)

MAX_STEP_PROCESSES = 8
"""A process that fits surrogates can take a gigabyte, and eight keep up with hundreds of slots."""

GRACE_SECONDS = 10
"""Requests under way get this long when the server stops. A worker repeats any that is cut off."""

SWITCH_SECONDS = 0.001
"""A request may wait this long for the interpreter after each query. Python's default is 5 ms."""


def step_processes() -> int:
    """Return how many light steps go at once: one for each core that a container's limits allow."""
    return min(int(joblib.cpu_count()), MAX_STEP_PROCESSES)


def serve(database: Database, broker_url: str, lease: float, host: str, port: int) -> None:
    """Serve until SIGINT or SIGTERM."""
    origins, failures = settings.cors_origins(), settings.failed_sign_ins(FAILURES)
    require_current(database)
    listener = listen(host, port)
    log.info("listening on %s, port %d", *listener.getsockname()[:2])
    processes = step_processes()
    server = api_server(database, lease, GRACE_SECONDS, origins, failures)
    # Uvicorn raises the signal again once it has stopped, and by default that skips all clean-up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        closing(Broker(broker_url)) as broker,
        ProcessPool(MOST_STEPS * processes) as light,
        ProcessPool(processes, HEAVY_NICENESS) as heavy,
        Coordinator(
            database,
            lease,
            learn=lambda given: (heavy if given.is_heavy else light).call(steps.learn, given),
            parallel_steps=processes,
        ),
        Dispatcher(database, broker.publish),
    ):
        # Without this, each full collection would stall requests to walk the imported libraries.
        gc.freeze()
        sys.setswitchinterval(SWITCH_SECONDS)
        server.run([listener])
