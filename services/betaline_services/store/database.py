"""Transactions on PostgreSQL or SQLite. No other module knows which of the two it is."""

import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext
from datetime import UTC, datetime, timedelta
from functools import cache
from typing import Any, TypeVar
from zlib import crc32

from sqlalchemy import (
    URL,
    Connection,
    Engine,
    Select,
    bindparam,
    create_engine,
    event,
    exc,
    func,
    inspect,
    make_url,
    select,
)
from sqlalchemy.orm import Session
from sqlalchemy.pool import QueuePool

from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import Invalid, NotFound
from betaline_services.store.notifier import Notifier
from betaline_services.store.tables import Row, StudyRow

AnyRow = TypeVar("AnyRow", bound=Row)

PATIENCE = 30
"""Seconds that anyone waits for a lock or sits idle on one: a thousand ordinary transactions."""

CONNECT_SECONDS = 5
"""A server that has not answered by then is treated as down."""

KEEPALIVE = {
    "keepalives_idle": "10",
    "keepalives_interval": "5",
    "keepalives_count": "4",
    "tcp_user_timeout": "30000",
}
"""A server that vanishes without closing its connections is noticed in 30 s, not two hours."""


class Transaction(Session):
    """A session with one reading of the database's clock, which all leases are measured on."""

    def __init__(self, connection: Connection, now: datetime) -> None:
        super().__init__(connection, expire_on_commit=False)
        self.now = now
        self.changed: set[str] = set()
        """Studies to ring the bell for after the commit."""

    def after(self, seconds: float) -> datetime:
        return self.now + timedelta(seconds=seconds)

    def lock(self, table: type[AnyRow], key: str | tuple[str, ...]) -> AnyRow | None:
        """The row as it is now, which nobody else can change until this transaction ends."""
        self.flush()
        parts = (key,) if isinstance(key, str) else key
        values = {f"key{n}": part for n, part in enumerate(parts)}
        row: AnyRow | None = self.scalars(_locking(table), values).one_or_none()
        return row

    def lock_name(self, name: str) -> None:
        """Take turns with whoever locks this name, for something that has no row of its own."""
        if self.connection().dialect.name == "postgresql":  # SQLite has one writer anyway
            self.execute(select(func.pg_advisory_xact_lock(crc32(name.encode()))))

    def lock_study(self, study_id: str) -> StudyRow:
        study = self.lock(StudyRow, study_id)
        if study is None:
            raise NotFound(f"there is no study {study_id}")
        return study


@cache
def _locking(table: type[Row]) -> Select[Any]:
    """Built once, as are all frequent statements: building one costs more than running it."""
    key = inspect(table).primary_key
    found = select(table).where(*(part == bindparam(f"key{n}") for n, part in enumerate(key)))
    return found.with_for_update(key_share=True).execution_options(populate_existing=True)


class Database:
    def __init__(self, url: str | URL) -> None:
        self._url = _parse(url)
        self.notifier = Notifier()
        self._sqlite = self._url.get_backend_name() == "sqlite"
        self._engine = _sqlite(self._url) if self._sqlite else _postgresql(self._url)
        # SQLite makes a second writer sleep and poll; a lock hands over at once.
        self._turn: AbstractContextManager[Any] = (
            threading.Lock() if self._sqlite else nullcontext()
        )

    def __str__(self) -> str:
        """Where it is, without anything that could hold a password."""
        if self._sqlite:
            return str(self._url.database)
        url = self._url
        return str(URL.create("postgresql", None, None, url.host, url.port, url.database))

    @contextmanager
    def reading(self) -> Iterator[Transaction]:
        """A consistent view, which holds up no writer."""
        snapshot = "BEGIN ISOLATION LEVEL REPEATABLE READ, READ ONLY"
        with self._transaction("BEGIN" if self._sqlite else snapshot) as tx:
            yield tx

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        """Commits at the end of the block, unless that raises."""
        # Plain BEGIN fails at once, in SQLite, when a reader turns out to be a second writer.
        limit = f"BEGIN; SET LOCAL idle_in_transaction_session_timeout = '{PATIENCE}s'"
        with self._turn, self._transaction("BEGIN IMMEDIATE" if self._sqlite else limit) as tx:
            yield tx
            tx.flush()
        if tx.changed:
            self.notifier.notify(tx.changed)

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def _transaction(self, opening: str) -> Iterator[Transaction]:
        try:
            with self._engine.connect() as connection:
                with Transaction(connection, self._begin(connection, opening)) as tx:
                    yield tx
                connection.commit()
        except (exc.DBAPIError, exc.TimeoutError) as error:
            passing = isinstance(error, exc.OperationalError | exc.TimeoutError)
            cause = getattr(error, "orig", error)
            # SQLite raises the bare DatabaseError for a file that is damaged or not a database.
            damaged = type(cause) is sqlite3.DatabaseError
            if not (passing or damaged or getattr(error, "connection_invalidated", False)):
                raise
            words = str(cause).partition("\n")[0]
            raise Unreachable(f"the database {self} cannot be used: {words}") from error

    def _begin(self, connection: Connection, opening: str) -> datetime:
        """Returns the database's time. One round trip does this and tests the connection too."""
        if self._sqlite:
            connection.exec_driver_sql(opening)
            return datetime.now(UTC)
        statements = f"{opening}; SELECT clock_timestamp()"
        try:
            now: datetime = connection.exec_driver_sql(statements).scalar_one()
        except exc.DBAPIError as error:
            if not error.connection_invalidated:
                raise
            connection.rollback()  # It died in the pool, as in a restart. The next use connects.
            now = connection.exec_driver_sql(statements).scalar_one()
        return now.astimezone(UTC)


def _parse(text: str | URL) -> URL:
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        url = None
    if url and url.get_backend_name() in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url and url.drivername == "sqlite" and url.database:
        return url
    raise Invalid("a database URL looks like postgresql://USER:PASSWORD@HOST/NAME")


def _postgresql(url: URL) -> Engine:
    defaults = {"connect_timeout": str(CONNECT_SECONDS), "client_encoding": "utf8"}
    engine = create_engine(
        url.update_query_dict({**defaults, **KEEPALIVE, **url.query}),
        isolation_level="AUTOCOMMIT",  # we say BEGIN ourselves
        pool_size=10,
        pool_timeout=PATIENCE,
    )

    @event.listens_for(engine, "after_cursor_execute")
    def answer_the_last_statement(_: Connection, cursor: Any, text: str, *details: object) -> None:
        while text.startswith("BEGIN") and cursor.nextset():
            pass

    return engine


def _sqlite(url: URL) -> Engine:
    engine = create_engine(
        url, connect_args={"timeout": PATIENCE}, poolclass=QueuePool, max_overflow=-1
    )

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: object) -> None:
        connection.isolation_level = None  # we say BEGIN ourselves
        connection.execute("PRAGMA foreign_keys = ON")
        _use_write_ahead_log(connection)

    return engine


def _use_write_ahead_log(connection: sqlite3.Connection) -> None:
    """The one statement that does not wait for a lock, when two processes create one file."""
    deadline = time.monotonic() + PATIENCE
    while True:
        try:
            with closing(connection.execute("PRAGMA journal_mode = WAL")):
                return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
            time.sleep(0.01)
