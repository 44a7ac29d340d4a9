"""Make the stored databases of the current format, by running studies with the real commands.

python -m tests.migration.regenerate REVISION
"""

import argparse
import json
import os
import re
import shutil
import socket
import sqlite3
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path

from sqlalchemy import select, update

import betaline_migrations
from betaline.data_folder import DATABASE, DataFolder
from betaline_schema.api.results import Result
from betaline_services.store.database import Database
from betaline_services.store.tables import StudyRow, WorkerRow
from tests.migration.stored import FORMATS, WEAKEST, records
from tests.support import servers
from tests.support.beam import Beam
from tests.support.cluster import Cluster
from tests.support.shell import Shell
from tests.support.waiting import PATIENCE, eventually

INCOMPLETE = f"""\
if strength < {WEAKEST}: raise betaline.Incompatible("collapse under own weight")
    return {{"margin": strength - load, "mechanism": "bending"}}"""

MISHAPS = f"""\
call = len((HERE / "calls").read_text().splitlines())
    if call == 2: print("bad element 17: φ < 0", flush=True); os._exit(139)
    if call == 5: raise betaline.NonConverged("the solver's residual grows")
    {INCOMPLETE}"""

FEWEST_CALLS = 12
"""Before the unfinished study is stopped: past its first design, and well short of its end."""

HOST, STUDIES = "worker-1", "/studies"


def beams(folder: Path) -> tuple[Beam, Beam]:
    return (
        Beam(folder / "converged", MISHAPS, name="converged", accuracy=0.2),
        Beam(folder / "unfinished", INCOMPLETE, name="unfinished", accuracy=0.1),
    )


def on_sqlite(shell: Shell, target: Path) -> None:
    converged, unfinished = beams(shell.folder)
    home = shell.folder / ".betaline"
    url = f"sqlite:///{home / DATABASE}"
    shell.run("run", converged.file)
    token = shell.run("token", "create", "--role", "engineer", BETALINE_DATABASE_URL=url).stdout

    unfinished.hold(FEWEST_CALLS)
    run = shell.start("run", unfinished.file)
    with DataFolder(home) as folder:
        hold = hold_in_mid_learning(unfinished, lambda: folder.studies()[0])
    with closing(sqlite3.connect(home / DATABASE, timeout=PATIENCE)) as connection:
        connection.execute("BEGIN IMMEDIATE")  # which keeps the report out
        kill_with_a_report_spooled(run, hold, home)

    def dump() -> str:
        with closing(sqlite3.connect(home / DATABASE)) as connection:
            return "\n".join(connection.iterdump()) + "\n"

    store(target, url, dump, token, unfinished, home)


def on_postgresql(shell: Shell, target: Path) -> None:
    converged, unfinished = beams(shell.folder)
    home = shell.folder / ".betaline"
    with servers.Postgres() as postgres, servers.Redis() as redis:
        url = postgres.new_database()
        cluster = Cluster(shell, url, redis.url)
        server = cluster.serve()
        with cluster.client() as client:
            worker = cluster.worker(converged.file)
            client.wait(client.submit(converged.file).id, timeout=PATIENCE)
            worker.terminate()
            worker.wait()

            unfinished.hold(FEWEST_CALLS)
            worker = cluster.worker(unfinished.file)
            study = client.submit(unfinished.file)
            hold = hold_in_mid_learning(unfinished, lambda: client.result(study.id))
        server.terminate()
        server.wait()
        kill_with_a_report_spooled(worker, hold, home)
        store(target, url, lambda: pg_dump(url), cluster.user["BETALINE_TOKEN"], unfinished, home)


def hold_in_mid_learning(beam: Beam, result: Callable[[], Result]) -> Path:
    """Let calls through, from the one that is held, until there is an estimate."""
    call, hold = FEWEST_CALLS, beam.hold(FEWEST_CALLS)
    while True:
        eventually(lambda call=call: len(beam.calls()) == call, f"call {call} begins")
        if result().pf is not None:
            return hold
        call += 1
        passed, hold = hold, beam.hold(call)
        passed.unlink()


def kill_with_a_report_spooled(process: subprocess.Popen, hold: Path, home: Path) -> None:
    hold.unlink()
    eventually(lambda: any(home.glob("spool/*.json")), "the report is spooled")
    process.kill()
    process.wait()


def pg_dump(url: str) -> str:
    """Plain statements, without the comments and settings that belong to one version of it."""
    program = (servers.installed_postgres() or servers.packaged_postgres()) / "pg_dump"
    dump = subprocess.check_output([program, "--inserts", "--no-owner", "--no-acl", url], text=True)
    extras = r"^(--.*|SET .*;|SELECT pg_catalog\.set_config.*|\\(un)?restrict .*)\n+"
    return re.sub(extras, "", dump, flags=re.MULTILINE).strip() + "\n"


def store(
    target: Path, url: str, dump: Callable[[], str], token: str, unfinished: Beam, home: Path
) -> None:
    with closing(Database(url)) as database, database.writing() as tx:
        tx.execute(update(WorkerRow).values(host=HOST))
        run_here = update(StudyRow).where(StudyRow.file.is_not(None))
        tx.execute(run_here.values(file=f"{STUDIES}/" + StudyRow.name + "/study.json"))
        assert all(tx.scalars(select(StudyRow.learner_state)))
    expected = records(url, datetime.now(UTC) + timedelta(hours=1))

    files = {
        "dump.sql": dump(),
        "expected.json": json.dumps(expected, indent=1) + "\n",
        "token": token.strip() + "\n",
        **{f"spool/{path.name}": path.read_text() for path in home.glob("spool/*.json")},
    }
    # As .txt, so that no formatter changes the model's fingerprint.
    for name in ("study.json", "model.py"):
        files[f"study/{name}.txt"] = (unfinished.folder / name).read_text()
    traces = [str(home.parent), str(FORMATS.parents[2]), sys.base_prefix + os.sep]
    for name, content in files.items():
        for trace in (*traces, f"'{socket.gethostname()}'"):
            assert trace not in content, f"{name} would hold {trace}"
        (target / name).parent.mkdir(parents=True, exist_ok=True)
        (target / name).write_text(content)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    only_the_head = [betaline_migrations.HEAD]  # this code can write no other format
    parser.add_argument("revision", choices=only_the_head)
    target = FORMATS / parser.parse_args().revision
    for name in [name for name in os.environ if name.startswith("BETALINE_")]:
        del os.environ[name]

    with tempfile.TemporaryDirectory() as scratch:
        made = Path(scratch) / "made"
        for backend, make in {"sqlite": on_sqlite, "postgresql": on_postgresql}.items():
            (folder := Path(scratch) / backend).mkdir()
            with Shell(folder) as shell:
                make(shell, made / backend)
        shutil.rmtree(target, ignore_errors=True)
        shutil.copytree(made, target)
    print(f"Stored format {target.name}. Now run `pytest tests/migration`.")


if __name__ == "__main__":
    main()
