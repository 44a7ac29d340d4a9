"""This module publishes the dispatcher's messages to Celery's queues on Redis.

Each model has its own queue, and a message holds only the id of an evaluation.
"""

from functools import partial
from urllib.parse import urlsplit

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

from betaline_schema.protocol import TASK, ServedModel, Unreachable, queue

SOCKET_SECONDS = 5
"""This is the sockets' time-out. Without one, publishing to a frozen Redis blocks for ever."""

LONGEST_QUEUE = 1000
"""A model's queue keeps only this many of its newest messages.

Busy slots claim their next evaluation without reading a message, so stale ones would pile up.
"""

SETTINGS = {
    "broker_transport_options": {
        "socket_timeout": SOCKET_SECONDS,
        "socket_connect_timeout": SOCKET_SECONDS,
        "socket_keepalive": True,
        "health_check_interval": SOCKET_SECONDS,
        "max_retries": 0,
    },
    "task_serializer": "json",
    "task_publish_retry": False,  # the dispatcher resends what is still needed
}


class Broker:
    """This is the dispatcher's connection to Redis."""

    def __init__(self, url: str) -> None:
        self._address = urlsplit(url).netloc.rpartition("@")[2]
        # Celery lets CELERY_* variables override any setting, and those are another program's.
        self._app = Celery(set_as_current=False, loader="app", fixups=[], config_source=SETTINGS)
        self._app.backend_cls = "disabled"
        self._app.connection_for_write = partial(self._app.connection_for_write, url)

    def publish(self, model: ServedModel, evaluation: str) -> None:
        """Send the id of a waiting evaluation to the model's queue, or raise `Unreachable`."""
        try:
            with self._app.producer_or_acquire() as producer:
                self._app.send_task(
                    TASK, [evaluation], queue=queue(model), producer=producer, ignore_result=True
                )
                producer.channel.client.ltrim(queue(model), 0, LONGEST_QUEUE - 1)
        except (KombuError, RedisError, OSError) as error:
            raise Unreachable(f"the broker {self._address} cannot be used: {error}") from error

    def close(self) -> None:
        self._app.close()
