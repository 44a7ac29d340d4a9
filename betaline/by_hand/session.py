"""This module opens a study whose worker is its user, for `Study`, the commands and a function."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self
from uuid import uuid4

from pydantic import ValidationError

from betaline.data_folder import DataFolder
from betaline.given_study import GivenStudy, study_file
from betaline.local_study import StudyRequest
from betaline.notebook.result import LocalResult
from betaline.study_warnings import study_warnings
from betaline_schema.api.progress import Evaluation
from betaline_schema.errors import StudyError
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import ModelName
from betaline_schema.models.manual import ManualModel
from betaline_schema.study.loader import StudyFile
from betaline_schema.tabular.run_sheets import Told
from betaline_schema.tabular.run_tables import GivenRuns
from betaline_services.runtime import asking
from betaline_services.studies import telling

logger = logging.getLogger(__name__)


class Session:
    """A session is an open study in a data folder. It holds nothing that is not stored there."""

    def __init__(self, request: StudyRequest, home: Path, kind: str) -> None:
        """Find or create the requested study. `kind` is the type of its model, for the report."""
        self.definition, self._home = request.study, home
        self.folder = DataFolder(home)
        try:
            self.id = request.open(self.folder.database)
            with self.folder.database.writing() as tx:
                telling.enlist(tx, self.id, kind)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self.folder.database.close()

    def open_evaluations(self, count: int) -> list[Evaluation]:
        """Learn from what has been told, and return all open evaluations, topped up to `count`."""
        return asking.ask(self.folder.database, self.id, count)

    def record(
        self, runs: Sequence[Told], *, is_typed: bool = False, may_revert: bool = True
    ) -> telling.Receipt:
        """Store all these runs, or raise `Invalid` and store none."""
        with self.folder.database.writing() as tx:
            receipt = telling.tell(tx, self.id, runs, is_typed=is_typed, may_revert=may_revert)
        for warning in receipt.warnings:
            logger.warning("warning: %s", warning)
        return receipt

    def stored_result(self) -> LocalResult:
        return LocalResult.of(self.folder.result(self.id), self._home)

    def result(self) -> LocalResult:
        """Return the result from all that has been told so far."""
        self.open_evaluations(0)
        return self.stored_result()


def manual_session(
    study: GivenStudy,
    home: Path,
    *,
    name: str | None = None,
    seed: int | None = None,
    runs: GivenRuns = (),
    fresh: bool = False,
) -> Session:
    """Open a study whose runs the user makes. Unless its model is named, it is a new one."""
    file = study_file(study, {"name": name or "study", "model": "model"})
    model = file.study.model
    if name is not None or not isinstance(model, ManualModel):
        model = ManualModel(name=name_or_new(name, model.name))
    with file.locating():
        version = fingerprint(model, file.folder)
        request = StudyRequest.of(file.study, model.name, version, seed, runs, fresh)
        session = Session(request, home, model.type)
    if not session.stored_result().evaluations.total:
        warn_of_slips(file, request)
    return session


def name_or_new(name: str | None, stem: str) -> str:
    """Return the user's name for a model, or else one that no earlier model has."""
    if name is None:
        return f"{stem[:40]}-{uuid4().hex[:8]}"
    try:
        return ModelName(name=name).name
    except ValidationError as error:
        raise StudyError.of(error) from None


def warn_of_slips(file: StudyFile, request: StudyRequest) -> None:
    """Log the warnings of `betaline check` that need no model."""
    for warning in study_warnings(replace(file, study=request.study)):
        logger.warning("warning: %s", warning)
