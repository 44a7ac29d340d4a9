"""This module reads and controls the studies that `betaline run` keeps on this machine.

`DataFolder` inspects and steers by the same methods as `Client`, so a command can work on either.
"""

import time
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Self

from sqlalchemy import URL

from betaline_schema.api.actions import Action
from betaline_schema.api.pages import every
from betaline_schema.api.predictions import Inquiry, Prediction
from betaline_schema.api.progress import (
    Evaluation,
    EvaluationState,
    LoggedAttempt,
    RunFiles,
    Worker,
)
from betaline_schema.api.results import Result, Resumption, Status
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import checked
from betaline_schema.study.definition import Study
from betaline_schema.tabular.run_tables import GivenInputs, inputs_of
from betaline_services.scheduling import run_files
from betaline_services.store import schema_version
from betaline_services.store.database import Database
from betaline_services.studies import commands, queries, steering

DATABASE = "betaline.db"

POLL_SECONDS = 0.5
"""`wait` reads the result at this interval, which is quick enough for someone who watches."""


class DataFolder:
    """A data folder holds studies in an SQLite database, which is upgraded when it is opened."""

    def __init__(self, path: Path, *, create: bool = True) -> None:
        """Open the folder. Without `create`, a missing one is not made, and reads as empty."""
        if create:
            path.mkdir(parents=True, exist_ok=True)
        file = str(path / DATABASE) if create or (path / DATABASE).exists() else ":memory:"
        self.database = Database(URL.create("sqlite", database=file))
        schema_version.upgrade(self.database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()

    def studies(
        self,
        *,
        status: Status | None = None,
        model: str | None = None,
        name: str | None = None,
        owner: str | None = None,
        deleted: bool = False,
    ) -> list[Result]:
        with self.database.reading() as tx:
            return every(
                partial(
                    queries.results,
                    tx,
                    status=status,
                    model=model,
                    name=name,
                    owner=owner,
                    deleted=deleted,
                )
            )

    def result(self, study: str) -> Result:
        with self.database.reading() as tx:
            return queries.result(tx, commands.find(tx, study))

    def wait(self, study: str, *, progress: Callable[[Result], None]) -> Result:
        """Return the result once the study has ended or paused, calling `progress` on changes."""
        shown = None
        while True:
            result = self.result(study)
            if result != shown:
                progress(result)
                shown = result
            if result.is_settled:
                return result
            time.sleep(POLL_SECONDS)

    def definition(self, study: str) -> Study:
        with self.database.reading() as tx:
            return commands.pinned(commands.find(tx, study))

    def evaluations(
        self, study: str, *, outcome: Outcome | None = None, state: EvaluationState | None = None
    ) -> list[Evaluation]:
        with self.database.reading() as tx:
            row = commands.find(tx, study)
            return every(partial(queries.evaluations, tx, row, outcome=outcome, state=state))

    def evaluation(self, study: str, number: int) -> Evaluation:
        with self.database.reading() as tx:
            return queries.evaluation(tx, commands.find(tx, study), number)

    def attempt(self, attempt: str) -> LoggedAttempt:
        with self.database.reading() as tx:
            return queries.attempt(tx, attempt)

    def predict(
        self, study: str, inputs: GivenInputs, *, outputs: Sequence[str] = ()
    ) -> list[Prediction]:
        from betaline_services.runtime import prediction_requests  # loads SciPy

        points = inputs_of(inputs, lambda: self.definition(study))
        inquiry = checked(Inquiry, inputs=points, outputs=outputs)
        gathered = prediction_requests.gather(self.database, study, inquiry)
        return prediction_requests.answer(gathered).items

    def report(self, study: str) -> str:
        from betaline_services.reporting import plot_requests, report  # loads Matplotlib

        return report.report(plot_requests.PlotService(self.database), study)

    def workers(self) -> list[Worker]:
        with self.database.reading() as tx:
            return every(lambda after: queries.workers(tx, after))

    def pause(self, study: str) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, steering.pause(tx, study))

    def resume(
        self, study: str, max_evaluations: int | None = None, *, timeout: float | None = None
    ) -> Result:
        checked(Resumption, timeout=timeout)
        with self.database.writing() as tx:
            return queries.result(tx, steering.resume(tx, study, max_evaluations, timeout))

    def cancel(self, study: str) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, steering.cancel(tx, study))

    def delete(self, study: str) -> None:
        with self.database.writing() as tx:
            steering.remove(tx, study)

    def restore(self, study: str) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, steering.restore(tx, study))

    def purge(self, study: str) -> None:
        with self.database.writing() as tx:
            steering.purge(tx, study)

    def end(self, study: str, number: int) -> Evaluation:
        with self.database.writing() as tx:
            return queries.evaluation(tx, steering.end_run(tx, study, number), number)

    def retry(self, study: str, number: int) -> Evaluation:
        with self.database.writing() as tx:
            return queries.evaluation(tx, steering.retry_run(tx, study, number), number)

    def actions(self, study: str | None = None) -> list[Action]:
        with self.database.reading() as tx:
            return every(partial(queries.actions, tx, study=study))

    def files(self, attempt: str, *, ask: bool = False) -> RunFiles:
        with self.database.writing() if ask else self.database.reading() as tx:
            return (run_files.request if ask else run_files.listed)(tx, attempt)

    def file(self, attempt: str, name: str) -> bytes:
        with self.database.reading() as tx:
            return run_files.content(tx, attempt, name)
