import socket
from contextlib import ExitStack, contextmanager
from threading import Thread

import httpx
import pytest
import uvicorn

import betaline
from betaline_api import watch
from betaline_api.app import create_app
from betaline_schema.api.roles import Role
from betaline_services import tokens
from tests.support.waiting import PATIENCE


@pytest.fixture
def replica(rig, monkeypatch):
    """Return a context manager that runs one more server on the rig's database."""
    monkeypatch.setattr(watch, "POLL_SECONDS", 0.05)

    @contextmanager
    def replica(port=0, wrap=lambda app: app, **options):
        app = create_app(
            rig.database, rig.service, is_stopping=lambda: server.should_exit, **options
        )
        server = uvicorn.Server(uvicorn.Config(wrap(app), log_config=None, access_log=False))
        with socket.create_server(("127.0.0.1", port)) as listener:
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            address = f"http://127.0.0.1:{listener.getsockname()[1]}"
            thread = Thread(target=server.run, args=([listener],), daemon=True)
            thread.start()
            try:
                yield address
            finally:
                server.should_exit = True
                thread.join(PATIENCE)
        assert not thread.is_alive(), "the server does not stop"

    return replica


@pytest.fixture
def url(replica):
    with replica() as url:
        yield url


@pytest.fixture
def secrets(rig):
    with rig.database.writing() as tx:
        return {role: tokens.create(tx, role) for role in Role}


@pytest.fixture
def http(url):
    with httpx.Client(
        base_url=url, timeout=PATIENCE, limits=httpx.Limits(max_connections=None)
    ) as http:
        yield http


@pytest.fixture
def call(http, secrets):
    def call(method, path, role=Role.ENGINEER, *, headers=None, stream=False, **request):
        sent = {"Content-Type": "application/json", **(headers or {})}
        if role:
            sent["Authorization"] = f"Bearer {secrets[role]}"
        response = http.send(
            http.build_request(method, path, headers=sent, **request), stream=stream
        )
        responses.callback(response.close)
        return response

    with ExitStack() as responses:
        yield call


@pytest.fixture
def client(url, secrets):
    with betaline.Client(url, secrets[Role.ENGINEER]) as client:
        yield client
