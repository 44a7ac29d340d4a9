"""This module checks that a database has the tables of this version, and migrates it.

The version of the tables is the Alembic revision, from `betaline_migrations`.
"""

from sqlalchemy import inspect, text

import betaline_migrations
from betaline_schema.protocol import Unreachable
from betaline_services.store.database import Database, Transaction


class WrongRevision(Unreachable):
    """The database was made by another version of Betaline, or has not been set up."""


def require_current(database: Database) -> None:
    """Raise `WrongRevision` unless the database is at the latest revision."""
    with database.reading() as tx:
        found = _revision(database, tx)
    if found != betaline_migrations.HEAD:
        state = f"is at revision {found}" if found else "has no tables yet"
        raise WrongRevision(f"the database {database} {state}; run `betaline db upgrade`")


def upgrade(database: Database) -> bool:
    """Apply the missing migrations in one transaction, and return whether there were any."""
    with database.reading() as tx:
        if _revision(database, tx) == betaline_migrations.HEAD:
            return False
    with database.writing() as tx:
        betaline_migrations.upgrade(tx.connection())
    return True


def _revision(database: Database, tx: Transaction) -> str | None:
    """Return the database's revision, or None if it has none. Raise if it is too new."""
    if not inspect(tx.connection()).has_table("alembic_version"):
        return None
    found: str | None = tx.scalar(text("SELECT version_num FROM alembic_version"))
    if found and found > betaline_migrations.HEAD:
        raise WrongRevision(
            f"the database {database} is at revision {found}, from a newer Betaline;"
            " upgrade Betaline itself"
        )
    return found
