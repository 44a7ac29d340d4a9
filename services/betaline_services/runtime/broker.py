"""Publishing to Celery on Redis."""

from urllib.parse import urlsplit

from celery import Celery
from kombu.exceptions import KombuError
from redis import RedisError

from betaline_schema.protocol import TASK, ServedModel, Unreachable, queue

SOCKET_SECONDS = 5
"""Without a time-out, publishing to a frozen Redis blocks for good."""

LONGEST_QUEUE = 1000
"""Messages kept for a model. Slots that always find their next run by themselves read none, and
days of stale ones would otherwise pile up."""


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
            with self._app.producer_or_acquire() as producer:
                self._app.send_task(
                    TASK, [evaluation], queue=queue(model), producer=producer, ignore_result=True
                )
                producer.channel.client.ltrim(queue(model), 0, LONGEST_QUEUE - 1)
        except (KombuError, RedisError, OSError) as error:
            raise Unreachable(f"the broker {self._address} cannot be used: {error}") from error

    def close(self) -> None:
        self._app.close()
