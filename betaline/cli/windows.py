"""On Windows, this module sets up the command's output and expands its arguments."""

import glob
import io
import os
import re
import sys
from collections.abc import Iterable
from pathlib import Path

_FILE_PATTERN = re.compile(r".*[*?].*\.[A-Za-z]+")
"""This matches a word with a wildcard that ends in a suffix, such as `models\\*.yaml`."""


def write_utf8() -> None:
    """Write to files and pipes in UTF-8, unless PYTHONIOENCODING names another encoding.

    Python uses the code page for them, which lacks most of Greek. A console has UTF-8 already.
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not os.environ.get("PYTHONIOENCODING"):
            stream.reconfigure(encoding="utf-8")


def expanded(arguments: Iterable[str]) -> list[str]:
    """Return the arguments with `~` and patterns of files expanded, which Windows' shells leave.

    Typer's own expansion would also rewrite `$x` and `%x%` in a user's text, and would take the
    file `wall[1].yaml` for `wall1.yaml`.
    """
    words = []
    for argument in arguments:
        word = str(Path.home()) + argument[1:] if re.match(r"~([\\/]|$)", argument) else argument
        pattern = word.replace("[", "[[]")
        matches = glob.glob(pattern, recursive=True) if _FILE_PATTERN.fullmatch(word) else []  # noqa: PTH207
        words += sorted(matches) or [word]
    return words
