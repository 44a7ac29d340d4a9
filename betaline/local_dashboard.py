"""This module serves the dashboard of a data folder, for `betaline dashboard`.

It runs the API on the loopback address, with no coordinator, so it advances no study itself.
"""

import signal
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from betaline import settings
from betaline.data_folder import DATABASE, DataFolder
from betaline.listening import api_server, listen
from betaline_schema.api.roles import Role
from betaline_schema.refusals import NotFound
from betaline_services import tokens
from betaline_services.store.database import Database

HOST = "127.0.0.1"

GRACE_SECONDS = 2
"""Requests under way at Ctrl-C get this long. It is short, as nobody waits for them any more."""


def serve(home: Path, port: int, announce: Callable[[str], None]) -> None:
    """Serve until SIGINT or SIGTERM. `announce` is called with the link, which holds the token."""
    if not (home / DATABASE).exists():
        raise NotFound(f"{home} holds no studies; `betaline run FILE` first, or give --data-dir")
    # Uvicorn raises the signal again once it has stopped, and by default that skips all clean-up.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with (
        suppress(KeyboardInterrupt),
        listen(HOST, port) as listener,
        DataFolder(home) as folder,
        tokens.temporary(Role.ENGINEER) as token,  # It keeps the machine's other users out.
    ):
        _revoke_stored_tokens(folder.database)
        server = api_server(folder.database, settings.lease_seconds(), GRACE_SECONDS, is_local=True)
        # The token follows the #, because a browser never sends that part of a link.
        announce(f"http://{HOST}:{listener.getsockname()[1]}/#token={token}")
        server.run([listener])


def _revoke_stored_tokens(database: Database) -> None:
    """Revoke any token that a killed dashboard of an earlier release has left in the folder."""
    with database.writing() as tx:
        for each in tokens.listed(tx):
            if each.name == "betaline dashboard":
                tokens.revoke(tx, each.id)
