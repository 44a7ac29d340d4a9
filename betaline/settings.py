"""This module reads and checks the BETALINE_* settings, for the Python API and the command line.

A value that is given as an argument takes precedence over the environment. An empty variable counts
as not set, and a bad one raises `Invalid`.
"""

import os
import re
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from betaline_schema.encodings import decode_anyhow
from betaline_schema.protocol import MAX_SLOTS
from betaline_schema.refusals import Invalid

LEASE_SECONDS = 120.0
"""The default lease outlasts a restart of the server or a switch, yet is short beside a run."""

LEASE_RANGE = (1, 86_400)
"""Below a second no heartbeat arrives in time; beyond a day a lost run is never noticed."""

TOKEN_FILE_BYTES = 1024
"""No more of a token file is read. It is several times a token's length, in any encoding."""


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


def failed_sign_ins(default: int) -> int:
    value = os.environ.get("BETALINE_FAILED_SIGN_INS", "").strip() or str(default)
    if not re.fullmatch("[1-9][0-9]{0,8}", value):
        raise Invalid("BETALINE_FAILED_SIGN_INS must be a whole number, 1 or more")
    return int(value)


def slots(given: int) -> int:
    if not 1 <= given <= MAX_SLOTS:
        raise Invalid(f"solver runs at once must number from 1 to {MAX_SLOTS}, not {given}")
    return given


def has_server() -> bool:
    return bool(os.environ.get("BETALINE_URL"))


def url(given: str | None = None) -> str:
    """Return the server's address, without a final slash and without any user and password.

    Those must not reach a log, and httpx would send them in place of the token.
    """
    parts = urlsplit(_address(given, "BETALINE_URL", "http://HOST:8000", "http", "https"))
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}{parts.path.rstrip('/')}"


def broker_url() -> str:
    value = _address(None, "BETALINE_BROKER_URL", "redis://HOST:6379/0", "redis", "rediss")
    parts = urlsplit(value)
    if parts.scheme == "rediss" and "ssl_cert_reqs" not in parse_qs(parts.query):
        # Left to itself, Celery accepts any certificate.
        query = "&".join(filter(None, [parts.query, "ssl_cert_reqs=required"]))
        return parts._replace(query=query).geturl()
    return value


def database_url() -> str:
    value = _required(None, "BETALINE_DATABASE_URL", "postgresql://USER:PASSWORD@HOST/NAME")
    if value.count("@") > 1:  # the password's end would be taken for the host, and shown as such
        raise Invalid("BETALINE_DATABASE_URL has more than one @; in a password, write it as %40")
    return value


def token(given: str | None = None) -> str:
    value = _required(
        given or _token_in_file(), "BETALINE_TOKEN", "what `betaline token create` prints"
    )
    if not (value.isascii() and value.isprintable()):
        raise Invalid("BETALINE_TOKEN holds a character that no token has; copy it again")
    return value


def log_format() -> str:
    value = os.environ.get("BETALINE_LOG_FORMAT", "").strip().lower() or "text"
    if value not in ("json", "text"):
        raise Invalid("BETALINE_LOG_FORMAT must be json or text")
    return value


def cors_origins() -> list[str]:
    """Return the allowed origins as a browser spells them, since no other spelling would match."""
    listed = os.environ.get("BETALINE_CORS_ORIGINS", "").lower().split(",")
    origins = [each.strip().removesuffix("/") for each in listed if each.strip()]
    if not all(re.fullmatch(r"\*|https?://[a-z0-9_.:\[\]-]+", each) for each in origins):
        raise Invalid(
            "BETALINE_CORS_ORIGINS must look like https://HOST,http://HOST:3000, with no paths"
        )
    return [re.sub(r"^(http://.*):80$|^(https://.*):443$", r"\1\2", each) for each in origins]


def _token_in_file() -> str | None:
    """Return the token in the file of BETALINE_TOKEN_FILE, or None if that is not set.

    Errors leave out the file's name, which would be a token if the user mixed up the variables.
    """
    if not (path := os.environ.get("BETALINE_TOKEN_FILE")):
        return None
    if os.environ.get("BETALINE_TOKEN"):
        raise Invalid("BETALINE_TOKEN and BETALINE_TOKEN_FILE are both set; keep one")
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(TOKEN_FILE_BYTES)
    except OSError as error:
        raise Invalid(f"the file of BETALINE_TOKEN_FILE cannot be read: {error.strerror}") from None
    value = decode_anyhow(content).strip()  # Windows PowerShell redirects into UTF-16.
    if not re.fullmatch("[!-~]+", value):
        raise Invalid("the file of BETALINE_TOKEN_FILE must hold a token and nothing else")
    return value


def _required(given: str | None, variable: str, example: str) -> str:
    if value := (given or os.environ.get(variable, "")).strip():
        return value
    raise Invalid(f"{variable} is not set; set it to {example}")


def _address(given: str | None, variable: str, example: str, *schemes: str) -> str:
    """Return a URL with one of the schemes. An error never shows it, as it may hold a password."""
    value = _required(given, variable, example)
    try:
        parts = urlsplit(value)
        is_valid = parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
        is_valid &= value.count("@") == parts.netloc.count("@")
    except ValueError:
        is_valid = False
    if not is_valid or not value.isprintable():
        hint = "; in a password, write / ? # as %2F %3F %23" if "@" in value else ""
        raise Invalid(f"{variable} must look like {example}{hint}")
    return value
