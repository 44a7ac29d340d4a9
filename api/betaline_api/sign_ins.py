"""This module limits how often one address may try a token that is not accepted.

Many users can share an address, as behind a proxy. So a token that this server has accepted is
never held back, and one wrong token that is sent again and again, as by a revoked worker, holds
back no other. Only the event loop calls this, so it needs no lock.
"""

import time
from collections import Counter, defaultdict

from betaline_schema.refusals import Busy
from betaline_services.tokens import digest

FAILURES = 20
"""By default, an address may try so many wrong tokens in a period, and each so many times."""

PERIOD = 60
"""The counts start again after this many seconds."""


class SignIns:
    """This counts the failed sign-ins at one server, by address and by the digest of the token."""

    def __init__(self, limit: int = FAILURES) -> None:
        self._limit = limit
        self._accepted: set[str] = set()
        self._failures: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._since = time.monotonic()

    def admit(self, address: str, token: str) -> None:
        """Raise `Busy` if the token is not to be looked up now."""
        if time.monotonic() > self._since + PERIOD:
            self._failures.clear()
            self._since = time.monotonic()
        tried, key = self._failures.get(address), digest(token)
        if tried and key not in self._accepted and max(len(tried), tried[key]) >= self._limit:
            raise Busy("too many sign-ins have failed; check the token, and try in a minute")

    def accept(self, token: str) -> None:
        self._accepted.add(digest(token))

    def reject(self, address: str, token: str) -> None:
        self._accepted.discard(key := digest(token))
        self._failures[address][key] += 1
