"""Commands use this module to follow a study, print its result and set the exit status."""

import signal
from collections.abc import Callable
from typing import TYPE_CHECKING, NoReturn

import typer

from betaline.cli import progress
from betaline.cli.logs import show_warnings
from betaline.cli.summary import summary
from betaline.cli.terminal import ExitStatus, answer, answer_json, answer_text_or_json, remark
from betaline.cli.wording import origin, short
from betaline_schema.api.results import Agreement, Result, Status

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder


def locally(run: Callable[..., Result], as_json: bool) -> NoReturn:
    """Run a study on this machine by calling `run(progress=...)`, and print its result."""
    show_warnings()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with progress.shown() as show:
            result = run(progress=show)
    except KeyboardInterrupt:
        remark("Stopped. Every finished evaluation is kept, and the same command carries on.")
        raise typer.Exit(ExitStatus.TROUBLE) from None
    _print_and_exit(result, as_json, is_local=True)


def on_server(client: "Client", started: Result, wait: bool, as_json: bool) -> None:
    """Follow a study that was just started on a server, or without `wait` only print its id."""
    if wait:
        watch(client, started.id, as_json, is_local=False)
    for line in filter(None, [*origin(started), started.message]):
        remark(line)
    answer_text_or_json(started.id, started, as_json)


def watch(place: "Client | DataFolder", study: str, as_json: bool, *, is_local: bool) -> NoReturn:
    """Follow a study that another process runs. Ctrl-C leaves the study running."""
    try:
        with progress.shown() as show:
            result = place.wait(study, progress=show)
    except KeyboardInterrupt:
        remark(f"The study goes on. To follow it again: betaline watch {short(study)}")
        raise typer.Exit(ExitStatus.TROUBLE) from None
    _print_and_exit(result, as_json, is_local=is_local)


def _print_and_exit(result: Result, as_json: bool, *, is_local: bool) -> NoReturn:
    text = summary(result, is_local=is_local)
    if as_json:
        remark(text)
        answer_json(result)
    else:
        answer(text)
    check = result.verification
    is_good = check.agreement is Agreement.AGREE if check else result.status is Status.CONVERGED
    raise typer.Exit(ExitStatus.CONVERGED if is_good else ExitStatus.NOT_CONVERGED)
