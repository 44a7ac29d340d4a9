"""What one format of Betaline left on disk, kept as text in formats/REVISION/BACKEND.

dump.sql        a converged study, and one that was killed in mid-learning
expected.json   every record of it, as that version showed it at `read_at`
spool/          the report of the run that had just ended, not yet delivered
study/          the files of the unfinished study
token           an engineer's token of this database, and of no other
"""

import json
import shutil
import sqlite3
from contextlib import closing
from datetime import datetime
from functools import partial
from pathlib import Path

import psycopg

from betaline_schema.api.pages import every
from betaline_services import tokens
from betaline_services.store.database import Database, Transaction
from betaline_services.studies import commands, queries

FORMATS = Path(__file__).with_name("formats")

WEAKEST = 6.25
"""Below this strength the stored studies' beam has no solution."""


class Stored:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.expected = json.loads((folder / "expected.json").read_text())
        self.token = (folder / "token").read_text().strip()

    def load(self, url: str) -> None:
        """Into an empty database, with nothing of today's Betaline involved."""
        dump = (self.folder / "dump.sql").read_text()
        if url.startswith("sqlite:///"):
            with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as connection:
                connection.executescript(dump)
        else:
            with psycopg.connect(url) as connection:
                connection.execute(dump)

    def unpack(self, study: Path, data_dir: Path) -> None:
        shutil.copytree(self.folder / "spool", data_dir / "spool")
        study.mkdir()
        for path in (self.folder / "study").iterdir():
            shutil.copy(path, study / path.stem)

    def spooled(self) -> tuple[str, dict]:
        [path] = (self.folder / "spool").iterdir()
        return path.stem, json.loads(path.read_text())


class _StoppedDatabase(Database):
    """Whether a worker is listed, and as what, depends on the time."""

    moment: datetime

    def _begin(self, connection, opening):
        super()._begin(connection, opening)
        return self.moment


def records(url: str, moment: datetime) -> dict:
    """All that a user can be shown of a database, as JSON."""
    with closing(_StoppedDatabase(url)) as database:
        database.moment = moment
        with database.reading() as tx:
            assert tx.now == moment
            results = every(partial(queries.results, tx))
            return {
                "read_at": moment.isoformat(),
                "studies": {each.name: _study(tx, each.id) for each in results},
                "workers": _as_json(every(partial(queries.workers, tx))),
                "tokens": _as_json(tokens.listed(tx)),
            }


def _study(tx: Transaction, study_id: str) -> dict:
    row = commands.find(tx, study_id)
    result = queries.result(tx, row).model_dump(mode="json")
    if result["status"] == "running":
        del result["message"]  # It is worded when asked for, and so is no stored record.
    evaluations = every(partial(queries.evaluations, tx, row))
    attempts = [attempt.id for each in evaluations for attempt in each.attempts]
    return {
        "result": result,
        "evaluations": _as_json(evaluations),
        "attempts": _as_json(queries.attempt(tx, attempt) for attempt in attempts),
        "history": _as_json(every(partial(queries.history, tx, row))),
    }


def _as_json(items) -> list[dict]:
    return [item.model_dump(mode="json") for item in items]
