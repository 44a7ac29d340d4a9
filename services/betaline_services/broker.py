"""Publishing to Celery on Redis."""

from urllib.parse import urlsplit

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

from betaline_schema.protocol import TASK, ServedModel, Unreachable, queue

SOCKET_SECONDS = 5
"""Without a time-out, publishing to a frozen Redis blocks for good."""


class Broker:
    def __init__(self, url: str) -> None:
        self._address = urlsplit(url).netloc.rpartition("@")[2]
        self._app = Celery(set_as_current=False)
        self._app.conf.update(
            broker_url=url,
            broker_transport_options={
                "socket_timeout": SOCKET_SECONDS,
                "socket_connect_timeout": SOCKET_SECONDS,
                "socket_keepalive": True,
                "health_check_interval": SOCKET_SECONDS,
                "max_retries": 0,
            },
            task_serializer="json",
            task_publish_retry=False,  # the dispatcher repeats, knowing what is still needed
        )

    def publish(self, model: ServedModel, evaluation: str) -> None:
        try:
            self._app.send_task(TASK, args=[evaluation], queue=queue(model), ignore_result=True)
        except (KombuError, RedisError, OSError) as error:
            raise Unreachable(f"the broker {self._address} cannot be used: {error}") from error

    def close(self) -> None:
        self._app.close()
