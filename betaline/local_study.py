"""This module decides whether a local command continues a stored study or starts a new one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Self

import filelock

from betaline_schema.api.results import Status, Verification
from betaline_schema.api.runs import Run
from betaline_schema.models import ModelName
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.tabular.run_tables import GivenRuns, runs_of
from betaline_services.store.database import Database
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands, families, steering
from betaline_services.studies.commands import Submission
from betaline_services.studies.verification import Check

_FINISHED = (Status.CONVERGED, Status.BUDGET_EXHAUSTED)


@dataclass(frozen=True, kw_only=True)
class StudyRequest:
    """This is a request to run a study in a data folder, made by `run`, `update` or `verify`."""

    study: Study
    parent: str | None = None
    """This study's evaluations are reused. By default it is the newest of that model and seed."""
    runs: Sequence[Run] = ()
    """These evaluations were made elsewhere, and are to be imported."""
    fresh: bool = False
    """If this is true, no earlier evaluation is reused."""
    check: Check | None = None
    """This is set if the study verifies the result of another."""

    @classmethod
    def of(
        cls,
        study: Study,
        model: str,
        fingerprint: str,
        seed: int | None,
        runs: GivenRuns,
        fresh: bool,
    ) -> Self:
        """Return the request to run the study with this model, and with `seed` if one is given."""
        study = study.model_copy(update={"model": ModelName(name=model, fingerprint=fingerprint)})
        if seed is not None:
            study = parse_study({**study.as_data(), "seed": seed})
        return cls(study=study, runs=runs_of(runs, study), fresh=fresh)

    @property
    def key(self) -> str:
        """Return the hash of the study's content, by which a later command finds it again."""
        return sha256(commands.content(self.study).encode()).hexdigest()

    @contextmanager
    def lock(self, home: Path) -> Iterator[None]:
        """Hold the study's lock in a data folder, or raise `Conflict` if it is being run there.

        The system frees the lock when its holder dies, so whoever gets it may recover the study.
        """
        (home / "locks").mkdir(parents=True, exist_ok=True)
        try:
            lock = filelock.FileLock(home / "locks" / self.key).acquire(blocking=False)
        except filelock.Timeout:
            raise Conflict("this study is already being run; `betaline list` shows it") from None
        with lock:
            yield

    def open(self, database: Database) -> str:
        """Return the id of the study to run.

        That is the stored study with this key, resumed if it had stopped. A new study is made if
        there is none, if it cannot be resumed, or if this request replaces it.
        """
        with database.reading() as tx:
            known = commands.under_key(tx, self.key)
            parent = self.parent or (None if self.fresh else families.latest_akin(tx, self.study))
        if known:
            if not self._replaces(database, known) and _try_to_resume(database, known):
                with database.writing() as tx:
                    commands.restate(tx, known.id, self.study)
                return known.id
            with database.writing() as tx:
                commands.retire(tx, known.id)
        if self.check:
            return self.check.submit(database, Submission(key=self.key))
        return families.submit(
            database,
            self.study,
            Submission(key=self.key),
            parent=parent,
            runs=self.runs,
            fresh=self.fresh,
        )

    def _replaces(self, database: Database, known: StudyRow) -> bool:
        """Return whether `fresh`, new runs or another claim call for a new study, not `known`.

        A study that the same command began, and that was interrupted, is never replaced.
        """
        if self.check:  # Two studies with the same runs can lead to the same check.
            return not known.verification or Verification(**known.verification) != self.check.claim
        if self.fresh and not (known.fresh and known.status is Status.RUNNING):
            return True
        if not self.runs:
            return False
        origin = families.start(database, self.study, known.id, self.runs).origin
        return bool(origin and origin.imported)


def _try_to_resume(database: Database, known: StudyRow) -> bool:
    """Resume the study unless it has finished. Return False if it cannot be resumed."""
    with database.writing() as tx:
        try:
            if tx.lock_study(known.id).status not in _FINISHED:
                steering.resume(tx, known.id)
        except Conflict:
            return False
    return True
