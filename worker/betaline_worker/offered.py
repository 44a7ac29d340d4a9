"""This module holds the solvers that a worker offers, which may change while it runs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any

from betaline_schema.errors import StudyError, quote
from betaline_schema.protocol import MAX_PART, ServedModel
from betaline_worker.drivers import Solver


class Offered:
    """These are the solvers of a worker's own files, and those of published models."""

    def __init__(self, own: Sequence[Solver]) -> None:
        _check_names([model.name for model in dict.fromkeys(each.served for each in own)])
        self._own = {each.served.fingerprint: each for each in own}
        self._solvers = self._own
        self._declined: dict[str, str] = {}
        self._revision = 0
        self._lock = Lock()
        self._in_use: Counter[Solver] = Counter()

    @property
    def models(self) -> list[ServedModel]:
        return [each.served for each in self._solvers.values()]

    def is_own(self, fingerprint: str) -> bool:
        return fingerprint in self._own

    def set_published(self, solvers: Sequence[Solver], declined: Mapping[str, str]) -> None:
        """Offer these beside the worker's own. One that is dropped closes after its last run."""
        new = {each.served.fingerprint: each for each in solvers} | self._own
        reasons = {fingerprint: why[:MAX_PART] for fingerprint, why in declined.items()}
        with self._lock:
            if (new, reasons) == (self._solvers, self._declined):
                return
            idle = {*self._solvers.values()} - {*new.values(), *+self._in_use}
            self._solvers, self._declined, self._revision = new, reasons, self._revision + 1
        for solver in idle:
            solver.close()

    def presence(self, known_revision: int | None) -> dict[str, Any]:
        """Return the fields of a `Presence`, with the details only if they are new."""
        with self._lock:
            fields: dict[str, Any] = {"models": self.models, "revision": self._revision}
            if self._revision != known_revision:
                fields["contents"] = {key: x.contents for key, x in self._solvers.items()}
                fields["timeouts"] = {key: x.timeout or 0 for key, x in self._solvers.items()}
                fields["declined"] = self._declined
            return fields

    @contextmanager
    def using(self, model: ServedModel) -> Iterator[Solver | None]:
        """Yield the solver of exactly this model, or None, and keep it open within the block."""
        with self._lock:
            solver = self._solvers.get(model.fingerprint)
            self._in_use.update([solver] if solver else [])
        try:
            yield solver
        finally:
            with self._lock:
                self._in_use -= Counter([solver] if solver else [])
                is_kept = solver in self._in_use or solver in self._solvers.values()
            if solver and not is_kept:
                solver.close()

    def close(self) -> None:
        for solver in self._solvers.values():
            solver.close()


def _check_names(names: Sequence[str]) -> None:
    """Raise `StudyError` if two different models have the same name."""
    for name in names:
        if names.count(name) > 1:
            message = f"two study files describe {quote(name)} differently; rename one of the two"
            raise StudyError.at(("model", "name"), message)
