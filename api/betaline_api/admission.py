"""This module checks heavy studies in a child process, so that other requests stay quick."""

import pickle
import threading
from collections import Counter
from collections.abc import Callable
from functools import partial
from hashlib import sha256
from typing import TypeVar

from betaline_schema.refusals import Busy
from betaline_services.reporting.drafts import Work
from betaline_services.runtime.process_pool import HEAVY_NICENESS
from betaline_services.runtime.request_pool import QUEUE, RequestPool
from betaline_services.store.actions import Caller

Value = TypeVar("Value")

EACH_CALLER = QUEUE // 2
"""One user, or one token without a user, may hold this many places in the queue."""

REMEMBERED = 2
"""The last checks are kept for a client that repeats its request. Each may hold many runs."""


class Admission:
    """This runs the checks one at a time, and at a low priority."""

    def __init__(self) -> None:
        self._pool = RequestPool(HEAVY_NICENESS, REMEMBERED)
        self._lock = threading.Lock()
        self._waiting: Counter[str | None] = Counter()

    def work(self, caller: Caller) -> Work:
        return partial(self._run, caller.user or caller.token_id)

    def close(self) -> None:
        self._pool.close()

    def _run(self, who: str | None, job: Callable[[], Value]) -> Value:
        with self._lock:
            if self._waiting[who] >= EACH_CALLER:
                raise Busy(f"{EACH_CALLER} large studies of yours are being checked; try again")
            self._waiting[who] += 1
        try:
            return self._pool(sha256(pickle.dumps(job)).digest(), lambda: job)
        finally:
            with self._lock:
                self._waiting[who] -= 1
