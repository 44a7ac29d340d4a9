"""Commands use this module to follow a study, print its result and set the exit status."""

import signal
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NoReturn

import typer

from betaline.cli import progress
from betaline.cli.formats.summary import summary
from betaline.cli.formats.wording import import_warnings, origin, short
from betaline.cli.logs import show_warnings
from betaline.cli.terminal import ExitStatus, answer_summary, answer_text_or_json, remark
from betaline_schema.api.results import Agreement, Result, Status

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder


def locally(run: Callable[..., Result], as_json: bool) -> NoReturn:
    """Run a study on this machine by calling `run(progress=...)`, and print its result."""
    show_warnings()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    interrupted = "Stopped. Every finished evaluation is kept, and the same command carries on."
    _follow(run, interrupted, as_json, is_local=True)


def on_server(client: "Client", started: Result, wait: bool, as_json: bool) -> None:
    """Follow a study that was just started on a server, or without `wait` only print its id."""
    if wait:
        watch(client, started.id, as_json, is_local=False)
    for line in filter(None, [*origin(started), *import_warnings(started), started.message]):
        remark(line)
    answer_text_or_json(started.id, started, as_json)


def watch(place: "Client | DataFolder", study: str, as_json: bool, *, is_local: bool) -> NoReturn:
    """Follow a study that another process runs. Ctrl-C leaves the study running."""
    interrupted = f"The study goes on. To follow it again: betaline watch {short(study)}"
    _follow(partial(place.wait, study), interrupted, as_json, is_local=is_local)


def _follow(
    run: Callable[..., Result], interrupted: str, as_json: bool, *, is_local: bool
) -> NoReturn:
    """Show progress during `run`, print its result and exit. Ctrl-C prints `interrupted`."""
    try:
        with progress.shown() as show:
            result = run(progress=show)
    except KeyboardInterrupt:
        remark(interrupted)
        raise typer.Exit(ExitStatus.TROUBLE) from None
    answer_summary(summary(result, is_local=is_local), result, as_json)
    check = result.verification
    is_good = check.agreement is Agreement.AGREE if check else result.status is Status.CONVERGED
    raise typer.Exit(ExitStatus.CONVERGED if is_good else ExitStatus.NOT_CONVERGED)
