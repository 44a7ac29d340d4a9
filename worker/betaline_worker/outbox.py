"""Gets each report to the coordinator, however long that takes, without holding up a slot."""

import logging
from threading import Lock

from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report, Unreachable, WorkerService
from betaline_schema.refusals import NotFound, Refused
from betaline_worker.spool import Spool

logger = logging.getLogger(__name__)


class Outbox:
    def __init__(self, service: WorkerService, spool: Spool) -> None:
        self._service = service
        self._spool = spool
        self._waiting: dict[str, Report] = {}
        self._refused: set[str] = set()
        self._retrying = Lock()

    def send(self, attempt: str, report: Report) -> None:
        """Write it to disk and post it once. If that fails, `retry` takes it from there."""
        try:
            self._spool.put(attempt, report)
        except OSError as error:
            logger.warning("The report of attempt %s is held in memory only: %s", attempt, error)
        if not self._post(attempt, report):
            self._waiting[attempt] = report

    def recover(self) -> None:
        """Take on the reports that other workers left on disk."""
        self._waiting.update(self._spool.reports(but=self._refused))

    def retry(self) -> int:
        """Post what waits, up to the first failure, and return how many still wait."""
        with self._retrying:
            for attempt in list(self._waiting):
                report = self._waiting.pop(attempt)
                if not self._post(attempt, report):
                    # It goes to the back, so that one troublesome report cannot block the rest.
                    self._waiting[attempt] = report
                    break
            return len(self._waiting)

    def _post(self, attempt: str, report: Report) -> bool:
        """False if it is worth posting again."""
        try:
            self._service.report(attempt, report)
        except Unreachable:
            return False
        except Refused as refusal:
            if isinstance(refusal, NotFound) and report.fault is Fault.RETURNED:
                self._spool.remove(attempt)  # handed back in doubt, and never granted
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
