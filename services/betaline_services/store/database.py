"""This module opens transactions on PostgreSQL (a cluster) or SQLite (one machine).

All other code uses `Database.reading`, `writing` and `fetch`, and need not know which of the two it
has. A failure that may pass, such as a lost connection, is raised as `Unreachable`.
"""

import sqlite3
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any, TypeVar
from zlib import crc32

import sqlalchemy as sa
from sqlalchemy import URL, Connection, Engine, event, exc
from sqlalchemy.orm import Session
from sqlalchemy.pool import QueuePool

from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import Invalid, NotFound
from betaline_services.store.notifier import Notifier
from betaline_services.store.tables import Row, StudyRow

AnyRow = TypeVar("AnyRow", bound=Row)
Value = TypeVar("Value")

LOCK_SECONDS = 30
"""A transaction may wait or idle this long, which is time for a thousand ordinary ones.

It limits the wait for SQLite's write lock and for a pooled PostgreSQL connection, and how long a
PostgreSQL writer may sit idle while it holds locks.
"""

CONNECT_SECONDS = 5
"""A server that has not answered by then is treated as down."""

KEEPALIVE = {
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "4",
    "tcp_user_timeout": "30000",
}
"""These TCP settings detect a vanished server in 30 s, in place of the default two hours."""


class Transaction(Session):
    """A transaction is a SQLAlchemy session that also has `now`, the database's time at its start.

    All leases are measured on that clock, so the clocks of different hosts need not agree.
    """

    def __init__(self, connection: Connection, now: datetime) -> None:
        super().__init__(connection, expire_on_commit=False)
        self.now = now
        self.changed: set[str] = set()
        """The listeners are notified of the studies with these ids after the commit."""

    def after(self, seconds: float) -> datetime:
        """Return the time that lies `seconds` after `now`."""
        return self.now + timedelta(seconds=seconds)

    def lock(self, table: type[AnyRow], key: str | tuple[str, ...]) -> AnyRow | None:
        """Lock a row until this transaction ends and return it freshly read, or None if absent."""
        self.flush()
        parts = (key,) if isinstance(key, str) else key
        values = {f"key{n}": part for n, part in enumerate(parts)}
        row: AnyRow | None = self.scalars(_locking(table), values).one_or_none()
        return row

    def lock_name(self, name: str) -> None:
        """Lock a name until this transaction ends, to guard something that has no row."""
        if self.connection().dialect.name == "postgresql":  # SQLite has one writer anyway
            self.execute(sa.select(sa.func.pg_advisory_xact_lock(crc32(name.encode()))))

    def lock_study(self, study_id: str) -> StudyRow:
        study = self.lock(StudyRow, study_id)
        if study is None:
            raise NotFound(f"there is no study {study_id}")
        return study


@cache
def _locking(table: type[Row]) -> sa.Select[Any]:
    """Return the statement that locks a row of `table` by its primary key.

    It is cached, because building a statement costs more than running it.
    """
    key = sa.inspect(table).primary_key
    matches = (part == sa.bindparam(f"key{n}") for n, part in enumerate(key))
    found = sa.select(table).where(*matches)
    return found.with_for_update(key_share=True).execution_options(populate_existing=True)


class Database:
    """A database holds the pool of connections, and tells `notifier` of committed changes."""

    def __init__(self, url: str | URL) -> None:
        self._url = _parse(url)
        self.notifier = Notifier()
        self._sqlite = self._url.get_backend_name() == "sqlite"
        self._engine = _sqlite(self._url) if self._sqlite else _postgresql(self._url)
        # SQLite makes a second writer sleep and poll, while a thread lock wakes it at once.
        self._writer = threading.Lock() if self._sqlite else nullcontext()

    def __str__(self) -> str:
        """Return the database's address, without any part that could hold a password."""
        if self._sqlite:
            return str(self._url.database)
        url = self._url
        return str(URL.create("postgresql", None, None, url.host, url.port, url.database))

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """Open a transaction for reading, which sees one snapshot and blocks no writer."""
        snapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY"
        with self._transaction("BEGIN" if self._sqlite else snapshot) as tx:
            yield tx

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Open a transaction that commits at the end of the block, unless the block raises."""
        # After a plain BEGIN, SQLite would fail without waiting if another writer got in first.
        begin = f"BEGIN; SET LOCAL idle_in_transaction_session_timeout = '{LOCK_SECONDS}s'"
        with self._writer, self._transaction("BEGIN IMMEDIATE" if self._sqlite else begin) as tx:
            yield tx
            tx.flush()
        if tx.changed:
            self.notifier.notify(tx.changed)

    def fetch(self, query: sa.Executable, **values: object) -> Sequence[Any]:
        """Return the rows of one query. Without a transaction, that costs a third as much."""
        with self._translating_errors(), self._engine.connect() as connection:
            return _reconnecting(connection, lambda: connection.execute(query, values).all())

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, begin: str) -> Iterator[Transaction]:
        with self._translating_errors(), self._engine.connect() as connection:
            with Transaction(connection, self._begin(connection, begin)) as tx:
                yield tx
            connection.commit()

    @contextmanager
    def _translating_errors(self) -> Iterator[None]:
        try:
            yield
        except (exc.DBAPIError, exc.TimeoutError) as error:
            transient = isinstance(error, exc.OperationalError | exc.TimeoutError)
            cause = getattr(error, "orig", error)
            # SQLite raises the bare DatabaseError for a file that is damaged or not a database.
            damaged = type(cause) is sqlite3.DatabaseError
            if not (transient or damaged or getattr(error, "connection_invalidated", False)):
                raise
            first_line = str(cause).partition("\n")[0]
            raise Unreachable(f"the database {self} cannot be used: {first_line}") from error

    def _begin(self, connection: Connection, begin: str) -> datetime:
        """Begin a transaction and return the database's time.

        On PostgreSQL one round trip does both, and also shows whether the connection is alive.
        """
        if self._sqlite:
            connection.exec_driver_sql(begin)
            return datetime.now(UTC)
        statements = f"{begin}; SELECT clock_timestamp()"
        now: datetime = _reconnecting(
            connection, lambda: connection.exec_driver_sql(statements).scalar_one()
        )
        return now.astimezone(UTC)


def _reconnecting(connection: Connection, first_use: Callable[[], Value]) -> Value:
    """Return what `first_use` does, and repeat it if the pooled connection was dead."""
    try:
        return first_use()
    except exc.DBAPIError as error:
        if not error.connection_invalidated:
            raise
        connection.rollback()  # Its next use reconnects.
        return first_use()


def _parse(text: str | URL) -> URL:
    try:
        url = sa.make_url(text)
    except (exc.ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url and url.drivername == "sqlite" and url.database:
        return url
    raise Invalid("a database URL looks like postgresql://USER:PASSWORD@HOST/NAME")


def _postgresql(url: URL) -> Engine:
    defaults = {"connect_timeout": str(CONNECT_SECONDS), "client_encoding": "utf8"}
    engine = sa.create_engine(
        url.update_query_dict({**defaults, **KEEPALIVE, **url.query}),
        isolation_level="AUTOCOMMIT",  # `Database._begin` sends BEGIN itself
        pool_size=10,
        pool_timeout=LOCK_SECONDS,
    )

    @event.listens_for(engine, "after_cursor_execute")
    def skip_to_last_result(_: Connection, cursor: Any, text: str, *details: object) -> None:
        """Make `BEGIN; SELECT ...` return the rows of the SELECT."""
        while text.startswith("BEGIN") and cursor.nextset():
            pass

    return engine


def _sqlite(url: URL) -> Engine:
    engine = sa.create_engine(
        url, connect_args={"timeout": LOCK_SECONDS}, poolclass=QueuePool, max_overflow=-1
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None  # `Database._begin` sends BEGIN itself
        connection.execute("PRAGMA foreign_keys = ON")
        _use_write_ahead_log(connection)

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """Switch SQLite to write-ahead logging, and retry while the file is locked.

    This statement ignores the busy time-out, which matters when two processes create one file.
    """
    deadline = time.monotonic() + LOCK_SECONDS
    while True:
        try:
            with closing(connection.execute("PRAGMA journal_mode = WAL")):
                return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
