"""This module holds `betaline.update` and `betaline.verify`, for studies in a data folder.

Each makes a new study from an old one and runs it on this machine. `Client` has methods of the same
names for a cluster.
"""

import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from betaline import settings
from betaline.by_hand.function import Function, FunctionModel, run_function
from betaline.data_folder import DataFolder
from betaline.given_study import GivenStudy, study_file
from betaline.local_run import run_to_end
from betaline.local_study import StudyRequest
from betaline.notebook.result import LocalResult
from betaline_schema.api.results import Result
from betaline_schema.api.updates import Sample, Update
from betaline_schema.models import ModelName
from betaline_schema.refusals import Invalid, checked
from betaline_schema.study.loader import StudyFile, read_study
from betaline_schema.tabular.run_tables import GivenRuns, runs_of
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands, verification
from betaline_worker.drivers import Solver

OptionalPath = str | os.PathLike[str] | None


def update(
    study: str,
    file: GivenStudy | None = None,
    *,
    set: Mapping[str, Any] | None = None,
    threshold: float | None = None,
    observe: Sequence[Mapping[str, Any]] = (),
    runs: GivenRuns = (),
    fresh: bool = False,
    model: Function | None = None,
    model_file: OptionalPath = None,
    workers: int = 1,
    data_dir: OptionalPath = None,
    progress: Callable[[Result], None] | None = None,
) -> LocalResult:
    """Derive a study from one that `run` has made, and run what it still needs.

    `file` replaces the old definition; then `set`, `threshold` and `observe` apply. The model is
    that of `model_file`, else of `file`, else of the file from which the old study was run. If
    that was run with a function, give the same one as `model`.
    """
    changes = checked(Update, set=set or {}, threshold=threshold, observe=observe)
    home = settings.data_dir(data_dir)
    with DataFolder(home, create=False) as folder, folder.database.reading() as tx:
        parent = commands.find(tx, study)
        old = commands.definition(parent)
    defaults = {"name": old.name, "model": parent.model} if model else None
    edited = study_file(file, defaults) if file else None
    if model:
        function = _function_of(parent, model)
        base = (edited.study if edited else old).model_copy(update={"model": old.model})
        new = changes.applied_to(base)
        request = StudyRequest(study=new, parent=parent.id, runs=runs_of(runs, new), fresh=fresh)
        return run_function(request, function, workers, home, progress)
    if edited and not model_file and not isinstance(edited.study.model, ModelName):
        source, solver = edited, Solver.load(edited)
    else:
        source, solver = _model_of(parent, model_file)
    base = edited.study if edited else old
    if base.model.name != solver.served.name:
        raise Invalid(f'{file} names the model "{base.model.name}", not "{solver.served.name}"')
    new = changes.applied_to(base.for_coordinator(solver.served.fingerprint))
    request = StudyRequest(study=new, parent=parent.id, runs=runs_of(runs, new), fresh=fresh)
    with edited.locating() if edited else nullcontext():
        return run_to_end(request, source, solver, workers, home, progress)


def verify(
    study: str,
    evaluations: int,
    *,
    limit_state: str | None = None,
    model: Function | None = None,
    model_file: OptionalPath = None,
    workers: int = 1,
    data_dir: OptionalPath = None,
    progress: Callable[[Result], None] | None = None,
) -> LocalResult:
    """Check a finished study with this many new runs of its model. See `Result.verification`.

    Of several limit states it checks `limit_state`, or else the governing one. If the study was run
    with a function, give the same one as `model`.
    """
    sample = checked(Sample, evaluations=evaluations, limit_state=limit_state)
    home = settings.data_dir(data_dir)
    with DataFolder(home, create=False) as folder:
        check = verification.plan(folder.database, study, sample)
        with folder.database.reading() as tx:
            parent = commands.find(tx, study)
    request = StudyRequest(study=check.study, check=check)
    if model:
        return run_function(request, _function_of(parent, model), workers, home, progress)
    source, solver = _model_of(parent, model_file)
    return run_to_end(request, source, solver, workers, home, progress)


def _function_of(study: StudyRow, given: Function) -> FunctionModel:
    function = FunctionModel(given, study.model)
    if function.fingerprint != study.fingerprint:
        raise Invalid(
            "the code or the data of this function is not that which the study ran; "
            "study it with `betaline.run`"
        )
    return function


def _model_of(study: StudyRow, given: OptionalPath) -> tuple[StudyFile, Solver]:
    """Load the model that the study ran, from the file `given` or else from the study's own.

    Raises `Invalid` if the file is gone, or if its model has another fingerprint.
    """
    remedy = "name a study file that has its model with --model-file"
    path = given or study.file
    if path is None or not (given or Path(path).is_file()):
        problem = f"is not at {path}" if path else "is not known"
        in_python = "" if path else ", or in Python give its function as model"
        raise Invalid(f"the study's file {problem}; {remedy}{in_python}")
    file = read_study(path)
    solver = Solver.load(file)
    if solver.served.fingerprint != study.fingerprint:
        raise Invalid(
            f"the model in {path} is not the one that the study ran; {remedy}, "
            "or study the new model with `betaline run`"
        )
    return file, solver
