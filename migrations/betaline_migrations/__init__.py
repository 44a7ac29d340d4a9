"""This package holds the database's migrations, as Alembic revisions numbered in order.

`betaline_services.store.schema_version` compares a database with `HEAD` and calls `upgrade`.
"""

from pathlib import Path
from threading import Lock

from sqlalchemy import Connection

HEAD = "0005"
"""This is the latest revision. It is written out so that checking a database need not load Alembic.
"""

FOLDER = Path(__file__).parent

_alembic = Lock()
"""Only one thread may run Alembic at a time, because it keeps its context in module globals."""


def upgrade(connection: Connection) -> None:
    """Apply the missing revisions within the caller's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(FOLDER).replace("%", "%%"))
    with _alembic:
        command.upgrade(config, HEAD)
