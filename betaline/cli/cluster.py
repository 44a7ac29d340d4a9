"""Commands that set up, run and use a cluster."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from betaline.cli.options import DataDir, File, Json
from betaline.cli.terminal import ExitStatus, answer, answer_json, remark, start_logging
from betaline_schema.roles import Role

commands = typer.Typer()
db = typer.Typer(help="The database of BETALINE_DATABASE_URL.", no_args_is_help=True)
token = typer.Typer(help="Tokens for the API.", no_args_is_help=True)
commands.add_typer(db, name="db")
commands.add_typer(token, name="token")


@db.command()
def upgrade() -> None:
    """Create the tables, or bring them to this version."""
    from betaline import settings
    from betaline_services import revision
    from betaline_services.database import Database

    with closing(Database(settings.database_url())) as database:
        changed = revision.upgrade(database)
    answer(f"The database {database} is {'now' if changed else 'already'} up to date.")


@token.command()
def create(
    role: Annotated[Role, typer.Option(help="What it allows.")],
    name: Annotated[str, typer.Option(help="Whose it is.")] = "",
) -> None:
    """Print a new token, which cannot be shown again."""
    from betaline import settings
    from betaline_services import revision, tokens
    from betaline_services.database import Database

    with closing(Database(settings.database_url())) as database:
        revision.require_current(database)
        with database.writing() as tx:
            secret = tokens.create(tx, role, name)
    answer(secret)


@commands.command()
def submit(
    file: File,
    wait: Annotated[bool, typer.Option("--wait", help="Follow the study to its end.")] = False,
    as_json: Json = False,
) -> None:
    """Send a study to the server of BETALINE_URL, and print its id."""
    from betaline.cli import progress
    from betaline.client import Client

    with Client() as client:
        result = client.submit(file)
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
    port: Annotated[int, typer.Option(metavar="P", min=0, max=65535)] = 8000,
) -> None:
    """Run the API and a coordinator, on BETALINE_DATABASE_URL and BETALINE_BROKER_URL."""
    from betaline import server, settings
    from betaline_services.database import Database

    start_logging(service=True)
    with closing(Database(settings.database_url())) as database:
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

    start_logging(service=True)
    solvers = [Solver.load(read_study(file)) for file in files]
    broker_url, home = settings.broker_url(), settings.data_dir(data_dir)
    with HttpDesk(settings.url(), settings.token()) as desk:
        ours = Worker(desk, solvers, settings.slots(slots), home)
        remark(f"Worker {ours.id} offers {', '.join(model.name for model in ours.models)}")
        celery_app.serve(ours, broker_url)
