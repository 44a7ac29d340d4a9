"""This module masks tokens and passwords in log lines, error messages and transcripts.

Betaline's own messages hold none, but a library's or a solver's may.
"""

import json
import re
from collections.abc import Mapping
from itertools import pairwise
from urllib.parse import quote, unquote

MASK = "***"

SHORTEST_SECRET = 4
"""A shorter value is masked only beside its name: gaps in ordinary words would give it away."""

_SECRETS = (
    re.compile(r"(bl_[0-9a-f]{8}_)[\w-]{43}"),  # a token, whose id may stay
    re.compile(r"(://[^\s:/@]{0,255}:)[^\s]{1,1024}(?=@)"),
    re.compile(r"(password=)[^\s&]+", re.IGNORECASE),
)

_NAME = (
    r"(?:password|passwd|passphrase|passwort|secret|credentials?|authorization"
    r"|(?<!unrecognized )(?<!unexpected )token"  # Parsers say these of a word in their input.
    r"|(?:api|access|private|secret|licen[cs]e)[-_]?key|[-_](?:key|pass|pwd|auth))"
)
"""The name of a variable, a key or an option that holds a secret ends with this."""
_IS_A_NAME = re.compile(rf"{_NAME}$", re.I)
_VALUE = r"""(?P<value>"(?:\\.|[^"\\\n])*"|'[^'\n]*'|[^\s&"']+)"""
_NAMED_SECRETS = tuple(
    re.compile(pattern, re.I)
    for pattern in (
        r"(\b(?:bearer|authorization\W{1,4}basic) +)(?P<value>[\w.~+/=-]{8,})",
        rf"""({_NAME}(?:\\?["'])?[ \t]*[=:][ \t]*)(?!bearer |basic ){_VALUE}""",
        rf"((?<!\S)--?[\w-]{{0,40}}{_NAME} +)(?!-){_VALUE}",
        r"(://[^\s:/@]{0,255}:)(?P<value>[^\s]{1,1024})(?=@)",
    )
)


def redacted(text: str) -> str:
    for secret in _SECRETS:
        text = secret.sub(rf"\1{MASK}", text)
    return text


class Secrets:
    """This masks more than `redacted` does, for text that is to leave the machine.

    It masks whatever follows a name such as `token` or `--password`. It also learns the values that
    have such names in some documents, and masks those wherever they occur, as in a solver's reply.
    """

    def __init__(self, *documents: object) -> None:
        """Each document is a mapping such as the environment or a model block."""
        self._values: set[str] = set()
        for document in documents:
            self._learn(document, is_secret=False)
        spellings = {
            spelt
            for value in self._values
            if len(value) >= SHORTEST_SECRET and value.casefold() not in ("true", "false")
            for spelt in _spellings(value)
        }
        self._longest_first = sorted(spellings, key=len, reverse=True)

    def hidden(self, text: str) -> str:
        """Return the text without secrets."""
        for spelt in self._longest_first:
            text = text.replace(spelt, MASK)
        for secret in _NAMED_SECRETS:
            text = secret.sub(_with_mask, text)
        return redacted(text)

    def masked(self, document: object) -> object:
        """Return a JSON document without the values that were learnt, however short they are."""
        if isinstance(document, Mapping):
            return {key: self.masked(value) for key, value in document.items()}
        if isinstance(document, list):
            return [self.masked(value) for value in document]
        if str(document) in self._values:
            return MASK
        return self.hidden(document) if isinstance(document, str) else document

    def _learn(self, part: object, *, is_secret: bool) -> None:
        if isinstance(part, Mapping):
            for key, value in part.items():
                self._learn(value, is_secret=is_secret or _names_a_secret(str(key)))
        elif isinstance(part, list):
            for before, word in pairwise(["", *part]):
                is_option = re.fullmatch(r"[-/][\w-]+", str(before)) and _names_a_secret(before)
                self._learn(word, is_secret=is_secret or bool(is_option))
        elif is_secret:
            self._values.add(str(part))
        elif isinstance(part, str):
            if whole := re.fullmatch(rf"[-/][\w-]*{_NAME}[=:](.+)", part, re.I | re.S):
                self._values.add(whole[1])  # One argument may hold spaces.
            for secret in _NAMED_SECRETS:
                self._values |= {each["value"].strip("\"'") for each in secret.finditer(part)}


def _names_a_secret(name: str) -> bool:
    return bool(_IS_A_NAME.search(name))


def _with_mask(found: re.Match[str]) -> str:
    mark = found["value"][0] if found["value"][0] in "\"'" else ""
    return f"{found[1]}{mark}{MASK}{mark}"


def _spellings(value: str) -> set[str]:
    """Return the value as it is, and as JSON, Python, a URL, a shell and a message write it."""
    return {
        value,
        json.dumps(value)[1:-1],
        json.dumps(value, ensure_ascii=False)[1:-1],
        repr(value)[1:-1],
        quote(value, safe="", errors="replace"),
        unquote(value),
        value.replace("'", "'\"'\"'"),
        " ".join(value.split()) or value,
    }
