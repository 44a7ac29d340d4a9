"""This module connects the worker to a process that it starts, and to no other.

The connection is TCP on loopback, which every system has. Any local user can reach such a port, so
the process must first send a secret, which it gets through its environment. Nothing is sent to a
caller before that, and the port is closed afterwards.
"""

import secrets
import socket
import sys
from contextlib import suppress
from selectors import EVENT_READ, DefaultSelector

from betaline_worker.drivers.python.betaline_child.serving import HOST

MAX_CALLERS = 64
"""At most this many callers may be yet to send the secret. The oldest makes way for a new one."""


class Listener:
    """A listener waits on a free port for the caller that knows its secret."""

    def __init__(self) -> None:
        self.secret = secrets.token_hex(32)
        self._server = socket.socket()
        if sys.platform == "win32":
            self._server.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        self._server.bind((HOST, 0))
        self._server.listen()
        self._server.setblocking(False)
        self.port: int = self._server.getsockname()[1]
        self._callers: dict[socket.socket, bytes] = {}

    def accept(self, seconds: float) -> socket.socket | None:
        """Wait at most this long for news, and return the connection if its secret has come."""
        with DefaultSelector() as selector:
            for each in (self._server, *self._callers):
                selector.register(each, EVENT_READ)
            ready = [key.fileobj for key, _ in selector.select(seconds)]
        for caller in [each for each in self._callers if each in ready]:
            if self._has_sent_secret(caller):
                caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                return caller
        if self._server in ready:
            with suppress(BlockingIOError, ConnectionError):
                self._callers[self._server.accept()[0]] = b""
            if len(self._callers) > MAX_CALLERS:
                self._drop(next(iter(self._callers)))
        return None

    def close(self) -> None:
        self._server.close()
        for caller in list(self._callers):
            self._drop(caller)

    def _has_sent_secret(self, caller: socket.socket) -> bool:
        """Read from the caller, and stop listening to it once it has proved right or wrong."""
        try:
            part = caller.recv(len(self.secret) - len(self._callers[caller]))
        except OSError:
            part = b""
        self._callers[caller] += part
        if secrets.compare_digest(self._callers[caller], self.secret.encode()):
            del self._callers[caller]
            return True
        if not part or len(self._callers[caller]) == len(self.secret):
            self._drop(caller)
        return False

    def _drop(self, caller: socket.socket) -> None:
        del self._callers[caller]
        caller.close()
