"""These commands show a study's evaluations, and look into, end or repeat one of them."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Literal

import typer

from betaline.cli.options import DataDir, Json, Out, StudyId, argument, example, option
from betaline.cli.source import is_local, source
from betaline.cli.terminal import answer, answer_json, answer_table, answer_text_or_json, remark
from betaline_schema.outcomes import Outcome

Number = Annotated[int, argument("NUMBER", "Its number in `betaline evaluations`.")]

LOG_SECONDS = 8
"""`evaluation` waits this long for the log of a run under way."""

commands = typer.Typer()


@commands.command(epilog=example("evaluations 3f2a --outcome non_converged"))
def evaluations(
    study: StudyId,
    outcome: Annotated[Outcome | None, typer.Option(help="List only this outcome.")] = None,
    state: Annotated[
        Literal["waiting", "running", "finished", "withdrawn"] | None,
        typer.Option(help="List only this state."),
    ] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """List a study's evaluations."""
    from betaline.cli.formats.listings import evaluation_table
    from betaline_schema.api.progress import EvaluationState

    with source(data_dir) as place:
        wanted = EvaluationState(state) if state else None
        found = place.evaluations(study, outcome=outcome, state=wanted)
    answer_text_or_json(evaluation_table(found), found, as_json)


@commands.command(epilog=example("evaluation 3f2a 17"))
def evaluation(
    study: StudyId,
    number: Number,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Show one evaluation, with its attempts and logs."""
    from betaline import run_files, settings
    from betaline.cli.formats.listings import evaluation_lines
    from betaline_schema.refusals import Conflict
    from betaline_worker.kept_runs import FAILED

    with source(data_dir) as place:
        found = place.evaluation(study, number)
        for each in found.attempts:
            if each.state == "running":
                with suppress(Conflict):
                    run_files.current(place, each, LOG_SECONDS)
        attempts = [place.attempt(each.id) for each in found.attempts]
    home = settings.data_dir(data_dir) / FAILED
    kept = {path.name: path for path in home.glob("*")} if is_local(data_dir) else {}
    if as_json:
        logged = [dict(each, folder=kept.get(each.id)) for each in attempts]
        answer_json(dict(found, attempts=logged))
    else:
        answer("\n".join(evaluation_lines(found, attempts, kept)))


@commands.command(epilog=example("files 3f2a 17", "files 3f2a 17 --out run-17"))
def files(
    study: StudyId,
    number: Number,
    out: Annotated[Path | None, option("DIR", "Save them in this folder.")] = None,
    attempt: Annotated[int | None, option("N", "Which attempt; by default the last.")] = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """List or save the log and the result files of a run, also while it runs."""
    from betaline import run_files
    from betaline.cli.formats.listings import file_table
    from betaline_schema.refusals import NotFound

    with source(data_dir) as place:
        attempts = place.evaluation(study, number).attempts
        if not 1 <= (position := len(attempts) if attempt is None else attempt) <= len(attempts):
            raise NotFound(f"evaluation {number} has had {len(attempts)} attempts in this study")
        found = run_files.current(place, attempts[position - 1])
        if out:
            run_files.save(place, attempts[position - 1].id, found, out)
    answer_text_or_json(file_table(found.items), found, as_json)
    remark(f"They are saved in {out}." if out else "To save them, add --out DIR.")


@commands.command(epilog=example("end 3f2a 17"))
def end(study: StudyId, number: Number, data_dir: DataDir = None, as_json: Json = False) -> None:
    """End one run. Like a time-out, that makes its point non_converged."""
    with source(data_dir) as place:
        found = place.end(study, number)
    answer_text_or_json(f"Evaluation {number} is ended, and is {found.outcome}.", found, as_json)


@commands.command(epilog=example("retry 3f2a 17"))
def retry(study: StudyId, number: Number, data_dir: DataDir = None, as_json: Json = False) -> None:
    """Run one evaluation again. A study that has ended goes on."""
    with source(data_dir) as place:
        found, result = place.retry(study, number), place.result(study)
    text = f"Evaluation {number} waits for another run."
    answer_text_or_json(text, found, as_json)
    if result.message:
        remark(f"The study is {result.status}: {result.message}")


@commands.command(epilog=example("export 3f2a --out runs.csv", "export 3f2a --out runs.xlsx"))
def export(study: StudyId, out: Out = None, data_dir: DataDir = None) -> None:
    """Write the finished evaluations as CSV or as a workbook."""
    from betaline_schema.api.progress import EvaluationState
    from betaline_schema.tabular.run_tables import rows_of

    with source(data_dir) as place:
        found = place.evaluations(study, state=EvaluationState.FINISHED)
    answer_table(rows_of(found), "evaluations", out)
