"""These commands show a study's evaluations: `evaluations`, `evaluation` and `export`."""

from typing import Annotated, Literal

import typer

from betaline.cli.options import DataDir, Json, Out, StudyId, argument, example
from betaline.cli.source import is_local, source
from betaline.cli.terminal import answer, answer_json, answer_table, answer_text_or_json
from betaline_schema.outcomes import Outcome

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
    from betaline.cli.listings import evaluation_table
    from betaline_schema.api.progress import EvaluationState

    with source(data_dir) as place:
        wanted = EvaluationState(state) if state else None
        found = place.evaluations(study, outcome=outcome, state=wanted)
    answer_text_or_json(evaluation_table(found), found, as_json)


@commands.command(epilog=example("evaluation 3f2a 17"))
def evaluation(
    study: StudyId,
    number: Annotated[int, argument("NUMBER", "Its number in `betaline evaluations`.")],
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Show one evaluation, with its attempts and logs."""
    from betaline import settings
    from betaline.cli.listings import evaluation_lines
    from betaline_worker.failed_runs import FAILED

    with source(data_dir) as place:
        found = place.evaluation(study, number)
        attempts = [place.attempt(each.id) for each in found.attempts]
    home = settings.data_dir(data_dir) / FAILED
    kept = {path.name: path for path in home.glob("*")} if is_local(data_dir) else {}
    if as_json:
        logged = [dict(each, folder=kept.get(each.id)) for each in attempts]
        answer_json(dict(found, attempts=logged))
    else:
        answer("\n".join(evaluation_lines(found, attempts, kept)))


@commands.command(epilog=example("export 3f2a --out runs.csv", "export 3f2a --out runs.xlsx"))
def export(study: StudyId, out: Out = None, data_dir: DataDir = None) -> None:
    """Write the finished evaluations as CSV or as a workbook."""
    from betaline_schema.api.progress import EvaluationState
    from betaline_schema.tabular.run_tables import rows_of

    with source(data_dir) as place:
        found = place.evaluations(study, state=EvaluationState.FINISHED)
    answer_table(rows_of(found), "evaluations", out)
