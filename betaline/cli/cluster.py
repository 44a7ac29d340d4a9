"""These commands set up, run and use a cluster: `db upgrade`, `submit`, `serve` and `worker`."""

import logging
from contextlib import closing
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from betaline.cli.logs import service_log
from betaline.cli.options import DataDir, File, Json, Key, Runs, argument, example, option
from betaline.cli.terminal import answer, remark

log = logging.getLogger(__name__)

_SUFFIXES = (".yaml", ".yml", ".json")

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


class _WorkerCommand(TyperCommand):
    """This takes the words after --published as names of models, up to an option or a file."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words, is_naming = [], False
        for word in args:
            is_naming = is_naming and not (word.startswith("-") or word.lower().endswith(_SUFFIXES))
            words.append(f"--published-name={word}" if is_naming else word)
            is_naming = is_naming or word == "--published"
        return super().parse_args(ctx, words)


@commands.command(
    cls=_WorkerCommand,
    epilog=example("worker study.yaml --slots 8", "worker --published", "worker --published wall"),
)
def worker(
    files: Annotated[
        list[Path] | None, argument("[FILE]...", "Study files, whose models it runs.")
    ] = None,
    slots: Annotated[int, option("N", "How many solver runs go at once.")] = 1,
    published: Annotated[
        bool,
        typer.Option(
            "--published",
            help="Run published models: those whose names follow, or all. Whoever may publish can "
            "then run any command here.",
        ),
    ] = False,
    published_name: Annotated[list[str] | None, typer.Option(hidden=True)] = None,
    health_file: Annotated[
        Path | None, option("FILE", "Touch this file whenever the server answers.")
    ] = None,
    data_dir: DataDir = None,
) -> None:
    """Run models for the cluster of BETALINE_URL."""
    from betaline import settings
    from betaline_schema.refusals import Invalid
    from betaline_schema.study.loader import read_study
    from betaline_worker import celery_app
    from betaline_worker.coordinator_client import CoordinatorClient
    from betaline_worker.drivers import Solver
    from betaline_worker.published import PublishedModels
    from betaline_worker.worker import Worker

    if not (files or published):
        raise Invalid("name the study files whose models this worker runs, or give --published")
    with service_log():
        solvers = [Solver.load(read_study(file)) for file in files or ()]
        broker_url, home = settings.broker_url(), settings.data_dir(data_dir)
        wanted = published_name or []
        with CoordinatorClient(settings.url(), settings.token()) as service:
            new_worker = Worker(
                service,
                solvers,
                settings.slots(slots),
                home,
                published=PublishedModels(service, wanted, home) if published else None,
                keeps_results=True,
                on_answer=health_file.touch if health_file else lambda: None,
            )
            names = [model.name for model in new_worker.models]
            names += [f"the published {x}" for x in wanted or ["models"]] if published else []
            offers, extra = ", ".join(names), {"worker": new_worker.id}
            log.info("worker %s offers %s", new_worker.id, offers, extra=extra)
            celery_app.serve(new_worker, broker_url)
