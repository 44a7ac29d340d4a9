"""Logs, on standard error. A record is one line, whatever text of others it holds."""

import json
import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import typer

from betaline.cli.terminal import ExitStatus, harmless, remark, status_of
from betaline.redaction import redacted

log = logging.getLogger(__name__)

PACKAGES = ("betaline", "betaline_api", "betaline_services", "betaline_worker")

_NOT_EXTRA = {*vars(logging.makeLogRecord({})), "message", "color_message"}


class TextFormat(logging.Formatter):
    """The lines of a traceback follow behind a bar, so that none passes for a record."""

    def format(self, record: logging.LogRecord) -> str:
        message = harmless(redacted(record.getMessage())).replace("\n", "\\n")
        lines = [f"{_time(record)} {record.levelname} {record.name}: {message}"]
        if record.exc_info:
            lines += harmless(redacted(self.formatException(record.exc_info))).split("\n")
        return "\n  | ".join(lines)


class JsonFormat(logging.Formatter):
    """Plain values given as `extra` become keys of their own."""

    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": _time(record),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
        }
        if record.exc_info:
            fields["exception"] = self.formatException(record.exc_info)
        for key, value in vars(record).items():
            if key not in _NOT_EXTRA and isinstance(value, str | int | float):
                fields.setdefault(key, str(value))
        return json.dumps({key: redacted(value) for key, value in fields.items()})


class _Remarks(logging.Handler):
    """Looks standard error up each time, as the live display replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            remark(self.format(record))
        except Exception:
            self.handleError(record)


def tell_of_trouble() -> None:
    """For a command that someone watches: only warnings and errors, and no times."""
    logging.basicConfig(handlers=[_Remarks()], format="%(message)s")


@contextmanager
def service_log() -> Iterator[None]:
    """All that a service has to say goes to its log: warnings too, and whatever ends it."""
    from betaline import settings

    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(JsonFormat() if settings.log_format() == "json" else TextFormat())
    logging.basicConfig(handlers=[handler])
    logging.captureWarnings(True)
    threading.excepthook = lambda end: log.error("a thread has died", exc_info=end.exc_value)
    for package in PACKAGES:
        logging.getLogger(package).setLevel(logging.INFO)
    try:
        yield
    except Exception as error:
        status = status_of(error)
        log.error("%s", error, exc_info=status is None)
        raise typer.Exit(status or ExitStatus.TROUBLE) from None


def _time(record: logging.LogRecord) -> str:
    moment = datetime.fromtimestamp(record.created, UTC)
    return moment.isoformat(timespec="milliseconds").replace("+00:00", "Z")
