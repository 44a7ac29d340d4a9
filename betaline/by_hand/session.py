"""This module holds `betaline.Study`, with which a user is the worker: it asks, and is told."""

import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self
from uuid import uuid4

from pydantic import ValidationError

from betaline import settings
from betaline.by_hand.answers import Answer, report_of
from betaline.data_folder import DataFolder
from betaline.given_study import GivenStudy, study_file
from betaline.local_study import StudyRequest
from betaline.notebook.result import LocalResult
from betaline.study_warnings import study_warnings
from betaline_schema.api.progress import Evaluation
from betaline_schema.errors import StudyError, quote
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import ModelName
from betaline_schema.models.manual import ManualModel
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.loader import StudyFile
from betaline_schema.tabular.run_sheets import RunName, Told
from betaline_schema.tabular.run_tables import GivenRuns
from betaline_services.runtime import asking
from betaline_services.studies import telling

logger = logging.getLogger(__name__)

MAX_COUNT = 1000
"""So many points may be asked for at once."""


@dataclass(frozen=True, kw_only=True)
class Point:
    """A point is one run that the study asks for."""

    number: int
    """This is its number among the study's evaluations."""
    study: str
    """This is the id of the study."""
    inputs: dict[str, Any]
    """These are the model's inputs by name: a number each, or a list for a random field."""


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


class Study(Session):
    """This is a study whose runs you make yourself, in any way and at any time.

        with betaline.Study(study) as by_hand:
            while points := by_hand.ask(4):
                for point in points:
                    by_hand.tell(point, solve(point.inputs))
            result = by_hand.result()

    `study` is a study file's path or a dict. Its runs are used again only under a name that you
    give the model: `name`, or that of `model: {name: wall, type: manual}`. The other arguments are
    those of `betaline.run`.
    """

    def __init__(
        self,
        study: GivenStudy,
        *,
        name: str | None = None,
        seed: int | None = None,
        runs: GivenRuns = (),
        fresh: bool = False,
        data_dir: str | os.PathLike[str] | None = None,
    ) -> None:
        file = study_file(study, {"name": name or "study", "model": "model"})
        model = file.study.model
        if name is not None or not isinstance(model, ManualModel):
            model = ManualModel(name=name_or_new(name, model.name))
        self.name = model.name
        """Give this as `name` to carry on in another process."""
        with file.locating():
            request = StudyRequest.of(
                file.study, model.name, fingerprint(model, file.folder), seed, runs, fresh
            )
            super().__init__(request, settings.data_dir(data_dir), model.type)
        if not self.folder.result(self.id).evaluations.total:
            warn_of_slips(file, request)

    def ask(self, count: int = 1) -> list[Point]:
        """Return up to `count` points to run, or none once the study has ended or paused.

        Points that have not been told yet come first, so asking twice gives the same ones.
        """
        if not 1 <= count <= MAX_COUNT:
            raise Invalid(f"ask for 1 to {MAX_COUNT} points, not {count}")
        found = self.open_evaluations(count)[:count]
        return [Point(number=each.number, study=self.id, inputs=each.inputs) for each in found]

    def tell(self, point: Point, answer: Answer, *, inputs: Inputs | None = None) -> None:
        """Record a run: its outputs, or an `Incompatible` or a `NonConverged`.

        `inputs` are any values that were run in place of the point's own. Telling a point again
        replaces what was told before. Raises `Refused` for a run that cannot be right.
        """
        label = f"point {point.number}"
        try:
            report = report_of(answer, self.definition)
        except Invalid as error:
            raise Invalid(f"{label} {error}") from None
        run = _finite(label, point.inputs | dict(inputs or {}))
        name = RunName(point.number, point.study)
        self.record([Told(name=name, inputs=run, report=report, label=label)])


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


def _finite(label: str, given: Mapping[str, Any]) -> Inputs:
    """Return the inputs as plain numbers and lists of them, or raise `Invalid`."""
    import numpy as np

    inputs = {}
    for name, value in given.items():
        array = np.asarray(value)
        if array.dtype.kind not in "iuf" or array.ndim > 1 or not np.isfinite(array).all():
            raise Invalid(f"{label} has {quote(value)} for {name}, which is no finite number")
        inputs[name] = array.astype(float).tolist()
    return inputs
