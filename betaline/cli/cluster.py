"""Commands that set up, run and use a cluster."""

import logging
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from betaline.cli.logs import service_log
from betaline.cli.options import DataDir, File, Json
from betaline.cli.terminal import ExitStatus, answer, answer_json, remark

log = logging.getLogger(__name__)

commands = typer.Typer()
db = typer.Typer(help="The database of BETALINE_DATABASE_URL.", no_args_is_help=True)
commands.add_typer(db, name="db")


@db.command()
def upgrade() -> None:
    """Create the tables, or bring them to this version."""
    from betaline import settings
    from betaline_services import revision
    from betaline_services.database import Database

    with closing(Database(settings.database_url())) as database:
        changed = revision.upgrade(database)
    answer(f"The database {database} is {'now' if changed else 'already'} up to date.")


@commands.command()
def submit(
    file: File,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the study to its end.")] = False,
    key: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="The same study under the same key starts only once."),
    ] = None,
    as_json: Json = False,
) -> None:
    """Send a study to the server of BETALINE_URL, and print its id."""
    from betaline.cli import progress
    from betaline.client import Client

    with Client() as client:
        result = client.submit(file, key=key)
        if wait:
            try:
                with progress.shown() as show:
                    result = client.wait(result.id, progress=show)
            except KeyboardInterrupt:
                remark(f"The study goes on. To look at it: betaline show {result.id}")
                raise typer.Exit(ExitStatus.TROUBLE) from None
            progress.conclude(result, as_json=as_json, is_local=False)
    if result.message:
        remark(result.message)
    if as_json:
        answer_json(result)
    else:
        answer(result.id)


@commands.command()
def serve(
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="0 takes a free one.")
    ] = 8000,
) -> None:
    """Run the API and a coordinator, on BETALINE_DATABASE_URL and BETALINE_BROKER_URL."""
    from betaline import server, settings
    from betaline_services.database import Database

    with service_log(), closing(Database(settings.database_url())) as database:
        server.serve(database, settings.broker_url(), settings.lease_seconds(), host, port)


@commands.command()
def worker(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Study files.")],
    slots: Annotated[int, typer.Option(metavar="N", help="Solver runs at once.")] = 1,
    data_dir: DataDir = None,
) -> None:
    """Serve the model of each study file to the cluster of BETALINE_URL."""
    from betaline import settings
    from betaline_schema.reading import read_study
    from betaline_worker import celery_app
    from betaline_worker.drivers import Solver
    from betaline_worker.http_desk import HttpDesk
    from betaline_worker.worker import Worker

    with service_log():
        solvers = [Solver.load(read_study(file)) for file in files]
        broker_url, home = settings.broker_url(), settings.data_dir(data_dir)
        with HttpDesk(settings.url(), settings.token()) as desk:
            ours = Worker(desk, solvers, settings.slots(slots), home)
            names = ", ".join(model.name for model in ours.models)
            log.info("worker %s offers %s", ours.id, names, extra={"worker": ours.id})
            celery_app.serve(ours, broker_url)
