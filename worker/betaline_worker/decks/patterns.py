r"""This module finds numbers in a solver's output by a user's regular expression, for `results`.

The pattern's group only says where the number begins. Taken literally, `FS = ([\d.]+)` would read
1.2D+03 as 1.2, and would skip a last line of `FS = ******` for the one before it. A pattern without
a group finds the number that follows it.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from betaline_schema.errors import quote
from betaline_worker.decks.numbers import NO_NUMBER, NUMBER, Unreadable

SEARCHED_LINES = 20_000
"""This many last lines are searched for one like the pattern, which takes about a second."""

# A number never begins within another, though Fortran's fields may touch: 1.0E+00-2.0E+00.
_AT_A_SIGN = r"(?<!\d[eEdD])(?=[-+−])(?!(?<=\d).\d{3}(?![\d.,]))"
_AT_A_DIGIT = r"(?<![\d.+−-])(?<!\d[eEdD'’\u00a0\u202f])(?:(?<!\d,)|(?=\d+\.\d))"
_AFTER_LEADERS = r"(?<=\.\.)(?=\d+[.,]\d)"
_BEGINNING = rf"(?:{_AT_A_SIGN}|(?![-+−]){_AT_A_DIGIT}|{_AFTER_LEADERS})"
_NOT_IN_A_NAME = r"(?:(?<![^\W\d])|(?!\d))"
"""The 2 in FS2 or in kN/m2 is not a value."""
_OVERFLOW = re.compile(rf"[=:][ \t]*({NO_NUMBER})")
_SYNTAX = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<\w+>|\(\?|[()]", re.S)
_FLAGS = re.compile(r"(?:\(\?[aiLmsux]+\))*")


def finder(pattern: str) -> re.Pattern[str]:
    """Rewrite the pattern so that its group `number` takes the whole number, or a `NO_NUMBER`."""
    flags, body = _flags_and_body(pattern)
    if group := _group(body):
        before, inside, after = group
        likeness = rf"(?=[-+−]?(?:{inside})|[ \t]*(?:{inside}))"
        beginning = _BEGINNING + ("" if before[-1:].isalpha() else _NOT_IN_A_NAME)
        value = rf"(?:[ \t]*(?={NO_NUMBER})|{likeness}[ \t]*{beginning})"
    else:
        before, after = f"(?:{body})", ""
        value = rf"[ \t:=]*(?:(?={NO_NUMBER})|{_BEGINNING}{_NOT_IN_A_NAME})"
    return re.compile(f"{flags}{before}{value}(?P<number>{NO_NUMBER}|{NUMBER}){after}", re.M)


def find(pattern: str, text: str) -> Iterator[tuple[int, str]]:
    r"""Yield the position and the text of each number that the pattern finds.

    If the match steps over an overflow or a NaN, as `w\D+` would in `w = NaN`, that is yielded.
    """
    for match in finder(pattern).finditer(text):
        if match["number"] is not None:
            overflow = _OVERFLOW.search(text, match.start(), match.start("number"))
            found, group = (overflow, 1) if overflow else (match, match.re.groupindex["number"])
            yield found.start(group), found[group]


def names(pattern: str, text: str) -> list[str]:
    """Return the group of each match, or else the rest of its line. Raises `Unreadable` if none."""
    flags, body = _flags_and_body(pattern)
    whole = pattern if re.compile(pattern).groups else rf"{flags}(?:{body})[ \t:=]*([^\n]*)"
    if not (found := [name.strip() for name in re.findall(whole, text, re.M)]):
        raise Unreadable(f"has no match for {quote(pattern)}: {why_no_match(pattern, text)}")
    return found


def skipped_line(pattern: str, text: str, found: Sequence[int], *, is_last: bool) -> str | None:
    """Return a line that has the pattern's words but no number, such as `FS = n/a`, or None.

    `found` holds the positions of the numbers. With `is_last`, only lines after them count.
    """
    flags, body = _flags_and_body(pattern)
    before, inside, after = _group(body) or (body, "", "")
    if not _words(before):
        return None
    # Above the first number, the words of a pattern without a group may be a title.
    first = 0 if inside else found[0]
    start = found[-1] if is_last else first
    lines = {text.rfind("\n", 0, position) for position in found}
    anything = r"(?:(?:(?<!\w)|(?!\w)).*?)"  # except the rest of a longer name
    for match in re.compile(f"{flags}{before}{anything}{after}", re.M).finditer(text, start):
        if text.rfind("\n", 0, match.end()) not in lines:
            return _line(text, match.end())
    return None


def why_no_match(pattern: str, text: str) -> str:
    """Return a hint for the user on why the pattern found no number in the text."""
    if not text.strip():
        return "it is empty"
    if bare := re.search(pattern, text, re.M):
        return f"the pattern occurs, but with no number at its place: {_line(text, bare.start())}"
    if loose := re.search(pattern, text, re.M | re.I):
        return f"only the letter case differs in {_line(text, loose.start())}"
    words = _words(pattern)
    lines = dict.fromkeys(map(str.strip, text.splitlines()[-SEARCHED_LINES:]))
    matcher = SequenceMatcher(b=words.casefold())

    def likeness(line: str) -> int:
        matcher.set_seq1(line[:200].casefold())
        return sum(block.size**2 for block in matcher.get_matching_blocks())

    closest = max(lines, key=likeness)
    if likeness(closest) < max(len(words) ** 2 // 8, 4):
        return "no line resembles it"
    return f"the closest line is {quote(closest)}"


def _flags_and_body(pattern: str) -> tuple[str, str]:
    body = _FLAGS.sub("", pattern, count=1)
    return pattern.removesuffix(body), body


def _words(pattern: str) -> str:
    """Return the literal words of a pattern, without its syntax."""
    return " ".join(re.findall(r"[^\W\d]+", re.sub(r"\\.|\[.*?\]|\(\?\w+\)", " ", pattern)))


def _line(text: str, position: int) -> str:
    start = text.rfind("\n", 0, position) + 1
    return quote(text[start : start + 200].partition("\n")[0].strip())


def _group(pattern: str) -> tuple[str, str, str] | None:
    """Return the text before, within and after the pattern's capturing group, if it has one."""
    opened: list[re.Match[str]] = []
    for mark in _SYNTAX.finditer(pattern):
        if mark[0] == ")" and (start := opened.pop())[0] != "(?":
            inside = pattern[start.end() : mark.start()]
            return pattern[: start.start()], inside, pattern[mark.end() :]
        if mark[0].startswith("("):
            opened.append(mark)
    return None
