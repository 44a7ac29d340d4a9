"""Alembic revisions of the database, shipped with the package. They are numbered in order."""

from pathlib import Path
from threading import Lock

from sqlalchemy import Connection

HEAD = "0001"
"""The latest revision, written out so that checking a database need not load Alembic."""

FOLDER = Path(__file__).parent

_alembic = Lock()
"""Alembic keeps its context in module globals."""


def upgrade(connection: Connection) -> None:
    """Apply what is missing, within the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    with _alembic:
        command.upgrade(config, HEAD)
