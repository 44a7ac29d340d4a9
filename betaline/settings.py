"""Settings, as given or from the environment, checked. An empty variable counts as not set."""

import os
from pathlib import Path
from urllib.parse import urlsplit

from betaline_schema.protocol import MAX_SLOTS
from betaline_schema.refusals import Invalid

LEASE_SECONDS = 120.0
"""Outlasts a restart of the server or a switch, and is still short beside a solver's run."""

LEASE_RANGE = (1, 86_400)
"""Below a second no heartbeat arrives in time; beyond a day a lost run is never noticed."""


def data_dir(given: str | os.PathLike[str] | None = None) -> Path:
    return Path(given or os.environ.get("BETALINE_DATA_DIR") or ".betaline").expanduser().absolute()


def lease_seconds() -> float:
    shortest, longest = LEASE_RANGE
    try:
        seconds = float(os.environ.get("BETALINE_LEASE_SECONDS") or LEASE_SECONDS)
    except ValueError:
        seconds = 0
    if not shortest <= seconds <= longest:
        raise Invalid(f"BETALINE_LEASE_SECONDS must be a number from {shortest} to {longest}")
    return seconds


def slots(given: int) -> int:
    if not 1 <= given <= MAX_SLOTS:
        raise Invalid(f"from 1 to {MAX_SLOTS} solver runs can go at once, not {given}")
    return given


def has_server() -> bool:
    return bool(os.environ.get("BETALINE_URL"))


def url(given: str | None = None) -> str:
    return _address(given, "BETALINE_URL", "http://HOST:8000", "http", "https")


def broker_url() -> str:
    return _address(None, "BETALINE_BROKER_URL", "redis://HOST:6379/0", "redis", "rediss")


def database_url() -> str:
    return _required(None, "BETALINE_DATABASE_URL", "postgresql://USER:PASSWORD@HOST/NAME")


def token(given: str | None = None) -> str:
    value = _required(given, "BETALINE_TOKEN", "what `betaline token create` prints")
    if not (value.isascii() and value.isprintable()):
        raise Invalid("BETALINE_TOKEN holds a character that no token has; copy it again")
    return value


def _required(given: str | None, variable: str, example: str) -> str:
    if value := (given or os.environ.get(variable, "")).strip():
        return value
    raise Invalid(f"{variable} is not set; set it to {example}")


def _address(given: str | None, variable: str, example: str, *schemes: str) -> str:
    value = _required(given, variable, example)
    try:
        parts = urlsplit(value)
        is_sound = parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except ValueError:
        is_sound = False
    if not is_sound or not value.isprintable():
        raise Invalid(f"{variable} must look like {example}")  # its value may hold a password
    return value
