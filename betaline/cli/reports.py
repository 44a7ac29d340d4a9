"""These commands show studies in a browser: `report` and `dashboard`."""

from pathlib import Path
from typing import Annotated

import typer

from betaline.cli.options import DataDir, StudyId, example, option
from betaline.cli.source import is_local, source
from betaline.cli.terminal import answer, remark

commands = typer.Typer()


@commands.command("report", epilog=example("report 3f2a --out slope.html"))
def write_report(
    study: StudyId,
    out: Annotated[Path, option("FILE.html", "Where to write it.")],
    data_dir: DataDir = None,
) -> None:
    """Write a study's report: a calculation note, to print or to attach."""
    from betaline_schema.refusals import Invalid

    if out.suffix.lower() not in (".html", ".htm"):
        raise Invalid("--out must end in .html; for a PDF, print that page from a browser")
    with source(data_dir) as place:
        out.write_bytes(place.report(study).encode())
    remark(f"Wrote {out}.")


@commands.command(epilog=example("dashboard"))
def dashboard(
    port: Annotated[
        int, typer.Option(metavar="P", min=0, max=65535, help="The port; by default, a free one.")
    ] = 0,
    data_dir: DataDir = None,
) -> None:
    """Serve the dashboard of the data folder, and print its link.

    With BETALINE_URL set, print the link of that server's own dashboard.
    """
    from betaline import settings

    if not is_local(data_dir):
        answer(f"{settings.url()}/")
        remark("The server has the dashboard at this link. Sign in with your token.")
        return
    from betaline import local_dashboard

    def announce(link: str) -> None:
        answer(link)
        remark("Open this link on this machine. It signs you in, and works until Ctrl-C.")

    local_dashboard.serve(settings.data_dir(data_dir), port, announce)
