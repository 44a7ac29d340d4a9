"""This module sets up logging to standard error, for services and for interactive commands.

In a service's log, secrets are masked and a message stays on one line, so that text from a user or
a solver cannot imitate a record.
"""

import json
import logging
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import typer

from betaline.cli.terminal import ExitStatus, escaped, remark, status_of
from betaline.redaction import redacted

log = logging.getLogger(__name__)

PACKAGES = ("betaline", "betaline_api", "betaline_services", "betaline_worker")

_NOT_EXTRA = {*vars(logging.makeLogRecord({})), "message", "color_message"}


class TextFormat(logging.Formatter):
    """This format starts each line of a traceback with a bar, so that none looks like a record."""

    def format(self, record: logging.LogRecord) -> str:
        message = escaped(redacted(record.getMessage())).replace("\n", "\\n")
        lines = [f"{_time(record)} {record.levelname} {record.name}: {message}"]
        if record.exc_info:
            lines += escaped(redacted(self.formatException(record.exc_info))).split("\n")
        return "\n  | ".join(lines)


class JsonFormat(logging.Formatter):
    """This format writes one JSON object per record. Strings and numbers in `extra` become keys."""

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


class _StandardErrorHandler(logging.Handler):
    """This handler looks standard error up for each record, as the progress display replaces it."""

    def emit(self, record: logging.LogRecord) -> None:
        try:
            remark(self.format(record))
        except Exception:
            self.handleError(record)


def show_warnings() -> None:
    """Set up logging for an interactive command: only warnings and errors, and no times."""
    logging.basicConfig(handlers=[_StandardErrorHandler()], format="%(message)s")


@contextmanager
def service_log() -> Iterator[None]:
    """Set up a service's log. It also gets Python's warnings and any error that ends the block."""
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
