"""Commands that work on a study file, on this machine."""

import signal
from pathlib import Path
from typing import Annotated

import typer

from betaline.cli.logs import tell_of_trouble
from betaline.cli.options import DataDir, File, Json
from betaline.cli.terminal import ExitStatus, answer, answer_json, complain, remark

LOG_LINES = 20
"""Of a failed check: a traceback, or a solver's closing messages."""

commands = typer.Typer()


@commands.command()
def init(
    example: Annotated[str, typer.Argument(metavar="EXAMPLE", help="Such as: slope.")],
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help="By default, the example's name.")
    ] = None,
) -> None:
    """Copy a shipped example to start from."""
    from betaline import examples

    file = str(examples.copy(example, folder or Path(example)))
    argument = f'"{file}"' if " " in file else file
    answer(f"Copied {example}. To run it: betaline run {argument}")


@commands.command()
def check(
    file: File,
    keep: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Run in this new folder, and leave it.")
    ] = None,
    as_json: Json = False,
) -> None:
    """Validate a study file, then evaluate its model once, at the mean values."""
    from betaline.cli.wording import trial_lines
    from betaline.trial import try_at_mean
    from betaline_schema.outcomes import Outcome

    trial = try_at_mean(file, keep)
    report, say = trial.report, remark if as_json else answer
    if as_json:
        answer_json(trial)
    say("\n".join([f"{file} is valid.", *trial_lines(trial)]))
    for warning in trial.warnings:
        remark(f"warning: {warning}")
    if report is None:
        say("Its model is only a name, so nothing was evaluated.")
    elif report.outcome is not Outcome.OK:
        if tail := report.log.splitlines()[-LOG_LINES:]:
            remark("\n".join(["The solver's log ends:", *(f"  {line}" for line in tail)]))
        if trial.command and not keep:
            remark("To look at its files, add --keep DIR.")
        complain(f"{report.outcome or report.fault} at the mean values: {report.reason}")
        raise typer.Exit(ExitStatus.NOT_CONVERGED if report.outcome else ExitStatus.TROUBLE)


@commands.command()
def run(
    file: File,
    workers: Annotated[int, typer.Option(metavar="N", help="Solver runs at once.")] = 1,
    seed: Annotated[int | None, typer.Option(metavar="S", help="In place of the file's.")] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Run a study on this machine. After a stop of any kind, the same command carries on."""
    tell_of_trouble()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        from betaline import one_machine
        from betaline.cli import progress

        with progress.shown() as show:
            result = one_machine.run(
                file, workers=workers, seed=seed, data_dir=data_dir, progress=show
            )
    except KeyboardInterrupt:
        remark("Stopped. Every finished evaluation is kept, and the same command carries on.")
        raise typer.Exit(ExitStatus.TROUBLE) from None
    progress.conclude(result, as_json=as_json, is_local=True)
