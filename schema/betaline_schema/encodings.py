"""Bytes as text: UTF-8, UTF-16 or UTF-32, with or without a mark, or else Windows' cp1252."""

import codecs
import re
from pathlib import Path

from betaline_schema.errors import StudyError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_NOT_UTF8 = re.compile(r"[\udc80-\udcff]")


def read_limited(path: Path, limit: int, remedy: str) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise StudyError.at((), f"cannot be read: {error.strerror}") from None
    if len(content) > limit:
        raise StudyError.at((), f"is over {limit // 10**6} MB; {remedy}")
    return content


def encoding_of(content: bytes) -> str:
    """A codec that keeps the mark, if there is one. UTF-8 stands for every one-byte code too."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if b"\0" in content[:2] and len(content) > 1:
        return "utf-16-le" if content[0] else "utf-16-be"
    return "utf-8"


def decode(content: bytes) -> str:
    """Of a file that people wrote. Raises `StudyError` for what looks like another code page."""
    if encoding_of(content) == "utf-8":
        text = content.decode("utf-8-sig", errors="surrogateescape")
        # Three such bytes in a row are a word of another script, not an accent. A comment may be.
        for number, line in enumerate(text.splitlines(), start=1):
            words = re.findall(r"[^\x00-\x7f]{3,}", line.partition("#")[0])
            if any(map(_NOT_UTF8.search, words)):
                raise StudyError.at((), "is in an unknown encoding; save it as UTF-8", line=number)
    return decode_anyhow(content)


def decode_anyhow(content: bytes) -> str:
    """Of a solver's output, in which only digits and a few words matter."""
    encoding = encoding_of(content)
    text = content.decode(encoding, errors="surrogateescape" if encoding == "utf-8" else "replace")
    return _NOT_UTF8.sub(
        lambda byte: byte[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
        text.removeprefix("\ufeff"),
    )
