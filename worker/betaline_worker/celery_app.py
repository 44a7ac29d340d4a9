"""This module connects a `Worker` to the Celery broker. `betaline worker` calls `serve`.

A message is only a hint that there is an evaluation to claim. The claim decides who runs it, so a
message that is lost, doubled or stale does no harm, and it is acknowledged as soon as it arrives.
Idle slots also ask the coordinator now and then, so a study goes on without a broker, only slower.
"""

import logging
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from enum import Enum, auto
from functools import partial
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

from celery import Celery, bootsteps
from celery.worker import state

from betaline_schema.protocol import TASK, ServedModel, queue
from betaline_worker.worker import Worker

logger = logging.getLogger(__name__)

SETTINGS = {
    "accept_content": ["json"],
    "task_ignore_result": True,
    # With late acknowledgement, a run that outlives the visibility timeout starts a second time.
    "task_acks_late": False,
    # Otherwise a busy worker holds on to a message while another is idle.
    "worker_disable_prefetch": True,
    "worker_prefetch_multiplier": 1,
    "worker_enable_remote_control": False,
    "broker_connection_retry_on_startup": True,
    "broker_connection_max_retries": None,
    "broker_channel_error_retry": True,
    # Without these, a call to a frozen Redis blocks for good.
    "broker_transport_options": {
        "socket_timeout": 10,
        "socket_connect_timeout": 5,
        "socket_keepalive": True,
        "health_check_interval": 10,
    },
}

NO_QUEUE = "betaline.none"
"""A worker without a model listens here. Celery's default queue may be another program's."""

TICK_SECONDS = 0.05
"""Celery's loop notices a free thread within this time. By default it sleeps up to a second."""

IDLE_POLL_SHARE = 1 / 8
"""An idle worker claims without a message after this share of a lease: 15 s by default."""

DISCONNECT_SECONDS = 2.0
"""Celery gets this long to disconnect. Nothing is lost if the broker does not answer."""


class _Occurrence(Enum):
    """These are the things that the main thread of `serve` waits for."""

    SIGNAL = auto()
    """SIGTERM or Ctrl-C has arrived."""
    IDLE = auto()
    """The running attempts have finished."""
    CELERY_ENDED = auto()


def _tick(worker: Worker) -> type:
    """Return a start-up step whose timer wakes Celery's loop, and follows the worker's models."""

    class Tick(bootsteps.StartStopStep):  # type: ignore[misc]
        requires = ("celery.worker.consumer.tasks:Tasks",)
        timer: Any = None

        def start(self, consumer: Any) -> None:
            known: list[ServedModel] = []

            def follow() -> None:
                if known != (models := worker.models):
                    known[:] = models
                    consumer.call_soon(_consume, consumer, {*map(queue, models)} or {NO_QUEUE})

            self.timer = consumer.timer.call_repeatedly(TICK_SECONDS, follow)

        def stop(self, consumer: Any) -> None:
            if self.timer:
                self.timer.cancel()

    return Tick


def _consume(consumer: Any, wanted: set[str]) -> None:
    """Take messages from exactly these queues."""
    present = {each.name for each in consumer.task_consumer.queues}
    for name in wanted - present:
        consumer.add_task_queue(name)
    for name in present - wanted:
        consumer.cancel_task_queue(name)


def _only_when_free(worker: Worker) -> type:
    """Return a start-up step that makes Celery take a message only while a slot is free."""

    class OnlyWhenFree(bootsteps.StartStopStep):  # type: ignore[misc]
        """Celery counts only its own threads, but those of `Worker.run_slots` fill slots too."""

        requires = ("celery.worker.consumer.tasks:Tasks",)

        def start(self, consumer: Any) -> None:
            channel = consumer.task_consumer.channel
            limits = channel.qos
            can_consume = limits.can_consume
            limits.can_consume = lambda: worker.has_free_slot and can_consume()
            if sys.platform == "win32":
                _allow_no_sockets(channel.connection.cycle)

    return OnlyWhenFree


def _allow_no_sockets(channels: Any) -> None:
    """Make Kombu's poller sleep while it has no socket to watch.

    That is so if every slot is busy when Celery connects. Windows' `select` refuses to wait for
    nothing, and Celery would take that for a lost connection and reconnect until a slot is free.
    """
    poller = channels.poller
    poll = partial(type(poller).poll, poller)
    poller.poll = lambda timeout: poll(timeout) if channels.fds else time.sleep(TICK_SECONDS)


def serve(worker: Worker, broker_url: str) -> None:
    """Run the worker, from its announcement to its stop. Call it once, on the main thread.

    SIGTERM or Ctrl-C lets the running attempts finish; a second signal hands them back.
    """
    controller = _app(worker, broker_url).WorkController(
        hostname=f"betaline@{worker.id}",
        pool_cls="threads",
        concurrency=worker.slots,
        queues=[queue(model) for model in worker.models] or [NO_QUEUE],
        without_mingle=True,
        without_gossip=True,
        without_heartbeat=True,
    )
    occurrences: SimpleQueue[_Occurrence] = SimpleQueue()

    def consume() -> None:
        try:
            controller.start()
        finally:
            occurrences.put(_Occurrence.CELERY_ENDED)

    def finish() -> None:
        worker.stop(hand_back=False)
        occurrences.put(_Occurrence.IDLE)

    # Celery gets a thread of its own, so that a signal is obeyed even while the broker hangs.
    consumer = Thread(target=consume, name="betaline-celery", daemon=True)
    with _signals_to(occurrences), worker:
        consumer.start()
        worker.run_slots(IDLE_POLL_SHARE)
        cause = _wait_for(occurrences, _Occurrence.SIGNAL, _Occurrence.CELERY_ENDED)
        logger.warning("Stopping once the running attempts end; signal again to requeue them now")
        state.should_stop = 0
        Thread(target=finish, name="betaline-finish", daemon=True).start()
        _wait_for(occurrences, _Occurrence.SIGNAL, _Occurrence.IDLE)
    consumer.join(DISCONNECT_SECONDS)
    if cause is _Occurrence.CELERY_ENDED:
        raise ConnectionError("Celery stopped by itself; check BETALINE_BROKER_URL and the log")


def _app(worker: Worker, broker_url: str) -> Any:
    # Celery lets CELERY_* variables override any setting. Those are another program's, perhaps the
    # solver's, so they are left in the environment and passed by.
    app = Celery("betaline", loader="app", fixups=[], config_source=SETTINGS)
    app.backend_cls = "disabled"
    connect = partial(app.connection_for_write, broker_url)
    app.connection_for_read = app.connection_for_write = lambda url=None, **rest: connect(**rest)
    app.set_default()  # The pool's threads look their task up in the default app.
    app.steps["consumer"].update([_tick(worker), _only_when_free(worker)])

    def evaluate(evaluation: str) -> None:
        # A slot that has just finished has often taken the evaluation named, so any will do.
        # Asking again at once is quicker than waiting for the next message.
        while worker.work():
            pass

    app.task(evaluate, name=TASK, shared=False)
    return app


@contextmanager
def _signals_to(occurrences: SimpleQueue[_Occurrence]) -> Iterator[None]:
    """Within the block, put SIGTERM and Ctrl-C on the queue in place of ending the process."""
    before = {
        number: signal.signal(number, lambda *_: occurrences.put(_Occurrence.SIGNAL))
        for number in (signal.SIGTERM, signal.SIGINT)
    }
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _wait_for(occurrences: SimpleQueue[_Occurrence], *wanted: _Occurrence) -> _Occurrence:
    """Return the next of the wanted occurrences, and drop any other that comes before it."""
    while True:
        # A handler runs only when this thread does, and a signal may be delivered to another.
        with suppress(Empty):
            if (item := occurrences.get(timeout=TICK_SECONDS)) in wanted:
                return item
