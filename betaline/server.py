"""This module runs `betaline serve`: the API, a coordinator and a dispatcher in one process."""

import gc
import logging
import os
import signal
import sys
from contextlib import closing, suppress

from betaline import settings
from betaline.listening import api_server, listen
from betaline_services.runtime.broker import Broker
from betaline_services.runtime.coordinator import Coordinator
from betaline_services.runtime.dispatcher import Dispatcher
from betaline_services.runtime.process_pool import ProcessPool
from betaline_services.store.database import Database
from betaline_services.store.schema_version import require_current

log = logging.getLogger(__name__)

MAX_STEP_PROCESSES = 8
"""A process that fits surrogates can take a gigabyte, and eight keep up with hundreds of slots."""

GRACE_SECONDS = 10
"""Requests under way get this long when the server stops. A worker repeats any that is cut off."""

SWITCH_SECONDS = 0.001
"""A request may wait this long for the interpreter after each query. Python's default is 5 ms."""


def serve(database: Database, broker_url: str, lease: float, host: str, port: int) -> None:
    """Serve until SIGINT or SIGTERM."""
    origins = settings.cors_origins()
    require_current(database)
    listener = listen(host, port)
    log.info("listening on %s, port %d", *listener.getsockname()[:2])
    processes = min(os.cpu_count() or 1, MAX_STEP_PROCESSES)
    server = api_server(database, lease, GRACE_SECONDS, origins)
    # Uvicorn raises the signal again once it has stopped, and by default that skips all clean-up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        closing(Broker(broker_url)) as broker,
        ProcessPool(processes) as pool,
        Coordinator(database, lease, learn=pool.learn, parallel_steps=processes),
        Dispatcher(database, broker.publish),
    ):
        # Without this, each full collection would stall requests to walk the imported libraries.
        gc.freeze()
        sys.setswitchinterval(SWITCH_SECONDS)
        server.run([listener])
