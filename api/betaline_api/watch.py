"""This module polls the database once a second on behalf of all event streams of this process.

The route in `events` calls `StudyWatcher.follow`. A stream that has sent everything waits until its
study's `Mark` changes, which is a summary that differs whenever there is a new event. So an idle
stream holds a socket and a future, but no thread and no database connection.
"""

import asyncio
import logging
from collections.abc import AsyncIterator, Callable, Collection
from contextvars import Context
from dataclasses import dataclass

from anyio import CapacityLimiter, to_thread

from betaline_schema.api.events import Event, EventKind
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import NotFound
from betaline_services import tokens
from betaline_services.store.database import Database
from betaline_services.studies import events
from betaline_services.studies.events import Mark

log = logging.getLogger(__name__)

POLL_SECONDS = 1.0
"""Polls are this far apart, which is quick enough for a person who watches a study."""

READERS = 2
"""This many streams read at once, so that hundreds cannot take the workers' database connections.
"""


@dataclass(frozen=True)
class _Waiter:
    """A waiter is an idle stream. Its future says whether to read again (True) or to end."""

    study_id: str
    token_id: str
    seen: Mark
    resume: asyncio.Future[bool]


class StudyWatcher:
    """The watcher feeds all event streams, and counts the open ones in `streams`."""

    def __init__(self, database: Database, is_stopping: Callable[[], bool]) -> None:
        self.streams = 0
        self._database = database
        self._is_stopping = is_stopping
        self._readers = CapacityLimiter(READERS)
        self._waiters: list[_Waiter] = []
        self._polling: asyncio.Task[None] | None = None

    async def follow(self, study_id: str, token_id: str, after: str) -> AsyncIterator[Event]:
        """Yield the study's events that follow the event id `after`, as they happen.

        The stream ends when the study has stopped and has no running evaluation. It also ends if
        the study is deleted, the token is revoked, the database fails or the server stops.
        """
        self.streams += 1
        try:
            while not self._is_stopping():
                batch, mark = await to_thread.run_sync(
                    self._read, study_id, token_id, after, limiter=self._readers
                )
                for event in batch:
                    yield event
                if mark is None or batch[-1].is_last:
                    return
                after, is_caught_up = batch[-1].id, batch[-1].kind is EventKind.RESULT
                if is_caught_up and not await self._wait_for_change(study_id, token_id, mark):
                    return
        finally:
            self.streams -= 1

    def _read(self, study_id: str, token_id: str, after: str) -> tuple[list[Event], Mark | None]:
        """Return the next events and the study's mark, which is None if the stream must end."""
        try:
            with self._database.reading() as tx:
                if token_id not in tokens.in_force(tx):
                    return [], None
                return events.following(tx, study_id, after), events.mark(tx, study_id)
        except (Unreachable, NotFound):
            return [], None  # the client gets the error when it reconnects

    async def _wait_for_change(self, study_id: str, token_id: str, seen: Mark) -> bool:
        """Return True once the study's mark differs from `seen`, or False to end the stream."""
        resume: asyncio.Future[bool] = asyncio.get_running_loop().create_future()
        self._waiters.append(_Waiter(study_id, token_id, seen, resume))
        if self._polling is None or self._polling.done():
            self._polling = asyncio.create_task(self._keep_polling(), context=Context())
        return await resume

    async def _keep_polling(self) -> None:
        while self._waiters:
            await asyncio.sleep(POLL_SECONDS)
            waiters = self._waiters.copy()
            studies = {each.study_id for each in waiters}
            marks, in_force = await to_thread.run_sync(self._poll, studies, limiter=self._readers)
            for waiter in waiters:
                if waiter.resume.done():  # its client has left
                    continue
                if waiter.token_id not in in_force:
                    waiter.resume.set_result(False)
                elif marks.get(waiter.study_id) != waiter.seen:
                    waiter.resume.set_result(True)
            self._waiters = [each for each in self._waiters if not each.resume.done()]

    def _poll(self, studies: Collection[str]) -> tuple[dict[str, Mark], frozenset[str]]:
        """Return the studies' marks and the ids of the valid tokens.

        After an error or during a shutdown both are empty, which ends every waiting stream.
        """
        try:
            if not self._is_stopping():
                with self._database.reading() as tx:
                    return events.marks(tx, studies), tokens.in_force(tx)
        except Unreachable:
            pass
        except Exception:
            log.exception("polling the studies failed; closing the waiting event streams")
        return {}, frozenset()
