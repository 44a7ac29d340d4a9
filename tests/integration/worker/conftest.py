import json
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tests.integration.worker.studies import Folder


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.authorization = self.headers["Authorization"]
        status, reply = self.server.answer(self.path, json.loads(body or "null"))
        page = isinstance(reply, str)
        self.send_response(status)
        self.send_header("Content-Type", "text/html" if page else "application/json")
        self.end_headers()
        self.wfile.write((reply if page else json.dumps(reply)).encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def http():
    """Yield a loopback server. The test sets its `answer(path, body) -> (status, reply)`."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)
