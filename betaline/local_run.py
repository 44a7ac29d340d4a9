"""This module holds `betaline.run`, which runs a study on this machine.

It uses the same coordinator and worker as a cluster, in one process and with an SQLite database.
"""

import logging
import math
import os
import time
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from betaline import settings
from betaline.by_hand.function import Function, FunctionModel, run_function
from betaline.by_hand.session import warn_of_slips
from betaline.data_folder import DataFolder
from betaline.given_study import DICT, GivenStudy, study_file
from betaline.local_study import StudyRequest
from betaline.notebook.progress import in_notebook
from betaline.notebook.result import LocalResult
from betaline.study_warnings import study_warnings
from betaline_schema.api.results import Result
from betaline_schema.errors import StudyError
from betaline_schema.refusals import Invalid
from betaline_schema.study.loader import StudyFile
from betaline_schema.tabular.run_tables import GivenRuns
from betaline_services.analysis.learning import check
from betaline_services.runtime.coordinator import Coordinator
from betaline_services.runtime.worker_service import DatabaseWorkerService
from betaline_services.scheduling.workers import dismiss_own
from betaline_services.studies import commands, steering
from betaline_worker.drivers import Solver
from betaline_worker.worker import Worker

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.2
"""The result is read at this interval, to show progress. The slots do not wait for that."""


def run(
    path: GivenStudy,
    *,
    model: Function | None = None,
    name: str | None = None,
    workers: int = 1,
    seed: int | None = None,
    runs: GivenRuns = (),
    fresh: bool = False,
    data_dir: str | os.PathLike[str] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> LocalResult:
    """Run a study until it ends or pauses, with `workers` solver runs at once.

    `path` is a study file, or a dict with its keys. The same study, model files and seed carry on
    where they stopped, however they stopped. An edited study starts from the earlier evaluations
    that still apply, unless it is to be `fresh`.

    `model` is a function that takes the place of the study's own model. Its runs are used again
    only under a `name`, by which you vouch that no file or package that it uses has changed.

    `runs` are evaluations made elsewhere, or the path of a CSV or .xlsx file of them.
    `progress` is called on this thread, with the result so far, whenever that changes.
    Raises `StudyError` for a bad study, and `Refused` if the study is being run elsewhere.
    """
    home = settings.data_dir(data_dir)
    if model is None and name is not None:
        raise Invalid("name is that of a function; give it only together with model")
    if model is None and isinstance(path, Mapping) and "model" not in path:
        raise StudyError.at((), 'the key "model" is missing; add it, or give model=function')
    if model is None:
        file = study_file(path, {"name": "study"} if isinstance(path, Mapping) else None)
        solver = Solver.load(file)
        served = solver.served
        request = StudyRequest.of(file.study, served.name, served.fingerprint, seed, runs, fresh)
        with file.locating():
            return run_to_end(request, file, solver, workers, home, progress)
    function = FunctionModel(model, name)
    file = study_file(path, {"name": function.title, "model": function.name})
    request = StudyRequest.of(file.study, function.name, function.fingerprint, seed, runs, fresh)
    with file.locating():
        check(request.study)
        function.call_for(request.study)
    warn_of_slips(file, request)
    return run_function(request, function, workers, home, progress)


def run_to_end(
    request: StudyRequest,
    file: StudyFile,
    solver: Solver,
    workers: int,
    home: Path,
    progress: Callable[[Result], None] | None,
) -> LocalResult:
    """Find or create the requested study in the data folder `home`, and run it.

    Return its result once it has ended or paused. `file` is the study file that defines the
    solver's model.
    """
    slots, lease, study = settings.slots(workers), settings.lease_seconds(), request.study
    with DataFolder(home) as folder, request.lock(home):
        database = folder.database
        study_id = request.open(database)
        runnable = study.model_copy(update={"model": file.study.model})
        # An update or a verification may be of another study than the one in the model's file.
        lines = {} if request.parent or request.check else file.lines
        for warning in study_warnings(replace(file, study=runnable, lines=lines), solver):
            logger.warning("warning: %s", warning)
        worker = Worker(DatabaseWorkerService(database, lease, study_id), [solver], slots, home)
        worker.flush_spool()  # This comes first, or recovery would repeat these finished runs.
        with database.writing() as tx:
            commands.recover(tx, study_id)
            steering.repeat_time_outs(tx, study_id, solver.timeout or math.inf)
            if file.path != DICT:
                commands.note_file(tx, study_id, file.folder / file.path.name)
        if (result := folder.result(study_id)).is_settled:
            return LocalResult.of(result, home)
        try:
            # The worker outlasts the coordinator, whose steps depend on the number of slots.
            with worker, Coordinator(database, lease, only_study=study_id):
                result = _follow(folder, study_id, worker, progress or in_notebook())
                return LocalResult.of(result, home)
        finally:
            with database.writing() as tx:
                dismiss_own(tx, study_id)


def _follow(
    folder: DataFolder, study_id: str, worker: Worker, progress: Callable[[Result], None] | None
) -> Result:
    """Start the slots, and return the result once the study has ended or paused.

    The slots are woken whenever the database changes, as a broker's messages would wake them.
    """
    shown = None
    with folder.database.notifier.listening() as listener:
        worker.run_slots()
        while True:
            result = folder.result(study_id)
            if progress and result != shown:
                progress(result)
            if result.is_settled:
                return result
            shown, next_poll = result, time.monotonic() + POLL_SECONDS
            while (left := next_poll - time.monotonic()) > 0:
                if listener.wait(left):
                    worker.wake()
