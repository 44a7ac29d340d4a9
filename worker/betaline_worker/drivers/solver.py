"""This module wraps a driver in the checks that every type of model needs.

The worker and `betaline check` run a model only through `Solver`.
"""

import shutil
import stat
import time
from collections.abc import Mapping
from importlib.metadata import entry_points
from pathlib import Path
from pkgutil import resolve_name
from threading import Event
from typing import Self

from betaline_schema.errors import StudyError, listing, quote, unknown
from betaline_schema.fingerprint import declared_files, digest, fingerprint, labelled, used_files
from betaline_schema.models import FormulaModel, Model, ModelName
from betaline_schema.models.foreign import DRIVER_GROUP, ForeignModel
from betaline_schema.models.manual import BY_HAND, ManualModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import MAX_PART, MAX_PARTS, Contents, Report, ServedModel
from betaline_schema.record import Inputs
from betaline_schema.study.definition import Study
from betaline_schema.study.loader import StudyFile
from betaline_worker import time_limit
from betaline_worker.decks.templates import Unwritable
from betaline_worker.disk_watch import DiskWatch
from betaline_worker.drivers import steps
from betaline_worker.drivers.driver import Driver
from betaline_worker.drivers.steps import Step
from betaline_worker.reports import without_outputs

_NO_SPACE = ("No space left on device", "Disk quota exceeded", "not enough space on the disk")

_COPY = Step(
    "Copy the model's files",
    "See that the folder can be written and its disk has room, and that no program is changing "
    "the model's files.",
)
_RUN = Step(
    "Run the model",
    "Run the model by itself at the mean values, and compare what it does with the reason and the "
    "log. If it is on a server, see that the server runs and that this machine reaches it.",
)


def _driver(model: Model, home: Path) -> Driver:
    """Return the model's driver, which is imported only now.

    The driver of a built-in type such as `python` is the class `PythonDriver` in the module
    `python` of this package. That of any other type is an entry point.
    """
    if isinstance(model, ManualModel):
        raise StudyError.at(("model", "type"), BY_HAND)
    if not isinstance(model, ForeignModel):
        kind = resolve_name(f"{__package__}.{model.type}:{model.type.title()}Driver")
    else:
        try:
            kind = entry_points(group=DRIVER_GROUP)[model.type].load()
        except Exception as error:
            message = f"its driver does not load: {error!r}"
            raise StudyError.at(("model", "type"), message) from None
    driver: Driver = kind(model, home)
    return driver


def _contents(model: Model, files: Mapping[str, str]) -> Contents:
    """Return what the model consists of, as far as the protocol has room for it."""

    def cut(text: str) -> str:
        text = text.encode(errors="replace").decode()  # A file's name need not be Unicode.
        return text if len(text) <= MAX_PART else text[: MAX_PART - 1] + "…"

    def first(parts: Mapping[str, str]) -> dict[str, str]:
        return {cut(name): cut(text) for name, text in list(parts.items())[:MAX_PARTS]}

    formulas = model.outputs if isinstance(model, FormulaModel) else {}
    return Contents(
        type=cut(model.type),
        files=first(files),
        formulas=first(formulas),
        unlisted=sum(max(len(parts) - MAX_PARTS, 0) for parts in (files, formulas)),
    )


class Solver:
    """A solver is a model that is ready to run on this machine.

    It copies the model's files into each attempt's folder, times the run, and discards the result
    if those files have changed since the model's fingerprint was taken.
    """

    def __init__(self, model: Model, home: Path) -> None:
        """`home` is the absolute path of the study file's folder."""
        self.served = ServedModel(
            name=model.name, fingerprint=fingerprint(model, home), seats=model.seats
        )
        self.timeout = model.timeout
        self._digests = {path: digest(path) for path in used_files(model, home)}
        self._loaded_times = self._modification_times()
        self.contents = _contents(model, labelled(self._digests, home))
        self.copies = {
            path: path.relative_to(home)
            for path in declared_files(model, home)
            if path.is_relative_to(home)
        }
        """This maps each file that an attempt gets to its path within the attempt's folder."""
        self.driver = _driver(model, home)
        self._blanks = [blank for template in self.driver.templates() for blank in template.blanks]
        self.needs = {name for blank in self._blanks for name in blank.expression.names}
        """These are the inputs that the driver's templates name."""

    @classmethod
    def load(cls, study_file: StudyFile) -> Self:
        """Return the solver of a study file's model.

        Raises `StudyError`, with file and line, if the model cannot run on this machine.
        """
        model = study_file.study.model
        with study_file.locating():
            if isinstance(model, ModelName):
                raise StudyError.at(
                    ("model",),
                    f"{quote(model.name)} is only a name; to run it here, describe it, as in "
                    '{name: wall, type: python, function: "model.py:evaluate"}',
                )
            solver = cls(model, study_file.folder)
            _check_names(solver.driver, study_file.study)
            solver.driver.check_inputs(study_file.study)
            return solver

    def close(self) -> None:
        self.driver.close()

    def is_untouched(self) -> bool:
        """Return whether all the model's files are there, and none was written since loading."""
        try:
            return self._modification_times() == self._loaded_times
        except OSError:
            return False

    def run(
        self, inputs: Inputs, folder: Path, cancel: Event, timeout: float | None = None
    ) -> Report:
        """Run one attempt. A problem with the solver or the machine is reported, never raised.

        `timeout` is the study's time limit, which holds if it is longer than the model's.
        """
        start = time.monotonic()
        try:
            with time_limit.of_study(timeout):
                report = self._attempt(inputs, folder.absolute(), cancel)
        except Unwritable as error:
            report = without_outputs(Fault.CRASH, str(error))
        except OSError as error:
            report = without_outputs(Fault.OUTAGE, f"the worker cannot run the solver: {error}")
        return report.model_copy(update={"seconds": time.monotonic() - start})

    def _attempt(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        if cancel.is_set():
            return without_outputs(Fault.RETURNED, "the solver was not started")
        steps.begin(_COPY)
        steps.note(f"{len(self.copies)} copied to {folder}")
        # A submitted study may have other variables than the file that the worker serves.
        fields = {name: len(value) for name, value in inputs.items() if isinstance(value, list)}
        if missing := sorted(self.needs.difference(inputs)):
            reason = f"the model needs {listing(missing)}, which the study lacks"
            return without_outputs(Fault.CRASH, reason)
        for blank in self._blanks:
            if misuse := blank.misuse(fields):
                return without_outputs(Fault.CRASH, misuse)
        times = self._modification_times()
        if outage := self._outage_if_changed(times):
            return outage
        folder.mkdir(parents=True, exist_ok=True)
        for source, name in self.copies.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(source, folder / name)
            (folder / name).chmod(source.stat().st_mode | stat.S_IWUSR)
        if not self.driver.tells_steps:
            steps.begin(_RUN)
        with DiskWatch(folder) as disk:
            report = self.driver.run(inputs, folder, cancel)
        was_full = disk.was_full or any(each in report.reason + report.log for each in _NO_SPACE)
        # A solver that could not write may seem to diverge, or leave a table without its last rows.
        may_be_cut_off = report.outcome is not Outcome.OK or self.driver.reads_files
        if report.fault in (None, Fault.CRASH) and may_be_cut_off and was_full:
            reason = report.reason or "the solver's results may be cut off"
            return without_outputs(Fault.OUTAGE, f"the disk is full: {reason}", report.log)
        return self._outage_if_changed(times) or report

    def _modification_times(self) -> dict[Path, int]:
        return {path: path.stat().st_mtime_ns for path in self._digests}

    def _outage_if_changed(self, times: Mapping[Path, int]) -> Report | None:
        """Return an outage if a file differs from its fingerprint or was written since `times`.

        The times catch an edit that was made and undone while the solver ran.
        """
        changed = [
            path.name
            for path, modified in self._modification_times().items()
            if modified != times[path] or digest(path) != self._digests[path]
        ]
        if not changed:
            return None
        return without_outputs(
            Fault.OUTAGE,
            f"{listing(changed)} changed while the model was being served; "
            "undo the change, or start again to study the new model",
        )


def _check_names(driver: Driver, study: Study) -> None:
    """Raise `StudyError` if a template names an unknown variable or misuses a random field."""
    for template in driver.templates():
        for blank in template.blanks:
            for name in sorted(blank.expression.names.difference(study.input_names)):
                raise template.error_at(blank.line, unknown("variable", name, study.input_names))
            if misuse := blank.misuse(study.field_sizes):
                raise template.error_at(blank.line, misuse)
