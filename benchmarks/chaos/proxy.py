"""Passes TCP connections on to servers on loopback, and cuts, delays or stalls them on request."""

import socket
import time
from contextlib import suppress
from itertools import cycle
from threading import Event, Thread


class Proxy:
    """A proxy gives each connection to the next of its `ports` that takes it."""

    def __init__(self, *ports: int) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        self.delay = 0.0
        """Each piece of data is held back for this many seconds."""
        self.drops_replies = False
        """If this is true, a request arrives, and its connection is cut in place of the reply."""
        self.is_flowing = Event()
        self.is_flowing.set()
        self._ports, self._count = cycle(ports), len(ports)
        self._open: set[socket.socket] = set()
        Thread(target=self._accept, daemon=True).start()

    def cut(self) -> None:
        for each in self._open.copy():
            _shut(each)

    def close(self) -> None:
        _shut(self._listener)
        self._listener.close()
        self.cut()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                Thread(target=self._serve, args=self._listener.accept()[:1], daemon=True).start()

    def _serve(self, client: socket.socket) -> None:
        with client:
            for _ in range(self._count):
                with (
                    suppress(OSError),
                    socket.create_connection(("127.0.0.1", next(self._ports))) as server,
                ):
                    self._open |= {client, server}
                    requests = Thread(target=self._pump, args=(client, server, False), daemon=True)
                    requests.start()
                    self._pump(server, client, True)
                    requests.join()
                    self._open -= {client, server}
                    return

    def _pump(self, source: socket.socket, target: socket.socket, is_reply: bool) -> None:
        with suppress(OSError):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while (data := source.recv(65536)) and not (is_reply and self.drops_replies):
                self.is_flowing.wait()
                time.sleep(self.delay)
                target.sendall(data)
        _shut(source)
        _shut(target)


def _shut(connection: socket.socket) -> None:
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
