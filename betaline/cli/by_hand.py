"""These commands let a person be a study's worker: `ask` writes a sheet, and `tell` reads it."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from betaline.cli.options import DataDir, File, Json, Out, argument, example
from betaline.cli.terminal import answer, answer_summary, answer_table, remark, word

if TYPE_CHECKING:
    from betaline.by_hand.session import Session
    from betaline_schema.api.results import Result

commands = typer.Typer()


@commands.command(epilog=example("ask study.yaml --count 4 --out runs.xlsx"))
def ask(
    file: File,
    count: Annotated[
        int, typer.Option(metavar="N", min=1, max=1000, help="How many runs to make next.")
    ] = 4,
    out: Out = None,
    with_earlier: Annotated[
        bool, typer.Option("--all", help="Add the runs that were told, to correct one.")
    ] = False,
    data_dir: DataDir = None,
) -> None:
    """Write the next runs of a manual model, to be made by hand.

    Runs that are still open come first. Type their results into the table, and give it to
    `betaline tell`. Once the study has ended, this prints its result and writes nothing.
    """
    from betaline_schema.tabular.run_sheets import sheet_of

    with _opened(file, data_dir) as study:
        if out and out.exists():
            _require_told(study, file, out)
        numbers = {each.number for each in study.open_evaluations(count)[:count]}
        evaluations = study.folder.evaluations(study.id)
        rows = [x for x in evaluations if x.number in numbers or (with_earlier and x.outcome)]
        if rows:
            answer_table(sheet_of(study.definition, study.id, rows), "runs", out)
        if numbers:
            remark(
                'Type in each result, or "collapsed" or "diverged", and change any input that you '
                f"ran otherwise. Then: betaline tell {word(file)} {word(out or 'TABLE')}"
            )
        else:
            remark("The study asks for no more runs.")
            (answer if out else remark)(_summary(study.result(), file, out or "TABLE"))


@commands.command(epilog=example("tell study.yaml runs.xlsx"))
def tell(
    file: File,
    table: Annotated[Path, argument("TABLE", "The table from `betaline ask`, filled in.")],
    revert: Annotated[
        bool, typer.Option("--revert", help="Take a result even if it has been corrected since.")
    ] = False,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Record the runs that were made by hand, and show the result so far.

    Rows without a result stay open. A row that was told before replaces the earlier one, so a slip
    is corrected by telling it again.
    """
    from betaline_schema.tabular.run_sheets import read_sheet
    from betaline_services.studies.telling import Change

    with _opened(file, data_dir) as study:
        receipt = study.record(
            read_sheet(table, study.definition), is_typed=True, may_revert=revert
        )
        still_open, result = study.open_evaluations(0), study.result()
    counts = [f"{receipt.changes[each]} {each}" for each in Change if receipt.changes[each]]
    counts += [f"{len(still_open)} still open"] if still_open else []
    for line in [*receipt.corrections, f"Runs: {', '.join(counts) or 'none has a result'}."]:
        remark(line)
    answer_summary(_summary(result, file, table), result, as_json)


def _summary(result: "Result", file: Path, table: Path | str) -> str:
    """Return the result so far, with `betaline ask` as the way to go on."""
    from betaline.cli.formats.summary import summary
    from betaline_schema.api.results import Status

    command = f"betaline ask {word(file)} --out {word(table)}"
    if result.status is not Status.RUNNING:
        return summary(result, is_local=True, command=f"`{command}`")
    message = "It needs more runs, and until then its figures can be far off."
    text = summary(result.model_copy(update={"message": message}), is_local=True)
    return f"{text}\nFor the next runs: {command}"


def _opened(file: Path, data_dir: Path | None) -> "Session":
    from betaline import settings
    from betaline.by_hand.session import manual_session
    from betaline.cli.logs import show_warnings
    from betaline_schema.errors import StudyError
    from betaline_schema.models.manual import ManualModel
    from betaline_schema.study.loader import read_study

    show_warnings()
    read = read_study(file)
    if not isinstance(read.study.model, ManualModel):
        with read.locating():
            raise StudyError.at(
                ("model",), "to make its runs by hand, write model: {name: wall, type: manual}"
            )
    return manual_session(file, settings.data_dir(data_dir))


def _require_told(study: "Session", file: Path, table: Path) -> None:
    """Refuse to overwrite a file that may hold results which have not been told."""
    from betaline_schema.errors import StudyError
    from betaline_schema.refusals import Invalid
    from betaline_schema.tabular.run_sheets import read_sheet
    from betaline_services.studies.telling import is_known

    try:
        runs = read_sheet(table, study.definition) if table.stat().st_size else []
    except StudyError as error:
        raise Invalid(f"{error}\n{table} would be overwritten; mend it, or name another") from None
    with study.folder.database.reading() as tx:
        if not all(is_known(tx, study.id, run) for run in runs):
            raise Invalid(
                f"{table} holds results that the study has not been told; first give the command "
                f"`betaline tell {word(file)} {word(table)}`, or name another file"
            )
