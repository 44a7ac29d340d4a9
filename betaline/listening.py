"""This module makes the socket and HTTP server of `betaline serve` and `betaline dashboard`."""

import socket
from collections.abc import Sequence

import uvicorn

from betaline_api.app import create_app
from betaline_api.sign_ins import FAILURES
from betaline_services.runtime.worker_service import DatabaseWorkerService
from betaline_services.store.database import Database


def listen(host: str, port: int) -> socket.socket:
    """Return a socket that listens at this address, or raise an `OSError` that names it."""
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        raise OSError(f"cannot listen on {host}:{port}: {error}") from None
    # Accepted connections inherit this. Without it every reply waits 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def api_server(
    database: Database,
    lease: float,
    grace: int,
    origins: Sequence[str] = (),
    failed_sign_ins: int = FAILURES,
    *,
    is_local: bool = False,
) -> uvicorn.Server:
    """Return a server of the API. When it stops, requests under way get `grace` seconds."""
    service = DatabaseWorkerService(database, lease)
    app = create_app(
        database,
        service,
        cors_origins=origins,
        failed_sign_ins=failed_sign_ins,
        is_stopping=lambda: server.should_exit,
        is_local=is_local,
    )
    config = uvicorn.Config(app, log_config=None, access_log=False, timeout_graceful_shutdown=grace)
    server: uvicorn.Server = uvicorn.Server(config)
    return server
