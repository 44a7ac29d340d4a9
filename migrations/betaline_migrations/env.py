"""Alembic runs this script to migrate the connection that `upgrade` was given."""

from alembic import context
from sqlalchemy import text

connection = context.config.attributes["connection"]
if connection.dialect.name == "postgresql":
    # Replicas that start together must migrate one at a time. SQLite has one writer anyway.
    connection.execute(text("SELECT pg_advisory_xact_lock(hashtext('betaline migrations'))"))
context.configure(connection=connection)
context.run_migrations()
