"""This module holds `betaline.run`, which runs a study on this machine.

It uses the same coordinator and worker as a cluster, in one process and with an SQLite database.
"""

import logging
import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import filelock

from betaline import settings
from betaline.data_folder import DataFolder
from betaline.local_study import StudyRequest
from betaline.study_warnings import study_warnings
from betaline_schema.api.results import Result
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import parse_study
from betaline_schema.study.loader import StudyFile, read_study
from betaline_schema.tabular.run_tables import GivenRuns, runs_of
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
    path: str | os.PathLike[str],
    *,
    workers: int = 1,
    seed: int | None = None,
    runs: GivenRuns = (),
    fresh: bool = False,
    data_dir: str | os.PathLike[str] | None = None,
    progress: Callable[[Result], None] | None = None,
) -> Result:
    """Run a study file until the study ends or pauses, with `workers` solver runs at once.

    The same study, model files and seed carry on where they stopped, however they stopped. An
    edited study starts from the earlier evaluations that still apply, unless it is to be `fresh`.
    `runs` are evaluations made elsewhere, or the path of a CSV or .xlsx file of them.
    `progress` is called on this thread, with the result so far, whenever that changes.
    Raises `StudyError` for a bad file, and `Refused` if the study is being run elsewhere.
    """
    file = read_study(path)
    solver = Solver.load(file)
    study = file.study.for_coordinator(solver.served.fingerprint)
    if seed is not None:
        study = parse_study({**study.as_data(), "seed": seed})
    request = StudyRequest(study=study, runs=runs_of(runs, study), fresh=fresh)
    with file.locating():
        return run_to_end(request, file, solver, workers, settings.data_dir(data_dir), progress)


def run_to_end(
    request: StudyRequest,
    file: StudyFile,
    solver: Solver,
    workers: int,
    home: Path,
    progress: Callable[[Result], None] | None,
) -> Result:
    """Find or create the requested study in the data folder `home`, and run it.

    Return its result once it has ended or paused. `file` is the study file that defines the
    solver's model.
    """
    slots, lease, study = settings.slots(workers), settings.lease_seconds(), request.study
    with DataFolder(home) as folder, _study_lock(home / "locks" / request.key):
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
            commands.note_file(tx, study_id, file.folder / file.path.name)
        if (result := folder.result(study_id)).is_settled:
            return result
        try:
            # The worker outlasts the coordinator, whose steps depend on the number of slots.
            with worker, Coordinator(database, lease, only_study=study_id):
                return _follow(folder, study_id, worker, progress)
        finally:
            with database.writing() as tx:
                dismiss_own(tx, study_id)


@contextmanager
def _study_lock(path: Path) -> Iterator[None]:
    """Hold a study's lock, or raise `Conflict` if another process is running that study.

    The system frees the lock when its holder dies, so whoever gets it may recover the study.
    """
    path.parent.mkdir(exist_ok=True)
    try:
        lock = filelock.FileLock(path).acquire(blocking=False)
    except filelock.Timeout:
        raise Conflict("this study is already being run; `betaline list` shows it") from None
    with lock:
        yield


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
