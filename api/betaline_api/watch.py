"""One look at the database a second, on behalf of all the event streams of this process.

An idle stream thus costs a socket and a future: no thread, no connection and no query.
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

LOOK_SECONDS = 1.0
"""Quick enough for someone who watches."""

READERS = 2
"""Streams that read at once, so that news for hundreds leaves the connections to the workers."""


@dataclass(frozen=True, kw_only=True)
class _Waiter:
    study_id: str
    token_id: str
    seen: Mark
    goes_on: asyncio.Future[bool]


class Watch:
    def __init__(self, database: Database, is_stopping: Callable[[], bool]) -> None:
        self.streams = 0
        self._database = database
        self._is_stopping = is_stopping
        self._readers = CapacityLimiter(READERS)
        self._waiters: list[_Waiter] = []
        self._looking: asyncio.Task[None] | None = None

    async def follow(self, study_id: str, token_id: str, after: str) -> AsyncIterator[Event]:
        """Until the study settles, the token is revoked, the database fails or the server stops."""
        self.streams += 1
        try:
            while not self._is_stopping():
                news, mark = await to_thread.run_sync(
                    self._read, study_id, token_id, after, limiter=self._readers
                )
                for event in news:
                    yield event
                if mark is None or news[-1].is_last:
                    return
                after, has_all = news[-1].id, news[-1].kind is EventKind.RESULT
                if has_all and not await self._change(study_id, token_id, mark):
                    return
        finally:
            self.streams -= 1

    def _read(self, study_id: str, token_id: str, after: str) -> tuple[list[Event], Mark | None]:
        try:
            with self._database.reading() as tx:
                if token_id not in tokens.in_force(tx):
                    return [], None
                return events.following(tx, study_id, after), events.mark(tx, study_id)
        except (Unreachable, NotFound):
            return [], None  # the next connection is told why

    async def _change(self, study_id: str, token_id: str, seen: Mark) -> bool:
        """Wait until there is a reason to read again; False if the stream is to end instead."""
        goes_on: asyncio.Future[bool] = asyncio.get_running_loop().create_future()
        self._waiters.append(
            _Waiter(study_id=study_id, token_id=token_id, seen=seen, goes_on=goes_on)
        )
        if self._looking is None or self._looking.done():
            self._looking = asyncio.create_task(self._keep_looking(), context=Context())
        return await goes_on

    async def _keep_looking(self) -> None:
        while self._waiters:
            await asyncio.sleep(LOOK_SECONDS)
            waiters = self._waiters.copy()
            studies = {each.study_id for each in waiters}
            marks, in_force = await to_thread.run_sync(self._look, studies, limiter=self._readers)
            for waiter in waiters:
                if waiter.goes_on.done():  # its client has left
                    continue
                if waiter.token_id not in in_force:
                    waiter.goes_on.set_result(False)
                elif marks.get(waiter.study_id) != waiter.seen:
                    waiter.goes_on.set_result(True)
            self._waiters = [each for each in self._waiters if not each.goes_on.done()]

    def _look(self, studies: Collection[str]) -> tuple[dict[str, Mark], frozenset[str]]:
        """The studies' marks, and the tokens that may go on: none if that cannot be known."""
        try:
            if not self._is_stopping():
                with self._database.reading() as tx:
                    return events.marks(tx, studies), tokens.in_force(tx)
        except Unreachable:
            pass
        except Exception:
            log.exception("the event streams are ended")
        return {}, frozenset()
