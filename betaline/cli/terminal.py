"""All that a command prints goes through here, since names and logs are other people's text.

An answer goes to standard output, and everything else to standard error.
"""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING

from betaline.redaction import redacted

if TYPE_CHECKING:
    from pydantic import BaseModel


class ExitStatus(IntEnum):
    CONVERGED = 0
    TROUBLE = 1
    BAD_INPUT = 2
    NOT_CONVERGED = 3


def status_of(error: Exception) -> ExitStatus | None:
    """None for a bug of ours, which deserves its traceback."""
    from betaline_schema.errors import StudyError
    from betaline_schema.protocol import Unreachable
    from betaline_schema.refusals import Invalid, NotFound, Refused, TooLarge

    if isinstance(error, StudyError | Invalid | NotFound | TooLarge):
        return ExitStatus.BAD_INPUT
    return ExitStatus.TROUBLE if isinstance(error, Refused | Unreachable | OSError) else None


def harmless(text: str) -> str:
    """With every character that a terminal might obey spelled out, apart from line ends."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def answer(text: str) -> None:
    print(harmless(text), flush=True)


def answer_json(document: "BaseModel | Sequence[BaseModel] | Mapping[str, object]") -> None:
    if isinstance(document, Mapping):
        data: object = document
    elif isinstance(document, Sequence):
        data = [item.model_dump(mode="json") for item in document]
    else:
        data = document.model_dump(mode="json")
    print(json.dumps(data, indent=2, allow_nan=False), flush=True)


def answer_csv(table: str, file: Path | None = None) -> None:
    """In UTF-8, whatever the console's code. A file that needs it gets a mark, for Excel."""
    if file:
        file.write_bytes(table.encode("utf-8" if table.isascii() else "utf-8-sig"))
    else:
        sys.stdout.buffer.write(table.encode())
        sys.stdout.flush()


def remark(text: str) -> None:
    print(harmless(text), file=sys.stderr, flush=True)


def complain(text: str) -> None:
    remark("\n".join(f"error: {line}" for line in redacted(text).split("\n")))


def columns(rows: Iterable[Sequence[str]]) -> list[str]:
    """Aligned, and never cut or wrapped, so that they can be searched and copied."""
    cells = [[harmless(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
