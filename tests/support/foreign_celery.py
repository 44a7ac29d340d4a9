"""Gives the environment of a machine on which another program uses Celery too."""

from tests.support.servers import Redis


def foreign_celery(broker: Redis) -> dict[str, str]:
    """Return that program's variables. Its broker is another database of the same Redis."""
    brokers = ("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL")
    return dict.fromkeys(brokers, broker.url.removesuffix("0") + "1") | {
        "CELERY_RESULT_BACKEND": "django-db",
        "CELERY_CONFIG_MODULE": "other_program.settings",
        "CELERY_LOADER": "other_program.loaders:Loader",
    }
