"""This package is the `betaline` command, and this module puts its subcommands together.

Each subcommand imports what it needs only when it runs, so that `--help` is quick.
"""

import io
import sys
from typing import Annotated

import typer

from betaline.cli import (
    by_hand,
    cluster,
    evaluations,
    follow_ups,
    local,
    models,
    reports,
    studies,
    tokens,
)
from betaline.cli.options import example
from betaline.cli.terminal import message_of, print_error, status_of
from betaline.cli.windows import expanded, write_utf8

app = typer.Typer(
    name="betaline",
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for module in (local, by_hand, follow_ups, studies, evaluations, reports, cluster):
    app.add_typer(module.commands)
app.add_typer(models.commands, name="model")
app.add_typer(tokens.commands, name="token")


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"betaline {version('betaline')}")
        raise typer.Exit


@app.callback(epilog=example("init slope", "run slope/study.yaml"))
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version.")
    ] = False,
) -> None:
    """Estimate failure probabilities of slow, noisy and incomplete finite-element models."""


def main() -> None:
    """Run the command line. An expected error becomes a message and an exit status."""
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        write_utf8()
        arguments = expanded(arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a variable named φ, in a one-byte encoding
    try:
        app(arguments, prog_name="betaline")
    except Exception as error:
        status = status_of(error)
        if status is None:
            raise
        print_error(message_of(error))
        sys.exit(status)
