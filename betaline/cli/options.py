"""Arguments and options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

File = Annotated[Path, typer.Argument(metavar="FILE", help="A study file, YAML or JSON.")]
StudyId = Annotated[str, typer.Argument(metavar="ID", help="A study's id, or the start of it.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON document.")]
DataDir = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The data folder; else BETALINE_DATA_DIR, else .betaline."),
]
