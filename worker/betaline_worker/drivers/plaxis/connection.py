"""This module connects a session to PLAXIS Input or Output, and finds objects there by name."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any, Self

from plxscripting.plx_scripting_exceptions import PlxScriptingError
from plxscripting.plxproxy import PlxObjectPropertyList, PlxStagedIPList
from plxscripting.server import new_server

from betaline_schema.errors import quote, unknown
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.drivers import steps
from betaline_worker.drivers.plaxis.instances import HOST, PASSWORD_SETTING

Proxy = Any
"""A proxy stands for an object in PLAXIS. Reading or assigning an attribute may send a request."""

ANSWER_SECONDS = 30.0
"""The first reply may take this long: an attached instance may be busy with a timed-out run.

So may the reply to a request to close, which must not cost the results that were read.
"""


class Ended(Exception):
    """This ends the attempt without outputs, and says why."""

    def __init__(self, ending: Outcome | Fault, reason: str) -> None:
        self.ending, self.reason = ending, reason


class Unknown(Ended):
    """The study names something that the project lacks, which is never the fault of the point."""

    def __init__(self, reason: str) -> None:
        super().__init__(Fault.OUTAGE, reason)


@contextmanager
def refusal_is(ending: Fault, what: str) -> Iterator[None]:
    """Within the block, turn an error of PLAXIS into this fault, with `what` in its reason."""
    try:
        yield
    except PlxScriptingError as error:
        raise Ended(ending, f"{what}: {words_of(error)}") from None


def words_of(error: Exception) -> str:
    """Return what PLAXIS said, without the line that the client puts before it."""
    return str(error).removeprefix("Unsuccessful command:").strip()


class _Trace:
    """The client calls this with each request and reply, as they are without encryption."""

    def log_request_start(self, payload: str) -> None:
        steps.detail(f"> {payload}")

    def log_request_end(self, response: Proxy) -> None:
        steps.detail(f"< {response.status_code} {response.text}")


@dataclass(frozen=True)
class Connection:
    """This is a connection to PLAXIS Input or to PLAXIS Output."""

    server: Proxy
    root: Proxy
    """This is the global object, which the vendor's manual calls `g_i` or `g_o`."""

    @classmethod
    def open(cls, port: int, *, trace: bool, reraise: tuple[type[Exception], ...] = ()) -> Self:
        """Connect to this port. Errors other than `reraise` become an outage.

        The client counts a server as active on any reply, so a real request is made to test the
        password. With `trace`, every request and reply becomes a detail of its step.
        """
        password = os.environ.get("PLAXIS_PASSWORD", "")
        try:
            server, root = new_server(HOST, port, request_timeout=ANSWER_SECONDS, password=password)
            server.connection.logger = _Trace() if trace else None
            dir(root)
            steps.note(f"{server.server_full_name or 'A server'} answers on port {port}")
        except reraise:
            raise
        except Exception as error:  # the client's errors have no common base
            hint = f"it may be busy, or have another password than {PASSWORD_SETTING}"
            raise Ended(
                Fault.OUTAGE, f"PLAXIS on port {port} does not answer ({error}); {hint}"
            ) from None
        server.connection.request_timeout = None  # the supervisor keeps the time
        return cls(server, root)

    @contextmanager
    def closing(self) -> Iterator[None]:
        """Within the block, wait only briefly for a reply, and ignore every error."""
        self.server.connection.request_timeout = ANSWER_SECONDS
        with suppress(Exception):
            yield

    def command(self, line: str, refusal: Fault = Fault.CRASH) -> Proxy:
        """Run a line in PLAXIS's command line, and return the reply."""
        with refusal_is(refusal, line):
            return self.server.call_and_handle_command(line)

    def member(self, owner: Proxy, name: str, kind: str) -> Proxy:
        """Return an attribute whatever its letter case, in which versions of PLAXIS differ.

        An unknown name raises `Unknown`, because the client itself would accept it silently.
        """
        members = owner.attr_cache
        if not _alike(name, members):
            # A switch can add properties, which the client notices only for a soil's material.
            members = members | self.server.get_object_attributes(owner)
        if len(alike := _alike(name, members)) == 1:
            return members[alike[0]]
        with suppress(AttributeError):
            if name[:1].isupper():
                return getattr(owner, name)  # a feature, such as the LineLoad of a line
        raise Unknown(unknown(kind, name, members))

    def has(self, owner: Proxy, name: str) -> bool:
        return bool(_alike(name, owner.attr_cache))

    def named(self, name: str) -> Proxy:
        """Return the object that has this name in the present mode."""
        try:
            return self.server.get_named_object(name)
        except PlxScriptingError:
            raise Unknown(f"there is no object {quote(name)}") from None

    def at_path(self, path: str) -> Proxy:
        """Return the object or property at a path such as `Polygon_1.Points[2].y`."""
        first, *parts = re.split(r"\.|(?=\[)", path)
        found = self.named(first)
        for part in parts:
            if not (index := re.fullmatch(r"\[(-?\d+)\]", part)):
                found = self.member(found, part, f"property in {path}")
                continue
            try:
                found = found[range(len(found))[int(index[1])]]
            except (IndexError, TypeError):
                raise Unknown(f"there is no item {part} in {path}") from None
        return found

    def properties(self, path: str) -> list[tuple[Proxy, Proxy]]:
        """Return the property at the path after its owner: one pair, or one for each of a group."""
        start, _, name = path.rpartition(".")
        if not start:
            raise Unknown(f"{quote(path)} is no property; write one as in Point_3.y")
        owner, kind = self.at_path(start), f"property of {start}"
        found = self.member(owner, name, kind)
        if isinstance(found, PlxObjectPropertyList | PlxStagedIPList):
            return [(each, self.member(each, name, kind)) for each in owner]
        return [(owner, found)]

    def phase(self, name: str) -> Proxy:
        """Return a phase by its identification, its name, or a path such as `Phases[-1]`."""
        try:
            return find(self.root.Phases, name, "phase")
        except Unknown:
            with suppress(Unknown):
                return self.at_path(name)
            raise


def _alike(name: str, names: Iterable[str]) -> list[str]:
    return [name] if name in names else [n for n in names if n.casefold() == name.casefold()]


def titles(item: Proxy) -> list[str]:
    """Return the names by which a study may refer to a material or a phase."""
    keys = [key for key in ("Identification", "MaterialName", "Name") if key in item.attr_cache]
    return [re.sub(r" \[\w+\]$", "", str(getattr(item, key).value)) for key in keys]


def find(items: Iterable[Proxy], name: str, kind: str) -> Proxy:
    """Return the one material or phase that has this name."""
    known = [(titles(item), item) for item in items]
    found = [item for names, item in known if name in names]
    if len(found) > 1:
        raise Unknown(f"there is more than one {kind} {quote(name)}; rename one")
    if not found:
        raise Unknown(unknown(kind, name, [names[0] for names, _ in known if names]))
    return found[0]


def single(reply: Proxy) -> Proxy:
    """Return one value, which the client gives either as it is or in a list."""
    return reply[0] if isinstance(reply, list) and len(reply) == 1 else reply
