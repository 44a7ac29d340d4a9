"""This module reads files and turns their bytes into text, whichever encoding they were saved in.

It serves study files, CSV tables and the output of solvers. It recognises UTF-8, UTF-16 and UTF-32
by their byte order mark (BOM), and UTF-16 also without one. All else is read as UTF-8, and each
byte that is not valid there as Windows' cp1252.
"""

import re
from pathlib import Path

from betaline_schema.errors import StudyError

_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
"""UTF-32 is tried first, because its little-endian BOM starts with that of UTF-16."""

_NOT_UTF8 = re.compile(r"[\udc80-\udcff]")
"""This matches the placeholders that `surrogateescape` leaves for bytes that are not UTF-8."""


def read_limited(path: Path, limit: int, remedy: str) -> bytes:
    """Return the bytes of a user's file, or raise `StudyError` if it is unreadable or too large.

    `limit` is in bytes, and `remedy` ends the message about a file that exceeds it.
    """
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise StudyError.at((), f"cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise StudyError.at((), f"is over {limit // 10**6} MB; {remedy}")
    return content


def encoding_of(content: bytes) -> str:
    """Return the name of the codec for these bytes. That codec leaves a BOM in the text.

    One-byte encodings such as cp1252 are reported as UTF-8.
    """
    for encoding in _WIDE_ENCODINGS:
        if content.startswith("\ufeff".encode(encoding)):
            return encoding
    if b"\0" in content[:2] and len(content) > 1:
        return "utf-16-le" if content[0] else "utf-16-be"
    return "utf-8"


def decode(content: bytes) -> str:
    """Return the text of a file that a person wrote.

    Raises `StudyError` if it seems to be in a one-byte encoding other than cp1252, such as a
    Cyrillic one, because its names would be garbled.
    """
    if encoding_of(content) == "utf-8":
        text = content.decode("utf-8-sig", errors="surrogateescape")
        # Three non-ASCII characters in a row that are not all UTF-8 are a word in another
        # alphabet, not an accent. That is harmless in a comment.
        for number, line in enumerate(text.splitlines(), start=1):
            words = re.findall(r"[^\x00-\x7f]{3,}", line.partition("#")[0])
            if any(map(_NOT_UTF8.search, words)):
                raise StudyError.at((), "is in an unknown encoding; save it as UTF-8", line=number)
    return decode_anyhow(content)


def decode_anyhow(content: bytes) -> str:
    """Return the text without its BOM, and never raise: undecodable bytes are replaced.

    This suits a solver's output, in which only digits and a few words matter.
    """
    encoding = encoding_of(content)
    text = content.decode(encoding, errors="surrogateescape" if encoding == "utf-8" else "replace")
    return _NOT_UTF8.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
        text.removeprefix("\ufeff"),
    )
