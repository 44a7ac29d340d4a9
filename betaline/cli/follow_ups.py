"""These commands build on an existing study: `update`, `verify` and `predict`."""

from functools import partial
from pathlib import Path
from typing import Annotated, Any

import typer

import betaline
from betaline.cli.options import (
    Csv,
    DataDir,
    Fresh,
    Json,
    Key,
    Out,
    Runs,
    StudyId,
    Workers,
    argument,
    example,
    option,
)
from betaline.cli.source import is_local, source
from betaline.cli.terminal import answer_listing

ModelFile = Annotated[
    Path | None, option("FILE", "A study file with the model, if the old one has moved.")
]

commands = typer.Typer()


@commands.command(
    epilog=example(
        'update 3f2a --measure "early = 4.0 +- 0.5"',
        "update 3f2a --threshold 1.1 --set c.mean=11",
        "update 3f2a edited.yaml",
    )
)
def update(
    study: StudyId,
    file: Annotated[Path | None, argument("FILE", "An edited study file.")] = None,
    measure: Annotated[
        list[str] | None, option("'OUTPUT = VALUE +- SD'", "Add a measurement.")
    ] = None,
    holds: Annotated[list[str] | None, option("CONDITION", "Add an observed condition.")] = None,
    failure: Annotated[str | None, option("CONDITION", "A new condition of failure.")] = None,
    threshold: Annotated[float | None, option("X", "A new threshold of failure.")] = None,
    accuracy: Annotated[str | None, option("A", "A new accuracy, such as 0.02 or 2%.")] = None,
    method: Annotated[str | None, option("NAME", "Another method.")] = None,
    max_evaluations: Annotated[int | None, option("N", "The most new runs to make.")] = None,
    name: Annotated[str | None, option("TEXT", "The new study's name.")] = None,
    others: Annotated[
        list[str] | None, option("KEY=VALUE", "Change any other value, as in c.mean=11.", "--set")
    ] = None,
    runs: Runs = None,
    fresh: Fresh = False,
    model_file: ModelFile = None,
    workers: Workers = 1,
    wait: Annotated[bool, typer.Option("--wait", help="On a server, follow the study.")] = False,
    key: Key = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Derive a study that reuses an old one's runs.

    It starts from the evaluations that still apply, and runs only what is still needed.
    """
    from betaline.cli import flags, following

    named = {
        "failure": failure,
        "accuracy": accuracy,
        "method": method,
        "max_evaluations": max_evaluations,
        "name": name,
    }
    given = {place: value for place, value in named.items() if value is not None}
    changes: dict[str, Any] = {
        "set": given | dict(map(flags.setting, others or ())),
        "threshold": threshold,
        "observe": [*map(flags.measurement, measure or ()), *({"holds": h} for h in holds or ())],
        "runs": runs or (),
        "fresh": fresh,
    }
    if is_local(data_dir):
        changes |= {"model_file": model_file, "workers": workers, "data_dir": data_dir}
        following.locally(partial(betaline.update, study, file, **changes), as_json)
    with betaline.Client() as client:
        following.on_server(client, client.update(study, file, key=key, **changes), wait, as_json)


@commands.command(epilog=example("verify 3f2a --evaluations 200"))
def verify(
    study: StudyId,
    evaluations: Annotated[int, option("N", "How many runs of the model to make.")],
    limit_state: Annotated[
        str | None, option("NAME", "The limit state to check; by default, the governing one.")
    ] = None,
    model_file: ModelFile = None,
    workers: Workers = 1,
    key: Key = None,
    data_dir: DataDir = None,
    as_json: Json = False,
) -> None:
    """Check a result with new runs of the model itself.

    The exit status is 0 if they agree with the result, and 3 if they do not or if N was too few to
    tell. A design is checked at the values that were chosen. The study then shows the check too.
    """
    from betaline.cli import following

    if is_local(data_dir):
        how: dict[str, Any] = {"model_file": model_file, "workers": workers, "data_dir": data_dir}
        run = partial(betaline.verify, study, evaluations, limit_state=limit_state, **how)
        following.locally(run, as_json)
    with betaline.Client() as client:
        started = client.verify(study, evaluations, limit_state=limit_state, key=key)
        following.on_server(client, started, True, as_json)


@commands.command(epilog=example("predict 3f2a c=8.5 phi=11", "predict 3f2a --at points.csv --csv"))
def predict(
    study: StudyId,
    values: Annotated[
        list[str] | None, argument("NAME=VALUE...", "A value for every random variable.")
    ] = None,
    table: Annotated[
        Path | None, option("TABLE", "A .csv or .xlsx file with a row per point.", "--at")
    ] = None,
    output: Annotated[list[str] | None, option("NAME", "Predict only this output.")] = None,
    data_dir: DataDir = None,
    as_csv: Csv = False,
    out: Out = None,
    as_json: Json = False,
) -> None:
    """Predict the outputs at new inputs.

    Each comes with its 95% interval. No solver is run.
    """
    from betaline.cli import flags
    from betaline.cli.formats import listings
    from betaline_schema.refusals import Invalid

    if bool(values) == bool(table):
        raise Invalid("give either values, as in c=8.5 phi=11, or a table with --at points.csv")
    inputs = table or [flags.point(values or ())]
    with source(data_dir) as place:
        found = place.predict(study, inputs, outputs=output or ())
    text, rows = listings.prediction_table, listings.prediction_rows
    answer_listing(found, text, rows, "predictions", out, as_csv=as_csv, as_json=as_json)
