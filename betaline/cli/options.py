"""This module defines the arguments and options that several commands share."""

import re
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer


def option(metavar: str, text: str, *names: str) -> Any:
    """Return an option that takes a value, with `text` as its help."""
    return typer.Option(*names, metavar=metavar, help=text)


def argument(metavar: str, text: str) -> Any:
    """Return a positional argument, with `text` as its help."""
    return typer.Argument(metavar=metavar, help=text)


def example(*commands: str) -> str:
    """Return the examples that end a command's help. `\\b` keeps them from being wrapped."""
    return "\n".join(["\b", "Example:", *(f"  betaline {command}" for command in commands)])


def _complete_id(ctx: typer.Context, incomplete: str) -> list[str]:
    """Return the study ids for the shell's completion, which has no way to show an error."""
    from betaline.cli.formats.wording import SHORT_ID
    from betaline.cli.source import source

    given = ctx.params.get("data_dir")
    with suppress(Exception), source(Path(given) if given else None) as place:
        ids = [each.id for each in place.studies() if each.id.startswith(incomplete)]
        return [each if len(incomplete) > SHORT_ID else each[:SHORT_ID] for each in ids]
    return []


def _id_of(ctx: typer.Context, given: str | None) -> str | None:
    """Return the id of the study with this name. An id, or an unknown name, is passed on."""
    if given is None or ctx.resilient_parsing or re.fullmatch("[0-9a-fA-F]{32}", given):
        return given
    from betaline.cli.source import id_of

    folder = ctx.params.get("data_dir")
    return id_of(given, Path(folder) if folder else None, ctx.command.name or "")


File = Annotated[Path, argument("FILE", "A study file, YAML or JSON.")]
StudyId = Annotated[
    str,
    typer.Argument(
        metavar="ID",
        help="A study's name, its id, or the start of its id.",
        autocompletion=_complete_id,
        callback=_id_of,
    ),
]
OptionalStudyId = Annotated[
    str | None,
    typer.Argument(
        metavar="[ID]",
        help="Only this study: its name, its id, or the start of its id.",
        autocompletion=_complete_id,
        callback=_id_of,
    ),
]
Workers = Annotated[int, option("N", "How many solver runs go at once on this machine.")]
Runs = Annotated[
    Path | None, option("TABLE", "Start from the runs in a .csv or .xlsx file.", "--import")
]
Fresh = Annotated[bool, typer.Option("--fresh", help="Reuse no earlier evaluation.")]
Key = Annotated[
    str | None, option("TEXT", "On a server, repeating this key starts no second study.")
]
Csv = Annotated[bool, typer.Option("--csv", help="Print CSV.")]
Out = Annotated[Path | None, option("TABLE", "Write the table to a .csv or .xlsx file.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
DataDir = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="The data folder; by default BETALINE_DATA_DIR or .betaline.",
        is_eager=True,  # A study's name is looked up there.
    ),
]
