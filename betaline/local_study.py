"""Which study of a data folder a command means: one that is there already, or a new one."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256

from betaline_schema.api.results import Status
from betaline_schema.api.runs import Run
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study
from betaline_services.store.database import Database
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands, families
from betaline_services.studies.verification import Check

_FINISHED = (Status.CONVERGED, Status.BUDGET_EXHAUSTED)


@dataclass(frozen=True, kw_only=True)
class Opening:
    study: Study
    parent: str | None = None
    """By default, the newest study with the same model and seed."""
    runs: Sequence[Run] = ()
    fresh: bool = False
    check: Check | None = None

    @property
    def key(self) -> str:
        return sha256(commands.content(self.study).encode()).hexdigest()

    def open(self, database: Database) -> str:
        """The study with this key, resumed if it had stopped; a new one if it never can be."""
        with database.reading() as tx:
            known = commands.under_key(tx, self.key)
            parent = self.parent or (None if self.fresh else families.latest_akin(tx, self.study))
        if known:
            if not self._supersedes(database, known) and _carry_on(database, known):
                return known.id
            with database.writing() as tx:
                commands.retire(tx, known.id)
        if self.check:
            return self.check.submit(database, self.key)
        return families.submit(
            database, self.study, self.key, parent=parent, runs=self.runs, fresh=self.fresh
        )

    def _supersedes(self, database: Database, known: StudyRow) -> bool:
        """Never a study that the same command began and was interrupted in."""
        if self.fresh and not (known.fresh and known.status is Status.RUNNING):
            return True
        if not self.runs:
            return False
        origin = families.start(database, self.study, known.id, self.runs).origin
        return bool(origin and origin.imported)


def _carry_on(database: Database, known: StudyRow) -> bool:
    with database.writing() as tx:
        try:
            if tx.lock_study(known.id).status not in _FINISHED:
                commands.resume(tx, known.id)
        except Conflict:
            return False
    return True
