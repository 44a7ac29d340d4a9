"""This module follows the *INCLUDE cards of a CalculiX deck, as ccx does.

The fingerprint uses it to find the deck's files, and the driver to read the deck in order.
"""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from betaline_schema.encodings import decode_anyhow

_INCLUDE = re.compile(r"^[ \t]*" + r"[ \t]*".join(map(re.escape, "*INCLUDE")) + r".*", re.I | re.M)
"""ccx drops every space from a card, also from the name of a file."""


@dataclass(frozen=True)
class Passage:
    """A passage is the text of one file up to its next *INCLUDE card, or up to its end."""

    path: Path
    is_copied: bool
    """This is true if ccx looks for the file in the attempt's folder, which then needs a copy."""
    line: int
    """This is the number of its first line in the file."""
    text: str


def passages(deck: str, folder: Path, texts: Mapping[str, str] | None = None) -> Iterator[Passage]:
    """Yield the deck and all that it includes, in the order in which ccx reads them.

    Every name is relative to `folder`, where ccx runs, and not to the file that holds the card.
    `texts` replaces the content of the files that it names. A file that cannot be read is passed
    over: a script may yet write it, and otherwise ccx reports it.
    """
    given = {_within(folder, name): text for name, text in (texts or {}).items()}

    def read(name: str, parents: tuple[Path, ...]) -> Iterator[Passage]:
        path = _within(folder, name)
        if path in parents or not (path in given or os.path.isfile(path)):  # noqa: PTH113
            return
        try:
            text = given[path] if path in given else decode_anyhow(path.read_bytes())
        except OSError:
            return
        is_copied = not Path(name).anchor and path.is_relative_to(_within(folder, "."))
        start, line = 0, 1
        for card in _INCLUDE.finditer(text):
            yield Passage(path, is_copied, line, text[start : card.start()])
            start, line = card.end(), line + text.count("\n", start, card.end())
            value = re.sub(r"[ \t\r]", "", card[0]).partition("=")[2]
            yield from read(value.split('"')[1] if value[:1] == '"' else value, (*parents, path))
        yield Passage(path, is_copied, line, text[start:])

    return read(deck, ())


def _within(folder: Path, name: str) -> Path:
    return Path(os.path.normpath(folder.absolute() / name))
