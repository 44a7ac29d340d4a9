"""These commands set up, run and use a cluster: `db upgrade`, `submit`, `serve` and `worker`."""

import logging
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from betaline.cli.logs import service_log
from betaline.cli.options import DataDir, File, Json, Key, Runs, argument, example, option
from betaline.cli.terminal import answer, remark

log = logging.getLogger(__name__)

commands = typer.Typer()
db = typer.Typer(
    help="Set up the database of BETALINE_DATABASE_URL.",
    no_args_is_help=True,
    epilog=example("db upgrade"),
)
commands.add_typer(db, name="db")


@db.command(epilog=example("db upgrade"))
def upgrade() -> None:
    """Create the tables, or bring them to this version."""
    from betaline import settings
    from betaline_services.store import schema_version
    from betaline_services.store.database import Database

    with closing(Database(settings.database_url())) as database:
        changed = schema_version.upgrade(database)
    answer(f"The database {database} is {'now' if changed else 'already'} up to date.")


@commands.command(epilog=example("submit study.yaml --wait"))
def submit(
    file: File,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the study to its end.")] = False,
    runs: Runs = None,
    key: Key = None,
    as_json: Json = False,
) -> None:
    """Send a study to the server of BETALINE_URL, and print its id."""
    from betaline.cli import following
    from betaline.client import Client
    from betaline.study_warnings import submission_warnings

    with Client() as client:
        started = client.submit(file, runs=runs or (), key=key)
        for warning in submission_warnings(file):
            remark(f"warning: {warning}")
        following.on_server(client, started, wait, as_json)


@commands.command(epilog=example("serve --port 8000"))
def serve(
    host: Annotated[str, option("H", "The address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="The port; 0 takes a free one.")
    ] = 8000,
) -> None:
    """Run the API and a coordinator.

    They need BETALINE_DATABASE_URL and BETALINE_BROKER_URL.
    """
    from betaline import server, settings
    from betaline_services.store.database import Database

    with service_log(), closing(Database(settings.database_url())) as database:
        server.serve(database, settings.broker_url(), settings.lease_seconds(), host, port)


@commands.command(epilog=example("worker study.yaml --slots 8"))
def worker(
    files: Annotated[list[Path], argument("FILE...", "Study files, whose models it runs.")],
    slots: Annotated[int, option("N", "How many solver runs go at once.")] = 1,
    data_dir: DataDir = None,
) -> None:
    """Run the files' models for the cluster of BETALINE_URL."""
    from betaline import settings
    from betaline_schema.study.loader import read_study
    from betaline_worker import celery_app
    from betaline_worker.coordinator_client import CoordinatorClient
    from betaline_worker.drivers import Solver
    from betaline_worker.worker import Worker

    with service_log():
        solvers = [Solver.load(read_study(file)) for file in files]
        broker_url, home = settings.broker_url(), settings.data_dir(data_dir)
        with CoordinatorClient(settings.url(), settings.token()) as service:
            new_worker = Worker(service, solvers, settings.slots(slots), home)
            names = ", ".join(model.name for model in new_worker.models)
            log.info("worker %s offers %s", new_worker.id, names, extra={"worker": new_worker.id})
            celery_app.serve(new_worker, broker_url)
