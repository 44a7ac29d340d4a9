"""This module reads a study file, and gives each mistake in it a file name and a line number.

The command line and the client call `read_study`, and a server calls `read_sent` for a text that it
was sent. JSON is read as YAML, of which it is a subset.
Every scalar is kept as text and the `Study` class decides what is a number, so YAML's own guesses
(`no` is false, `010` is 8, `3e5` is text) never apply.
"""

import os
import re
from collections.abc import Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import dataclass, field
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from betaline_schema.encodings import decode, read_limited
from betaline_schema.errors import Place, StudyError, errors_in, quote, within
from betaline_schema.models import ModelName
from betaline_schema.models.base import Runnable
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.tabled_tests import read_tests

MAX_BYTES = 4_000_000
"""A file may have this size, several times the largest study that the other limits allow."""

MAX_VALUES = 200_000
"""Values are counted with YAML aliases expanded, since ten lines can stand for a billion."""

MAX_NESTING = 32
"""A study needs only a few levels. The limit stops an alias that contains itself."""

_SPACES = re.compile(
    r"""(?P<quoted>"(?:\\.|[^"\\\r\n])*"|'[^'\r\n]*')|(?<=\S)[ \t\xa0]+|\xa0|\t+(?=[\r\n])"""
)
_NULLS = ("", "~", "null", "Null", "NULL")
_TAGS = [f"tag:yaml.org,2002:{kind}" for kind in ("str", "int", "float", "seq", "map")]


@dataclass(frozen=True, kw_only=True)
class StudyFile:
    """A study file is a study together with the file that it was read from."""

    study: Study
    path: Path
    """This is the path as the user gave it, which is how messages show it."""
    folder: Path
    """This is the file's absolute folder. The paths in the study are relative to it."""
    lines: Mapping[Place, int] = field(default_factory=dict, repr=False)
    """This gives the line number of each key and list item."""

    def locating(self) -> AbstractContextManager[None]:
        """Within the block, add this file's name and a line number to any `StudyError`."""
        return errors_in(self.path, self.lines)


def read_study(
    path: str | os.PathLike[str], defaults: Mapping[str, object] | None = None
) -> StudyFile:
    """Return the study in a file, with `defaults` for the keys that it lacks.

    Raises `StudyError` if it is invalid, missing or unreadable.
    """
    path = Path(path)
    document = _Document()
    with errors_in(path, document.lines):
        data = document.load(decode(_content(path)))
        read_tests(data, path.parent)
        study = parse_study({**(defaults or {}), **data})
        _check_thousands(study, document.thousands)
    return StudyFile(study=study, path=path, folder=path.parent.resolve(), lines=document.lines)


@dataclass(frozen=True, kw_only=True)
class SentStudy:
    """This is a study that was read from a text. It only names its model."""

    study: Study
    lines: Mapping[Place, int]
    has_block: bool
    """This is true if the text also says how to run the model, which was left unread."""
    timeout: float | None
    """This is the time limit in that block."""

    def line_of(self, place: Place) -> int | None:
        """Return the line of a place, or of the nearest block around it."""
        places = (place[:end] for end in range(len(place), 0, -1))
        return next((self.lines[each] for each in places if each in self.lines), None)


def read_sent(text: str, tables: Mapping[str, bytes], model: ModelName | None = None) -> SentStudy:
    """Return the study in a text, without opening any path. Raises `StudyError`, with lines.

    `tables` are the contents of the files that `tests` may name. `model` takes the place of the
    text's own model. Without it, a model block is reduced to its name.
    """
    document = _Document()
    with errors_in("", document.lines):
        data = document.load(text.removeprefix("\ufeff"))
        given = data.get("model")
        block = _block(given) if isinstance(given, dict) and "type" in given else None
        if model or block:
            data["model"] = model or (block and block.name)
        read_tests(data, tables)
        study = parse_study(data)
        _check_thousands(study, document.thousands)
    timeout = block.timeout if block else None
    return SentStudy(study=study, lines=document.lines, has_block=bool(block), timeout=timeout)


def _block(given: Mapping[str, object]) -> Runnable:
    """Return the name and the time limit of a model block of any type."""
    with within(("model",)):
        try:
            return Runnable.model_validate({k: given[k] for k in ("name", "timeout") if k in given})
        except ValidationError as error:
            raise StudyError.of(error) from None


def read_value(text: str) -> object:
    """Return one value, parsed as it would be in a study file. Raises `StudyError`."""
    node = _compose(text)
    return None if node is None else _Document().value(node, ())


def _content(path: Path) -> bytes:
    if path.is_dir():
        raise StudyError.at((), f"is a folder; name the study file, as in {path / 'study.yaml'}")
    return read_limited(path, MAX_BYTES, "that is too large for a study file")


def _check_thousands(study: Study, places: Mapping[Place, str]) -> None:
    """Refuse a whole number written as 1.000, whose author probably meant a thousand."""
    data: Any = study.model_dump() if places else {}
    for place, text in places.items():
        with suppress(LookupError, TypeError):  # A merge or a shorthand has moved the value.
            if type(reduce(getitem, place, data)) is int:
                raise StudyError.at(
                    place, f"{quote(text)} is ambiguous; write it with no thousands separator"
                )


def _with_plain_spaces(text: str) -> str:
    """Return the text with spaces in place of no-break spaces and of tabs after a word.

    No-break spaces come with text copied from a web page. Quoted text is left alone, and so is a
    tab that indents, because its width is unknown.
    """

    def plain(match: re.Match[str]) -> str:
        return match[0] if match["quoted"] else " " * len(match[0])

    return _SPACES.sub(plain, text.rstrip("\x1a"))  # DOS ends a file with Ctrl-Z


def _compose(text: str) -> yaml.Node | None:
    """Return the text's tree of YAML nodes, or None if it is empty. Raises `StudyError`."""
    text = _with_plain_spaces(text)
    if text.lstrip().startswith("{"):
        text = text.replace("\t", " ")  # JSON may be indented with tabs, which YAML forbids
    try:
        node: yaml.Node | None = yaml.compose(text, Loader=yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else None
        raise StudyError.at((), _syntax_message(error), line=line) from None
    except yaml.reader.ReaderError as error:
        raise StudyError.at(
            (),
            f"holds the control character U+{error.character:04X}; save it as plain UTF-8 text",
            line=text.count("\n", 0, error.position) + 1,
        ) from None
    except (ValueError, OverflowError):
        raise StudyError.at((), r"holds a \U escape that is invalid; remove it") from None
    except RecursionError:
        raise StudyError.at((), f"is nested more than {MAX_NESTING} deep") from None
    return node


def _syntax_message(error: yaml.MarkedYAMLError) -> str:
    """Return a message for a YAML syntax error, with a remedy if the mistake is a common one."""
    problem = error.problem or ""
    if r"'\t'" in problem:
        return "holds a tab, which YAML forbids; use spaces"
    if "escape" in problem:
        return r'a \ within "..." starts an escape; write a path with / or in single quotes'
    if "mapping values are not allowed" in problem:
        return "a key cannot start here; check the indentation, and quote text that holds a colon"
    if "expected ',' or '}'" in problem and error.context_mark:
        line = error.context_mark.line + 1
        return f"a comma between two keys is missing, or the end of the {{ from line {line}"
    if error.context and error.context_mark:
        problem += f" ({error.context} from line {error.context_mark.line + 1})"
    return f"is not valid YAML or JSON: {problem}"


class _Document:
    """This turns YAML nodes into dicts, lists and text, and notes the line of every place."""

    def __init__(self) -> None:
        self.lines: dict[Place, int] = {}
        self.thousands: dict[Place, str] = {}
        """This holds the numbers written like 1.000, which may have a thousands separator."""
        self._values = 0

    def load(self, text: str) -> dict[str, object]:
        root = _compose(text)
        if not isinstance(root, yaml.MappingNode):
            raise StudyError.at((), "holds no study; expected name, variables, model and failure")
        return self._mapping(root, ())

    def value(self, node: yaml.Node, place: Place) -> object:
        self._values += 1
        if self._values > MAX_VALUES:
            raise StudyError.at(place[:1], f"holds over {MAX_VALUES} values; use fewer aliases")
        if len(place) > MAX_NESTING:
            raise StudyError.at(place[:1], f"is nested more than {MAX_NESTING} deep")
        if node.tag not in _TAGS:
            raise StudyError.at(place, f"the tag {quote(node.tag)} has no meaning here; remove it")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        if isinstance(node, yaml.SequenceNode):
            for index, item in enumerate(node.value):
                self.lines[(*place, index)] = item.start_mark.line + 1
            return [self.value(item, (*place, index)) for index, item in enumerate(node.value)]
        if isinstance(node, yaml.ScalarNode) and not node.style and node.value in _NULLS:
            return None
        if re.fullmatch(r"[1-9][0-9]{0,2}\.000", node.value):
            self.thousands[place] = node.value
        return _text(node)

    def _mapping(self, node: yaml.MappingNode, place: Place) -> dict[str, object]:
        inherited: dict[str, object] = {}
        own: dict[str, object] = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise StudyError.at(place, "a key must be plain text", line=line)
            key = _text(key_node)
            if node.flow_style and value_node.value == "" and not value_node.style:
                raise StudyError.at(place, _missing_value_message(key), line=line)
            if key in own:
                first = self.lines[(*place, key)]
                message = f"the key {quote(key)} is already on line {first}; keep one of the two"
                raise StudyError.at(place, message, line=line)
            self.lines[(*place, key)] = line
            value = self.value(value_node, (*place, key))
            if key != "<<":
                own[key] = value
                continue
            for parent in value if isinstance(value, list) else [value]:
                if not isinstance(parent, dict):
                    raise StudyError.at(place, "only a mapping can be merged with <<", line=line)
                inherited = parent | inherited
        return inherited | own


def _text(node: yaml.Node) -> str:
    """Return a scalar's text, joining the two escapes that JSON writes for a character > U+FFFF."""
    text: str = node.value
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")


def _missing_value_message(key: str) -> str:
    """Return the message for a key within braces that has no value.

    A decimal comma is the usual cause: YAML reads `{mean: 9,8}` as the keys `mean` and `8`.
    """
    if re.match(r"[0-9]", key) and not key.endswith(")"):
        return (
            f"a comma before {quote(key)} splits a number in two; "
            "write a decimal point and no thousands separator"
        )
    return (
        f"{quote(key)} has no value; within {{...}} put a space after each colon, "
        "and quotes around text that holds a comma"
    )
