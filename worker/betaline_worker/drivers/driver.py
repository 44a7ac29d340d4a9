"""What a driver is. Another package adds one through the entry points `betaline.drivers`."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from pathlib import Path
from threading import Event

from pydantic import Field

from betaline_schema.protocol import Report
from betaline_schema.record import Record, Value
from betaline_worker.decks.templates import Template


class Preview(Record):
    """What a run would be given, for `betaline check`."""

    command: list[str] = Field(default_factory=list)
    rendered: list[str] = Field(default_factory=list)
    """The lines or settings into which inputs go."""


class Driver(ABC):
    """Made from a model block and the study's folder; raises `StudyError` if it cannot run."""

    @abstractmethod
    def run(self, inputs: Mapping[str, Value], folder: Path, cancel: Event) -> Report:
        """One attempt, in a folder of its own. Several may run at once."""

    def templates(self) -> Iterable[Template]:
        """All the places through which inputs reach the solver. None, if it gets all of them."""
        return ()

    def preview(self, inputs: Mapping[str, Value]) -> Preview:
        return Preview()

    def sources(self, folder: Path) -> dict[str, str]:
        """After a run, where each output was found."""
        return {}

    def close(self) -> None:  # noqa: B027
        """End whatever it keeps running between attempts."""
