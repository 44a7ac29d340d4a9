"""Stands in for a load balancer between workers and the servers that a test has started."""

from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from threading import Thread

import httpx


class Relay(ThreadingHTTPServer):
    """A relay passes each POST to the next of its servers, in rotation.

    With `twice`, it delivers each request two times and returns the second reply.
    """

    def __init__(self, *replicas: str, twice: bool = False) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.replicas, self.twice = list(replicas), twice
        self.delivered: list[str] = []
        """These are the paths of the requests that a server accepted."""
        self._deliveries = count()
        self._client = httpx.Client(timeout=None, limits=httpx.Limits(max_keepalive_connections=0))

    def __enter__(self):
        Thread(target=self.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()
        self._client.close()

    def deliver(self, path: str, headers: dict[str, str], body: bytes) -> httpx.Response:
        replica = self.replicas[next(self._deliveries) % len(self.replicas)]
        try:
            response = self._client.post(replica + path, headers=headers, content=body)
        except httpx.TransportError:
            return httpx.Response(httpx.codes.BAD_GATEWAY)
        if response.is_success:
            self.delivered.append(path)
        return response


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        headers = {name: value for name, value in self.headers.items() if name != "Host"}
        for _ in range(2 if self.server.twice else 1):
            response = self.server.deliver(self.path, headers, body)
        self.send_response(response.status_code)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(response.content)

    def log_message(self, *arguments):
        pass
