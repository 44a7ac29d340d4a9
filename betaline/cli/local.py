"""These commands work with study files on this machine.

They are `init`, `check`, `doctor`, `run` and `schema`.
"""

from functools import partial
from pathlib import Path
from typing import Annotated

import typer

import betaline
from betaline.cli.options import (
    DataDir,
    File,
    Fresh,
    Json,
    Runs,
    Workers,
    argument,
    example,
    option,
)
from betaline.cli.terminal import (
    ExitStatus,
    answer,
    answer_json,
    columns,
    print_error,
    remark,
    word,
)

LOG_LINES = 20
"""A failed check shows this many lines of the log: a traceback, or a solver's closing messages."""

Keep = Annotated[Path | None, option("DIR", "Run in this new folder, and keep it.")]

commands = typer.Typer()


@commands.command(epilog=example("init slope my-slope"))
def init(
    example: Annotated[
        str | None, argument("EXAMPLE", "An example's name. Without one, they are listed.")
    ] = None,
    folder: Annotated[
        Path | None, argument("DIR", "The new folder; by default, the example's name.")
    ] = None,
) -> None:
    """Copy a shipped example to start from, or list them."""
    from betaline import examples

    if example is None:
        answer("\n".join(columns(examples.titles().items())))
        remark("To copy one: betaline init NAME")
        return
    file = examples.copy(example, folder or Path(example))
    answer(f"Copied {example}. To run it: betaline run {word(file)}")


@commands.command(epilog=example("check study.yaml"))
def check(
    file: File,
    keep: Keep = None,
    as_json: Json = False,
) -> None:
    """Validate a study file, show its inputs, and try its model.

    The model is evaluated once, at the mean values. Likely slips, such as a cov typed as an sd, get
    a warning.
    """
    from betaline.check import try_at_mean
    from betaline.cli.formats.input_table import input_table, requirement_table
    from betaline.cli.formats.wording import check_lines
    from betaline_schema.outcomes import Outcome

    checked = try_at_mean(file, keep)
    report, say = checked.report, remark if as_json else answer
    if as_json:
        answer_json(checked)
    lines = [f"{file} is valid.", *check_lines(checked), "", *input_table(checked.variables)]
    say("\n".join([*lines, *requirement_table(checked.requirements, checked.design)]))
    for warning in checked.warnings:
        remark(f"warning: {warning}")
    if report is None:
        say("Its model is only a name or is run by hand, so nothing was evaluated.")
    elif report.outcome is not Outcome.OK:
        _show_end_of(report.log)
        if checked.command and not keep:
            remark("To look at its files, add --keep DIR.")
        remark("To see which step fails, use betaline doctor.")
        print_error(f"{report.outcome or report.fault} at the mean values: {report.reason}")
        raise typer.Exit(ExitStatus.NOT_CONVERGED if report.outcome else ExitStatus.TROUBLE)


@commands.command(epilog=example("doctor study.yaml", "doctor study.yaml --keep C:/bl1"))
def doctor(
    file: File,
    keep: Keep = None,
    out: Annotated[Path, option("FILE", "Write the transcript here.")] = Path(
        "betaline-doctor.txt"
    ),
) -> None:
    """Try a model one step at a time, and say which step fails.

    The model is evaluated once, at the mean values. A transcript without passwords and tokens is
    written, for a bug report.
    """
    from betaline.doctor import examine
    from betaline_schema.outcomes import Outcome

    diagnosis = examine(file, out, answer, keep)
    if not diagnosis.failure:
        answer(f"Every step succeeded. The transcript is in {out}.")
        return
    _show_end_of(diagnosis.log)
    failure, _, rest = diagnosis.failure.partition("\n")
    print_error(failure)
    remark(f"{rest}\nThe transcript is in {out}. Read it before you attach it to a bug report.")
    if diagnosis.is_bad_input:
        raise typer.Exit(ExitStatus.BAD_INPUT)
    is_outcome = isinstance(diagnosis.ending, Outcome)
    raise typer.Exit(ExitStatus.NOT_CONVERGED if is_outcome else ExitStatus.TROUBLE)


def _show_end_of(log: str) -> None:
    if tail := log.splitlines()[-LOG_LINES:]:
        remark("\n".join(["The solver's log ends:", *(f"  {line}" for line in tail)]))


@commands.command(epilog=example("run study.yaml --workers 4", "run study.yaml --import runs.csv"))
def run(
    file: File,
    workers: Workers = 1,
    seed: Annotated[int | None, option("S", "A random seed, in place of the file's.")] = None,
    runs: Runs = None,
    fresh: Fresh = False,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Run a study on this machine.

    After a stop of any kind, the same command carries on. After an edit of the file, it starts
    from the earlier evaluations that still apply.
    """
    from betaline.cli import following

    start = partial(
        betaline.run,
        file,
        workers=workers,
        seed=seed,
        runs=runs or (),
        fresh=fresh,
        data_dir=data_dir,
    )
    following.locally(start, as_json)


@commands.command(epilog=example("schema > study.schema.json"))
def schema() -> None:
    """Print the study file's JSON Schema, for editors."""
    from betaline_schema.study.json_schema import for_editors

    answer_json(for_editors())
