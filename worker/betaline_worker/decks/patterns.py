r"""Finding numbers by a user's regular expression.

Its group only says where the number begins. Taken at its word, `FS = ([\d.]+)` would read
1.2D+03 as 1.2, and pass over a last line of `FS = ******` to the one before it.
"""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from betaline_schema.errors import quote
from betaline_worker.decks.numbers import NO_NUMBER, NUMBER

SEARCHED_LINES = 20_000
"""From the end of a file, for one that resembles a pattern. That takes about a second."""

# Not within another number, though Fortran's fields may touch: 1.0E+00-2.0E+00.
_AT_A_SIGN = r"(?<!\d[eEdD])(?=[-+−])(?!(?<=\d).\d{3}(?![\d.,]))"
_AT_A_DIGIT = r"(?<![\d.+−-])(?<!\d[eEdD'’\u00a0\u202f])(?:(?<!\d,)|(?=\d+\.\d))"
_AFTER_LEADERS = r"(?<=\.\.)(?=\d+[.,]\d)"
_BEGINNING = rf"(?:{_AT_A_SIGN}|(?![-+−]){_AT_A_DIGIT}|{_AFTER_LEADERS})"
_NOT_IN_A_NAME = r"(?:(?<![^\W\d])|(?!\d))"
"""The 2 of FS2 and of kN/m2 is no value."""
_OVERFLOW = re.compile(rf"[=:][ \t]*({NO_NUMBER})")
_SYNTAX = re.compile(r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\?P<\w+>|\(\?|[()]", re.S)
_FLAGS = re.compile(r"(?:\(\?[aiLmsux]+\))*")


def finder(pattern: str) -> re.Pattern[str]:
    """An expression whose group `number` is the whole number, or what stands in its place."""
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
    r"""Each number's position and spelling. `w\D+` does not step over `w = NaN` to the next one."""
    for match in finder(pattern).finditer(text):
        if match["number"] is not None:
            overflow = _OVERFLOW.search(text, match.start(), match.start("number"))
            found, group = (overflow, 1) if overflow else (match, match.re.groupindex["number"])
            yield found.start(group), found[group]


def passed_over(pattern: str, text: str, found: Sequence[int], *, is_last: bool) -> str | None:
    """A line that has the pattern's words and yields no number, as `FS = n/a` does.

    `found` are the positions of the numbers. With `is_last`, only what follows them matters.
    """
    flags, body = _flags_and_body(pattern)
    before, inside, after = _group(body) or (body, "", "")
    if not _words(before):
        return None
    start = found[-1] if is_last else 0 if inside else found[0]  # mere words may be a title too
    lines = {text.rfind("\n", 0, position) for position in found}
    anything = r"(?:(?:(?<!\w)|(?!\w)).*?)"  # but the rest of a longer name
    for match in re.compile(f"{flags}{before}{anything}{after}", re.M).finditer(text, start):
        if text.rfind("\n", 0, match.end()) not in lines:
            return _line(text, match.end())
    return None


def miss(pattern: str, text: str) -> str:
    """What to tell the user when the `finder` of a pattern has found nothing."""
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
    return " ".join(re.findall(r"[^\W\d]+", re.sub(r"\\.|\[.*?\]|\(\?\w+\)", " ", pattern)))


def _line(text: str, position: int) -> str:
    start = text.rfind("\n", 0, position) + 1
    return quote(text[start : start + 200].partition("\n")[0].strip())


def _group(pattern: str) -> tuple[str, str, str] | None:
    """What stands before, within and after its one capturing group."""
    opened: list[re.Match[str]] = []
    for mark in _SYNTAX.finditer(pattern):
        if mark[0] == ")" and (start := opened.pop())[0] != "(?":
            inside = pattern[start.end() : mark.start()]
            return pattern[: start.start()], inside, pattern[mark.end() :]
        if mark[0].startswith("("):
            opened.append(mark)
    return None
