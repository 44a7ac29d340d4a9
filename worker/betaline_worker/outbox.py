"""This module gets each report to the coordinator, however long that takes.

A slot calls `send` once and goes on to its next attempt. Background threads of the `Worker` call
`retry` and `recover`.
"""

import logging
from threading import Lock

from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report, Unreachable, WorkerService
from betaline_schema.refusals import NotFound, Refused
from betaline_worker.spool import Spool

logger = logging.getLogger(__name__)


class Outbox:
    """An outbox holds the reports that the coordinator has not yet received.

    Each is also in the spool, on disk, so that it outlives the worker.
    """

    def __init__(self, service: WorkerService, spool: Spool) -> None:
        self._service = service
        self._spool = spool
        self._waiting: dict[str, Report] = {}
        self._refused: set[str] = set()
        self._retrying = Lock()

    def send(self, attempt: str, report: Report) -> None:
        """Write the report to disk and post it once. If that fails, it waits for `retry`."""
        try:
            self._spool.put(attempt, report)
        except OSError as error:
            logger.warning("The report of attempt %s is held in memory only: %s", attempt, error)
        if not self._post(attempt, report):
            self._waiting[attempt] = report

    def recover(self) -> None:
        """Queue the reports on disk, such as those of dead workers, except any that was refused."""
        self._waiting.update(self._spool.reports(excluding=self._refused))

    def retry(self) -> int:
        """Post the waiting reports, up to the first failure, and return how many still wait."""
        with self._retrying:
            for attempt in list(self._waiting):
                report = self._waiting.pop(attempt)
                if not self._post(attempt, report):
                    # It goes to the back, so that one troublesome report cannot block the rest.
                    self._waiting[attempt] = report
                    break
            return len(self._waiting)

    def _post(self, attempt: str, report: Report) -> bool:
        """Post one report. Return False if it should be posted again later."""
        try:
            self._service.report(attempt, report)
        except Unreachable:
            return False
        except Refused as refusal:
            if isinstance(refusal, NotFound) and report.fault is Fault.RETURNED:
                # The reply to a claim was lost, and it turns out that the claim was never granted.
                self._spool.remove(attempt)
                return True
            # The next worker to start may have a valid token, or serve the right coordinator.
            self._refused.add(attempt)
            logger.warning(
                "A report was refused, and stays in %s: %s", self._spool.path(attempt), refusal
            )
        except Exception:
            logger.exception("The report of attempt %s could not be posted", attempt)
            return False
        else:
            self._spool.remove(attempt)
        return True
