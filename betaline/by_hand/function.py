"""This module runs a study whose model is a function in the caller's own Python.

The function is the study's worker: each point that the study asks for is run and told. One slot
calls it on the caller's thread, where a debugger works. Several slots each have a process.
"""

import logging
import time
from collections.abc import Callable, Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from copy import deepcopy
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from betaline import settings
from betaline.by_hand.answers import report_of
from betaline.by_hand.identity import Survey
from betaline.by_hand.session import Session, name_or_new
from betaline.local_study import StudyRequest
from betaline.notebook.progress import in_notebook
from betaline.notebook.result import LocalResult
from betaline_schema.api.progress import Evaluation
from betaline_schema.api.results import Result
from betaline_schema.errors import StudyError, listing, quote
from betaline_schema.outcomes import Incompatible, NonConverged
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_schema.tabular.run_sheets import RunName, Told
from betaline_services.studies import families
from betaline_worker.drivers.python.betaline_child.arguments import Call, Mismatch
from betaline_worker.drivers.python.betaline_child.wrappers import call_of

if TYPE_CHECKING:
    from betaline.by_hand.processes import Processes

logger = logging.getLogger(__name__)

Function = Callable[..., Any]

WAKE_SECONDS = 0.5
"""A wait for the slots ends this often, because Windows delivers Ctrl-C only between waits."""


class FunctionModel:
    """This is a function with the name and the fingerprint under which its runs are kept."""

    def __init__(self, function: Function, name: str | None) -> None:
        if not callable(function):
            raise Invalid(f"model must be a function, not {quote(function)}")
        self.function, self.survey, self.is_named = function, Survey(function), name is not None
        self.title = title_of(function)
        self.name = name_or_new(name, self.title)
        self.fingerprint = self.survey.fingerprint(self.name)

    def call_for(self, study: Study) -> Call:
        """Return how the function takes the study's inputs, or raise `StudyError`."""
        used = {name for _, expression in study.expressions() for name in expression.names}
        needed = [name for name in study.input_names if name not in used]
        try:
            return call_of(self.function, self.title, study.input_names, needed)
        except Mismatch as error:
            raise StudyError.at(("variables",), str(error)) from None


def title_of(function: Function) -> str:
    name = str(getattr(function, "__name__", ""))
    return name if name.isidentifier() else "model"


def run_function(
    request: StudyRequest,
    model: FunctionModel,
    workers: int,
    home: Path,
    progress: Callable[[Result], None] | None,
) -> LocalResult:
    """Run the requested study until it ends or pauses. What the function raises is raised here."""
    slots, call = settings.slots(workers), model.call_for(request.study)
    with request.lock(home), Session(request, home, "function") as session:
        if model.is_named and not (request.parent or request.check):
            _say_what_is_reused(session, model, is_importing=bool(request.runs))
        loop = _Loop(session, model.title, call, progress or in_notebook())
        try:
            if slots == 1:
                loop.run_here(model.function)
            else:
                from betaline.by_hand.processes import Processes

                loop.run_in(Processes(model.function, model.survey), slots)
        except BaseException as error:
            how = "call again" if model.is_named else f"call again with name={model.name!r}"
            error.add_note(
                f"Every finished run is kept in study {session.id[:8]}. To go on, {how}."
            )
            raise
        return session.stored_result()


def _say_what_is_reused(session: Session, model: FunctionModel, *, is_importing: bool) -> None:
    counts, name = session.stored_result().evaluations, quote(model.name)
    with session.folder.database.reading() as tx:
        earlier = families.before_change_of_model(tx, session.id)
    if earlier and not is_importing:
        logger.warning(
            "The code or the data of %s has changed, so its earlier runs are not used. If their "
            'results still hold, give `betaline export %s --out old.csv` and add runs="old.csv".',
            name,
            earlier[:8],
        )
    elif not is_importing and (count := counts.total + counts.reused):
        unseen = listing(["a file", "a package", *sorted(model.survey.unseen)])
        logger.warning(
            "%d earlier runs of %s are used. If any of these has changed, add fresh=True: %s.",
            count,
            name,
            unseen,
        )


class _Loop:
    """This asks a session for points, has them run, and tells it the answers."""

    def __init__(
        self, session: Session, title: str, call: Call, progress: Callable[[Result], None] | None
    ) -> None:
        self._session, self._title, self._call, self._progress = session, title, call, progress
        self._shown: Result | None = None

    def run_here(self, function: Function) -> None:
        while points := self._next(1, ()):
            self._run(function, points[0])

    def run_in(self, processes: "Processes", slots: int) -> None:
        """Keep the slots busy. After an error, the runs under way are still awaited and kept."""
        running: dict[Future[None], int] = {}
        threads = ThreadPoolExecutor(slots, "betaline-slot")
        try:
            while True:
                for point in self._next(slots, running.values()):
                    running[threads.submit(self._run, processes.call, point)] = point.number
                if not running:
                    return
                while not (done := wait(running, WAKE_SECONDS, FIRST_COMPLETED).done):
                    pass
                for each in done:
                    del running[each]
                    each.result()
        except Exception:
            while wait(running, WAKE_SECONDS).not_done:
                pass
            raise
        finally:
            processes.close()
            threads.shutdown()

    def _next(self, slots: int, running: Collection[int]) -> list[Evaluation]:
        """Show the progress, and return a point for each free slot."""
        found = [
            each for each in self._session.open_evaluations(slots) if each.number not in running
        ]
        found = found[: slots - len(running)]
        if self._progress:
            result = self._session.folder.result(self._session.id)
            if count := len(found) + len(running):
                result = result.model_copy(update={"running": count, "message": None})
            if result != self._shown:
                self._progress(result)
            self._shown = result
        return found

    def _run(self, function: Function, point: Evaluation) -> None:
        positional, named = self._call.arguments(deepcopy(point.inputs))
        start, label = time.monotonic(), f"{self._title}() at {_equations(point.inputs)}"
        try:
            answer = function(*positional, **named)
        except (Incompatible, NonConverged) as outcome:
            answer = outcome
        except Exception as error:
            error.add_note(f"It was raised by {label}. {self._call.doubt}".strip())
            error.add_note(
                "If no result exists there, raise betaline.Incompatible or NonConverged."
            )
            raise
        tell = partial(self._tell, point, answer, time.monotonic() - start, label)
        try:
            tell()
        except KeyboardInterrupt:
            tell()
            raise
        except Exception as error:
            error.add_note(f"This answer was not stored: {answer!r}")
            raise

    def _tell(self, point: Evaluation, answer: object, seconds: float, label: str) -> None:
        session = self._session
        try:
            report = report_of(answer, session.definition).model_copy(update={"seconds": seconds})
        except Invalid as error:
            raise Invalid(f"{label} {error}") from None
        name = RunName(point.number, session.id)
        session.record([Told(name=name, inputs=point.inputs, report=report, label=label)])


def _equations(inputs: Inputs) -> str:
    return ", ".join(
        f"{name}={value!r}" if not isinstance(value, list) else f"{name}=[...]"
        for name, value in inputs.items()
    )
