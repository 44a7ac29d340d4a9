"""Commands print through this module, which escapes control characters in names and logs.

A command's answer goes to standard output, and remarks and errors go to standard error.
"""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from betaline.redaction import redacted

if TYPE_CHECKING:
    from betaline_schema.sheets.cells import Rows

Items = TypeVar("Items")


class ExitStatus(IntEnum):
    CONVERGED = 0
    TROUBLE = 1
    BAD_INPUT = 2
    NOT_CONVERGED = 3


def status_of(error: Exception) -> ExitStatus | None:
    """Return the exit status for an expected error, or None for a bug in Betaline."""
    from betaline_schema.errors import StudyError
    from betaline_schema.protocol import Unreachable
    from betaline_schema.refusals import Invalid, NotFound, Refused, TooLarge

    if isinstance(error, StudyError | Invalid | NotFound | TooLarge):
        return ExitStatus.BAD_INPUT
    return ExitStatus.TROUBLE if isinstance(error, Refused | Unreachable | OSError) else None


def message_of(error: Exception) -> str:
    """Return an expected error in words. One about a file starts with it, like a `StudyError`."""
    if isinstance(error, OSError) and error.filename and error.strerror and not error.filename2:
        return f"{error.filename}: {error.strerror}"
    return str(error)


def word(path: Path | str) -> str:
    """Return a path as one word of a command that is suggested to the user."""
    return f'"{path}"' if " " in str(path) else str(path)


def escaped(text: str) -> str:
    """Return the text with every unprintable character but the newline written as an escape."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def answer(text: str) -> None:
    print(escaped(text), flush=True)


def answer_json(document: object) -> None:
    """Print records, or lists and mappings that hold them, as JSON."""
    from pydantic_core import to_jsonable_python

    print(json.dumps(to_jsonable_python(document), indent=2, allow_nan=False), flush=True)


def answer_text_or_json(text: str, document: object, as_json: bool) -> None:
    if as_json:
        answer_json(document)
    else:
        answer(text)


def answer_summary(text: str, document: object, as_json: bool) -> None:
    """Print the text. Beside JSON it is still worth reading, and goes to standard error."""
    if as_json:
        remark(text)
    answer_text_or_json(text, document, as_json)


def answer_listing(
    items: Items,
    text: Callable[[Items], str],
    rows: Callable[[Items], "Rows"],
    name: str,
    file: Path | None,
    *,
    as_csv: bool,
    as_json: bool,
) -> None:
    """Save the items to `file` if there is one, and print them in at most one format."""
    if file or (as_csv and not as_json):
        answer_table(rows(items), name, file)
    if as_json:
        answer_json(items)
    elif not (file or as_csv):
        answer(text(items))


def answer_table(rows: "Rows", name: str, file: Path | None = None) -> None:
    """Save a table of `name` to the file, or print it as CSV in UTF-8 on any console."""
    from betaline_schema.sheets.csv_files import written
    from betaline_schema.sheets.saving import save

    if file:
        save(rows, file, name)
        remark(f"Wrote {len(rows) - 1} {name} to {file}.")
    else:
        sys.stdout.buffer.write(written(rows).encode())
        sys.stdout.flush()


def remark(text: str) -> None:
    print(escaped(text), file=sys.stderr, flush=True)


def print_error(text: str) -> None:
    remark("\n".join(f"error: {line}" for line in redacted(text).split("\n")))


def columns(rows: Iterable[Sequence[str]]) -> list[str]:
    """Return the rows as aligned lines. None is cut or wrapped, so they can be searched."""
    cells = [[escaped(cell).replace("\n", " ") for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in cells]
