"""This module defines what a driver must do. `Solver` makes and calls the drivers.

Another package can add a driver through the entry points `betaline.drivers`.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable
from pathlib import Path
from threading import Event

from pydantic import Field

from betaline_schema.protocol import LOG, Report
from betaline_schema.record import Inputs, Record
from betaline_schema.study.definition import Study
from betaline_worker.decks.templates import Template


class Preview(Record):
    """A preview is what a run would be given. `betaline check` shows it."""

    command: list[str] = Field(default_factory=list)
    rendered: list[str] = Field(default_factory=list)
    """These are the lines or settings that hold inputs, with the values filled in."""


class Driver(ABC):
    """A driver runs one type of model.

    Its constructor takes the study's `model` block and `home`, the study file's folder. It
    raises `StudyError` if the model cannot run on this machine.
    """

    tells_steps = False
    """If this is true, `run` begins its own `steps`. Otherwise the whole run counts as one step."""

    reads_files = False
    """If this is true, outputs are read from files that a full disk could cut off unnoticed."""

    @abstractmethod
    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        """Run one attempt in its own folder, and return its report. Several may run at once.

        `inputs` are the point's values in physical units. Another thread sets `cancel` to stop the
        attempt early.
        """

    def check_inputs(self, study: Study) -> None:  # noqa: B027
        """Raise `StudyError` if the model cannot take the inputs of the study in its own file."""

    def check_machine(self) -> None:  # noqa: B027
        """Raise `StudyError` if this machine lacks what a published model needs to run."""

    def result_files(self) -> set[str]:
        """Return the names of a run's result files, which users may fetch from its folder."""
        return set()

    def log_file(self, folder: Path) -> Path | None:
        """Return the file with the whole log of the run in this folder, if users may fetch it."""
        return folder / LOG

    def templates(self) -> Iterable[Template]:
        """Return the templates that carry inputs to the solver: none if it gets every input."""
        return ()

    def inputs_read(self, study: Study) -> Collection[str] | None:
        """Return the inputs that the model's own code reads, or None if that cannot be told."""
        return None

    def preview(self, inputs: Inputs) -> Preview:
        """Return what a run at these inputs would be given, without running it."""
        return Preview()

    def sources(self, folder: Path) -> dict[str, str]:
        """Return where each output was found, after a run in this folder."""
        return {}

    def model_warnings(self) -> Iterable[str]:
        """Return warnings about mistakes in the model that would silently give a wrong answer."""
        return ()

    def close(self) -> None:  # noqa: B027
        """End whatever the driver keeps running between attempts."""
