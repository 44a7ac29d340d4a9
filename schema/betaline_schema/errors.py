"""This module defines `StudyError`, the error for bad input, and the phrases of its messages.

Whatever reads a study, a model block or a table raises it. Each message says what was wrong, where,
and what would mend it:

    study.yaml:4: variables.c: unknown key "std"; did you mean "sd"?
"""

import math
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, NotRequired, Self

from pydantic import ValidationError
from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

Place = tuple[str | int, ...]
"""A place is the keys and list indices that lead from the top of a study to one of its parts."""

MAX_QUOTE = 60
"""A message repeats at most this many characters of the user's text, enough to recognise it."""

MAX_LISTED = 20
"""A message lists at most this many names, which fill about two lines."""

LONG_WORD = 8
"""From this many letters on, two slips of typing do not turn one word into another."""


class Problem(TypedDict):
    """A problem is one mistake in the input, with its place and, if known, its file and line."""

    path: Place
    message: str
    file: str | None
    line: int | None
    key: NotRequired[str]
    """If the message is about one key below `path`, this names it, so that its line is shown."""


class StudyError(ValueError):
    """The study cannot be run as written. `problems` lists the mistakes as plain data for JSON."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    @classmethod
    def at(
        cls, path: Place, message: str, *, file: str | None = None, line: int | None = None
    ) -> Self:
        """Return an error with a single problem, at this place."""
        return cls([Problem(path=path, message=message, file=file, line=line)])

    @classmethod
    def of(cls, error: ValidationError) -> Self:
        """Return pydantic's validation errors as one `StudyError`, in Betaline's wording.

        If a validator raised a `StudyError` itself, its path is appended to that of the block.
        """
        return cls(problem for detail in error.errors() for problem in _problems(detail))

    def __str__(self) -> str:
        return "\n".join(map(_line, self.problems))


@contextmanager
def errors_in(path: str | os.PathLike[str], lines: Mapping[Place, int]) -> Iterator[None]:
    """Within the block, add this file and a line to each problem that does not name its own.

    `lines` gives the line number of each place. A place that it lacks gets the line of the nearest
    block around it.
    """

    def locate(problem: Problem) -> Problem:
        place = (*problem["path"], problem["key"]) if "key" in problem else problem["path"]
        while place and place not in lines:
            place = place[:-1]
        line = problem["line"] or (None if problem["file"] else lines.get(place))
        return {**problem, "file": problem["file"] or os.fspath(path), "line": line}

    try:
        yield
    except StudyError as error:
        raise StudyError(map(locate, error.problems)) from None


@contextmanager
def within(place: Place, context: str = "") -> Iterator[None]:
    """Within the block, put this place before the path of each problem, and `context` after it."""
    try:
        yield
    except StudyError as error:
        raise StudyError(
            {**each, "path": (*place, *each["path"]), "message": each["message"] + context}
            for each in error.problems
        ) from None


def quote(value: object) -> str:
    """Return a user's value as a message shows it: shortened, with control characters escaped."""
    if isinstance(value, Mapping):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None:
        return "nothing"
    return f'"{_printable(value)}"' if isinstance(value, str) else _printable(value)


def listing(names: Iterable[str]) -> str:
    """Return the names joined by commas. Those beyond `MAX_LISTED` are only counted."""
    shown = [_printable(name) for name in names]
    if len(shown) > MAX_LISTED:
        return f"{', '.join(shown[:MAX_LISTED])} and {len(shown) - MAX_LISTED} more"
    return ", ".join(shown)


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    """Return a question that offers another spelling of the word, or None if none is known.

    That is the word in another letter case or with a slip of typing. A name that is merely similar,
    as `mean` is to `median` or `R1` to `R2`, stands for another thing and is never offered.
    """
    slips = {name: _slips(plain(word[:MAX_QUOTE]), plain(name)) for name in known}
    best = min(slips, key=slips.__getitem__, default=None)
    return f"did you mean {quote(best)}?" if best and slips[best] < math.inf else None


def unknown(
    kind: str, word: object, known: Iterable[str], synonyms: Mapping[str, str] | None = None
) -> str:
    """Return the message for an unknown word, such as `unknown key "std"; did you mean "sd"?`.

    `synonyms` maps other words to the known word for the same thing. If no known word is meant, the
    message lists the choices.
    """
    choices = list(known)
    ours = {plain(theirs): own for theirs, own in (synonyms or {}).items()}.get(plain(str(word)))
    remedy = did_you_mean(ours or str(word), choices) or f"choose from {listing(choices)}"
    return f"unknown {kind} {quote(word)}; {remedy}"


def plain(word: str) -> str:
    """Return the word in lower case, without spaces, hyphens, underscores and apostrophes."""
    return re.sub(r"[\s_'’-]", "", word.casefold())


def _slips(typed: str, name: str) -> float:
    """Return how many letters were added, lost, changed or swapped, or infinity if too many were.

    This is the optimal string alignment distance. Words that differ in a digit, or in min and max,
    are different words.
    """
    longer = max(len(typed), len(name))
    allowed = 0 if longer < 3 else 1 if longer < LONG_WORD else 2
    marks = [re.findall(r"[0-9]+|min|max", each) for each in (typed, name)]
    if abs(len(typed) - len(name)) > allowed or (all(marks) and marks[0] != marks[1]):
        return math.inf
    rows = [list(range(len(name) + 1))]
    for i, letter in enumerate(typed):
        row = [i + 1]
        for j, other in enumerate(name):
            row.append(min(row[j] + 1, rows[i][j + 1] + 1, rows[i][j] + (letter != other)))
            if i and j and (letter, typed[i - 1]) == (name[j - 1], other):
                row[-1] = min(row[-1], rows[i - 1][j - 1] + 1)
        rows.append(row)
    return rows[-1][-1] if rows[-1][-1] <= allowed else math.inf


def _printable(value: object) -> str:
    text = str(value)
    if len(text) > MAX_QUOTE:
        text = text[:MAX_QUOTE] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _line(problem: Problem) -> str:
    """Return the problem as `file:line: place: message`, without the parts that are unknown."""
    source = ":".join(str(part) for part in (problem["file"], problem["line"]) if part)
    steps = (f"[{p}]" if isinstance(p, int) else f".{_printable(p)}" for p in problem["path"])
    place = "".join(steps).removeprefix(".")
    return ": ".join(part for part in (source, place, problem["message"]) if part)


def _problems(detail: Mapping[str, Any]) -> list[Problem]:
    """Return the problems that one entry of pydantic's `ValidationError.errors()` describes."""
    path: Place = tuple(step for step in detail["loc"] if step != "[key]")
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, StudyError):
        return [{**problem, "path": path + problem["path"]} for problem in cause.problems]
    found = quote(detail["input"])
    match detail["type"]:
        case "value_error":
            message = str(cause)
        case "missing":
            path, message = path[:-1], f"the key {quote(path[-1])} is missing"
        case "dict_type" | "model_type":
            message = f"expected a mapping of keys to values, found {found}"
        case "list_type" | "tuple_type":
            message = f"expected a list such as [a, b], found {found}"
        case "string_type":
            message = f"expected text, found {found}"
        case _:
            message = detail["msg"].removeprefix("Input ")
            message = f"{message[0].lower()}{message[1:]}, found {found}"
    return [Problem(path=path, message=message, file=None, line=None)]
