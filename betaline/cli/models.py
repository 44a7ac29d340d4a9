"""These are the `betaline model` commands, which publish models for the workers of a cluster."""

from typing import Annotated

import typer

from betaline.cli.options import File, Json, argument, example
from betaline.cli.terminal import answer_text_or_json, remark

commands = typer.Typer(
    help="Publish models to the server of BETALINE_URL. That is as trusted as a shell on workers.",
    no_args_is_help=True,
    epilog=example("model publish study.yaml"),
)


@commands.command(epilog=example("model publish study.yaml"))
def publish(file: File, as_json: Json = False) -> None:
    """Store a file's model, for the workers that were started with --published."""
    from betaline.cli.formats.wording import short, size
    from betaline.client import Client
    from betaline.study_warnings import submission_warnings

    with Client() as client:
        model = client.publish(file)
    for warning in submission_warnings(file):
        remark(f"warning: {warning}")
    files = f"{model.files} file{'s' * (model.files != 1)}, {size(model.size)}"
    text = f"Published {model.name} ({short(model.fingerprint)}): {files}."
    answer_text_or_json(text, model, as_json)


@commands.command("list", epilog=example("model list"))
def list_models(as_json: Json = False) -> None:
    """List the published versions, the latest first, and how many workers offer each."""
    from betaline.cli.formats.listings import model_table
    from betaline.client import Client

    with Client() as client:
        models = client.models()
        answer_text_or_json(model_table(models, client.workers()), models, as_json)


@commands.command(epilog=example("model remove 5be1c07a"))
def remove(
    fingerprint: Annotated[str, argument("FINGERPRINT", "As `betaline model list` shows it.")],
    as_json: Json = False,
) -> None:
    """Remove one version. The one published before it becomes the latest."""
    from betaline.cli.formats.wording import short
    from betaline.client import Client

    with Client() as client:
        model = client.unpublish(fingerprint)
    answer_text_or_json(f"Removed {model.name} ({short(model.fingerprint)}).", model, as_json)
