"""These commands inspect and control studies, on a server or in the local data folder."""

import sys
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from betaline.cli.options import Csv, DataDir, Json, OptionalStudyId, Out, StudyId, example, option
from betaline.cli.source import is_local, source
from betaline.cli.terminal import (
    answer,
    answer_json,
    answer_listing,
    answer_text_or_json,
    escaped,
    remark,
)

if TYPE_CHECKING:
    from betaline_schema.api.results import Result

Yes = Annotated[bool, typer.Option("--yes", "-y", help="Do not ask for confirmation.")]

commands = typer.Typer()


@commands.command("list", epilog=example("list --status running --name slope"))
def list_studies(
    status: Annotated[
        Literal["running", "paused", "converged", "budget_exhausted", "cancelled", "failed"] | None,
        option("STATUS", "Only this status, such as running.", "--status"),
    ] = None,
    model: Annotated[str | None, option("NAME", "Only studies of this model.")] = None,
    name: Annotated[str | None, option("TEXT", "Only names with this text.")] = None,
    owner: Annotated[str | None, option("USER", "Only this user's studies.")] = None,
    deleted: Annotated[bool, typer.Option("--deleted", help="Only deleted studies.")] = False,
    data_dir: DataDir = None,
    as_csv: Csv = False,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """List the studies, newest first."""
    from betaline.cli.formats.listings import study_rows, study_table
    from betaline_schema.api.results import Status

    with source(data_dir) as place:
        results = place.studies(
            status=Status(status) if status else None,
            model=model,
            name=name,
            owner=owner,
            deleted=deleted,
        )
    answer_listing(results, study_table, study_rows, "studies", out, as_csv=as_csv, as_json=as_json)


@commands.command(epilog=example("show 3f2a"))
def show(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Show a study's result so far."""
    from betaline.cli.formats.summary import summary

    with source(data_dir) as place:
        result = place.result(study)
    answer_text_or_json(summary(result, is_local=is_local(data_dir)), result, as_json)


@commands.command(epilog=example("watch 3f2a"))
def watch(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Follow a study until it ends or pauses."""
    from betaline.cli import following

    with source(data_dir) as place:
        following.watch(place, study, as_json, is_local=is_local(data_dir))


@commands.command(epilog=example("definition 3f2a > edited.yaml"))
def definition(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Print a study as a study file; its model is only a name."""
    import yaml

    with source(data_dir) as place:
        found = place.definition(study)
    # A file that named the default reading of doubtful runs would settle it unnoticed.
    data = found.model_dump(mode="json", exclude_none=True) if as_json else found.as_data()
    if as_json:
        answer_json(data)
    else:
        given = {key: value for key, value in data.items() if value not in ([], {})}
        answer(yaml.safe_dump(given, sort_keys=False, default_flow_style=None).rstrip())


@commands.command(epilog=example("workers"))
def workers(data_dir: DataDir = None, as_json: Json = False) -> None:
    """List the workers seen in the last day."""
    from betaline.cli.formats.listings import worker_table

    with source(data_dir) as place:
        found = place.workers()
    answer_text_or_json(worker_table(found), found, as_json)


@commands.command(epilog=example("pause 3f2a"))
def pause(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Let the running evaluations finish, and start no other."""
    with source(data_dir) as place:
        _confirm(place.pause(study), as_json)


@commands.command(epilog=example("resume 3f2a --max-evaluations 800"))
def resume(
    study: StudyId,
    max_evaluations: Annotated[int | None, option("N", "A higher limit on evaluations.")] = None,
    timeout: Annotated[
        float | None, option("SECONDS", "A higher time limit; timed-out runs are repeated.")
    ] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Carry on after a pause or a failure, or with a higher budget or time limit."""
    with source(data_dir) as place:
        _confirm(place.resume(study, max_evaluations, timeout=timeout), as_json)


@commands.command(epilog=example("cancel 3f2a"))
def cancel(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Stop a study for good, and end its running solvers."""
    with source(data_dir) as place:
        _confirm(place.cancel(study), as_json)


@commands.command(epilog=example("delete 3f2a --yes"))
def delete(
    study: StudyId,
    yes: Yes = False,
    data_dir: DataDir = None,
) -> None:
    """Delete a study. It can be restored until it is purged.

    Studies that were derived from it keep the evaluations that they have reused.
    """
    from betaline.cli.formats.wording import outcomes, short

    with source(data_dir) as place:
        result = place.result(study)
        what = f"{result.name} ({short(result.id)}), with {outcomes(result.evaluations)}"
        _ask("delete", what, yes)
        place.delete(result.id)
    answer(f"Deleted {what}.")
    remark(f"`betaline restore {short(result.id)}` brings it back.")


@commands.command(epilog=example("restore 3f2a"))
def restore(study: StudyId, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Bring back a deleted study, which `betaline list --deleted` shows."""
    with source(data_dir) as place:
        _confirm(place.restore(study), as_json)


@commands.command(epilog=example("purge 3f2a --yes"))
def purge(study: StudyId, yes: Yes = False, data_dir: DataDir = None) -> None:
    """Remove a deleted study for good. On a server, this needs an admin."""
    with source(data_dir) as place:
        _ask("purge", f"the deleted study {study} for good", yes)
        place.purge(study)
    answer(f"Purged {study}.")


@commands.command(epilog=example("actions", "actions 3f2a"))
def actions(
    study: OptionalStudyId = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """List who did what, and when."""
    from betaline.cli.formats.listings import action_table

    with source(data_dir) as place:
        found = place.actions(study)
    answer_text_or_json(action_table(found), found, as_json)


def _ask(verb: str, what: str, yes: bool) -> None:
    from betaline_schema.refusals import Invalid

    if not yes and not sys.stdin.isatty():
        raise Invalid(f"add --yes to {verb} {what}")
    if not yes:
        typer.confirm(escaped(f"{verb.title()} {what}?"), abort=True, err=True)


def _confirm(result: "Result", as_json: bool) -> None:
    from betaline.cli.formats.wording import short

    text = f"{result.name} ({short(result.id)}): {result.message or result.status}"
    answer_text_or_json(text, result, as_json)
