"""Commands that inspect and steer studies: on the server of BETALINE_URL, or else locally."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from betaline.cli.options import DataDir, Json, StudyId
from betaline.cli.terminal import answer, answer_json

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder
    from betaline_schema.results import Result

commands = typer.Typer()


@commands.command("list")
def list_studies(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the studies, newest first."""
    from betaline.cli.wording import study_table

    with _source(data_dir) as source:
        results = source.studies()
    if as_json:
        answer_json(results)
    else:
        answer(study_table(results))


@commands.command()
def show(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Show a study's result so far."""
    from betaline.cli.wording import summary

    with _source(data_dir) as source:
        result = source.result(study)
    if as_json:
        answer_json(result)
    else:
        answer(summary(result, is_local=_is_local(data_dir)))


@commands.command()
def evaluations(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """List a study's evaluations."""
    from betaline.cli.wording import evaluation_table

    with _source(data_dir) as source:
        found = source.evaluations(study)
    if as_json:
        answer_json(found)
    else:
        answer(evaluation_table(found))


@commands.command()
def workers(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the workers seen in the last day."""
    from betaline.cli.wording import worker_table

    with _source(data_dir) as source:
        found = source.workers()
    if as_json:
        answer_json(found)
    else:
        answer(worker_table(found))


@commands.command()
def pause(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Let the running evaluations finish, and start no other."""
    with _source(data_dir) as source:
        _confirm(source.pause(study), as_json)


@commands.command()
def resume(
    study: StudyId,
    max_evaluations: Annotated[
        int | None, typer.Option(metavar="N", help="A higher budget.")
    ] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Carry on after a pause or a failure, or with a higher budget."""
    with _source(data_dir) as source:
        _confirm(source.resume(study, max_evaluations), as_json)


@commands.command()
def cancel(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Stop a study for good, and end its running solvers."""
    with _source(data_dir) as source:
        _confirm(source.cancel(study), as_json)


def _is_local(data_dir: Path | None) -> bool:
    from betaline import settings

    return data_dir is not None or not settings.has_server()


def _source(data_dir: Path | None) -> "Client | DataFolder":
    if _is_local(data_dir):
        from betaline import settings
        from betaline.data_folder import DataFolder

        return DataFolder(settings.data_dir(data_dir), create=False)
    from betaline.client import Client

    return Client()


def _confirm(result: "Result", as_json: bool) -> None:
    from betaline.cli.wording import short

    if as_json:
        answer_json(result)
    else:
        answer(f"{result.name} ({short(result.id)}): {result.message or result.status}")
