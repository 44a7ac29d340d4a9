"""The studies that `betaline run` keeps on this machine, with the methods of `Client`."""

from pathlib import Path
from typing import Self

from sqlalchemy import URL

from betaline_schema.pages import every
from betaline_schema.progress import Evaluation, Worker
from betaline_schema.results import Result
from betaline_services import queries, revision, studies
from betaline_services.database import Database

DATABASE = "betaline.db"


class DataFolder:
    """Opening one brings it to this version's revision."""

    def __init__(self, path: Path, *, create: bool = True) -> None:
        """Without `create`, a folder that is not there is left so, and holds no studies."""
        if create:
            path.mkdir(parents=True, exist_ok=True)
        file = str(path / DATABASE) if create or (path / DATABASE).exists() else ":memory:"
        self.database = Database(URL.create("sqlite", database=file))
        revision.upgrade(self.database)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.database.close()

    def studies(self) -> list[Result]:
        with self.database.reading() as tx:
            return every(lambda after: queries.results(tx, after))

    def result(self, study: str) -> Result:
        with self.database.reading() as tx:
            return queries.result(tx, studies.find(tx, study))

    def evaluations(self, study: str) -> list[Evaluation]:
        with self.database.reading() as tx:
            row = studies.find(tx, study)
            return every(lambda after: queries.evaluations(tx, row, after))

    def workers(self) -> list[Worker]:
        with self.database.reading() as tx:
            return every(lambda after: queries.workers(tx, after))

    def pause(self, study: str) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, studies.pause(tx, study))

    def resume(self, study: str, max_evaluations: int | None = None) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, studies.resume(tx, study, max_evaluations))

    def cancel(self, study: str) -> Result:
        with self.database.writing() as tx:
            return queries.result(tx, studies.cancel(tx, study))
