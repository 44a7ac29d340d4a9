"""Bad input, told so that it can be mended: what was wrong, where, and the remedy."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, NotRequired, Self

from pydantic import ValidationError
from typing_extensions import TypedDict  # pydantic needs this one before Python 3.12

Place = tuple[str | int, ...]
"""The keys and list indices that lead from the top of a study to one of its parts."""

MAX_QUOTE = 60
"""Characters of the user's text repeated in a message: enough to recognise it."""

MAX_LISTED = 20
"""Names listed in a message: about two lines of them."""


class Problem(TypedDict):
    path: Place
    message: str
    file: str | None
    line: int | None
    key: NotRequired[str]
    """The key below `path` that the message is about, whose line is the one to show."""


class StudyError(ValueError):
    """A study that cannot be run as written. `problems` is plain data, ready for JSON."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    @classmethod
    def at(
        cls, path: Place, message: str, *, file: str | None = None, line: int | None = None
    ) -> Self:
        return cls([Problem(path=path, message=message, file=file, line=line)])

    @classmethod
    def of(cls, error: ValidationError) -> Self:
        """Pydantic's findings in our words. A validator's own StudyError extends the path."""
        return cls(problem for detail in error.errors() for problem in _problems(detail))

    def __str__(self) -> str:
        return "\n".join(map(_line, self.problems))


def quote(value: object) -> str:
    """The user's value as a message shows it: short, and free of control characters."""
    if isinstance(value, Mapping):
        return "a mapping"
    if isinstance(value, list | tuple):
        return "a list"
    if value is None:
        return "nothing"
    return f'"{_printable(value)}"' if isinstance(value, str) else _printable(value)


def listing(names: Iterable[str]) -> str:
    shown = [_printable(name) for name in names]
    if len(shown) > MAX_LISTED:
        return f"{', '.join(shown[:MAX_LISTED])} and {len(shown) - MAX_LISTED} more"
    return ", ".join(shown)


def did_you_mean(word: str, known: Iterable[str]) -> str | None:
    by_case = {name.casefold(): name for name in known}
    close = get_close_matches(word.casefold()[:MAX_QUOTE], by_case, n=1, cutoff=0.55)
    return f"did you mean {quote(by_case[close[0]])}?" if close else None


def unknown(kind: str, word: object, known: Iterable[str]) -> str:
    """`unknown key "std"; did you mean "sd"?`, or all the choices when none is close."""
    choices = list(known)
    remedy = did_you_mean(str(word), choices) or f"choose from {listing(choices)}"
    return f"unknown {kind} {quote(word)}; {remedy}"


def _printable(value: object) -> str:
    text = str(value)
    if len(text) > MAX_QUOTE:
        text = text[:MAX_QUOTE] + "..."
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _line(problem: Problem) -> str:
    source = ":".join(str(part) for part in (problem["file"], problem["line"]) if part)
    steps = (f"[{p}]" if isinstance(p, int) else f".{_printable(p)}" for p in problem["path"])
    place = "".join(steps).removeprefix(".")
    return ": ".join(part for part in (source, place, problem["message"]) if part)


def _problems(detail: Mapping[str, Any]) -> list[Problem]:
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
