"""This module defines the requests that start a new study from existing runs or results.

`Update` derives a changed study from an earlier one, `Import` starts one from runs made elsewhere,
and `Sample` checks a result on the true model. The earlier study is never changed.
"""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from pydantic import Field

from betaline_schema.api.runs import Runs
from betaline_schema.errors import StudyError, quote, unknown
from betaline_schema.expressions import NUMBER
from betaline_schema.record import Request
from betaline_schema.study.definition import MAX_EVALUATIONS, MAX_VARIABLES, Study, parse_study

_NUMBER = rf"[-+−]?\s*{NUMBER}"
_THRESHOLD = re.compile(rf"^\s*{_NUMBER}(?=\s*[<>≤≥])|(?<=[<>=≤≥])\s*{_NUMBER}\s*$")
"""This matches a number that is the whole left or right side of a comparison."""
_OTHER_SPREAD = {"sd": "cov", "cov": "sd"}
"""A variable has either `sd` or `cov`, so setting one of them removes the other."""


class Update(Request):
    """This is the body of POST /v1/studies/{id}/update, which derives a new study from an old one.

    The changes apply in the order `study`, `set`, `threshold`, `observe`.
    """

    study: dict[str, Any] | None = None
    """This is a whole study definition, which replaces the old one."""
    set: dict[str, Any] = Field(default_factory=dict, max_length=MAX_VARIABLES)
    """This sets values by their dotted path, as in {"accuracy": 0.02, "variables.c.mean": 11}.

    A null removes the key.
    """
    threshold: float | None = None
    """This replaces the number in `failure`, which must be one comparison with a number."""
    observe: list[dict[str, Any]] = Field(default_factory=list)
    """These observations are added to those of the study."""
    runs: Runs = Field(default_factory=list)
    """These runs were made elsewhere, and the new study starts from them too."""
    fresh: bool = False
    """If this is true, no evaluation of an earlier study is reused."""

    def applied_to(self, old: Study) -> Study:
        """Return the study with these changes. Raises `StudyError` if it would be invalid."""
        base = old if self.study is None else parse_study(self.study)
        data = base.as_data()
        for place, value in self.set.items():
            _set(data, place, deepcopy(value))
        if self.threshold is not None:
            data["failure"] = _with_threshold(parse_study(data), self.threshold)
        if self.observe:
            data["observations"] = [*parse_study(data).observations, *self.observe]
        return parse_study(data)


class Import(Request):
    """This is the body of POST /v1/imports, which starts a study from runs made elsewhere."""

    study: dict[str, Any]
    runs: Runs


class Sample(Request):
    """This is the body of POST /v1/studies/{id}/verify, which checks a result on the true model."""

    evaluations: int = Field(ge=1, le=MAX_EVALUATIONS)
    """The check may spend this many evaluations."""
    limit_state: str | None = None
    """Of a study's `limit_states`, this one is checked. The default is the governing one."""


def _set(data: dict[str, Any], place: str, value: object) -> None:
    """Set the value at a dotted path in a study's data, or remove the key if the value is None.

    A variable or a field may be named without `variables.` or `fields.` before it.
    """
    path = place.split(".")
    if path[0] == "model":
        raise StudyError.at(("model",), "cannot be set in an update; change it in its study file")
    if path[0] not in Study.model_fields:
        sections = {name: key for key in ("variables", "fields") for name in _mapping_at(data, key)}
        if path[0] not in sections:
            raise StudyError.at((), unknown("key", path[0], [*Study.model_fields, *sections]))
        path.insert(0, sections[path[0]])
    part: Any = data
    for depth, key in enumerate(path):
        if isinstance(part, list) and key in map(str, range(len(part))):
            step: Any = int(key)
        elif isinstance(part, dict):
            step = key
        else:
            raise StudyError.at(tuple(path[:depth]), f"has no part {quote(key)}; set it as a whole")
        if depth < len(path) - 1:
            part = part.setdefault(step, {}) if isinstance(part, dict) else part[step]
    if value is None:
        if isinstance(part, dict) and step not in part and len(path) > 1:
            raise StudyError.at(tuple(path[:-1]), unknown("key", step, part))
        if isinstance(part, list) or step in part:
            del part[step]
        return
    if isinstance(part, dict) and "distribution" in part and len(path) == 3:
        part.pop(_OTHER_SPREAD.get(path[-1]), None)
    part[step] = value


def _mapping_at(data: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    part = data.get(key)
    return part if isinstance(part, Mapping) else {}


def _with_threshold(study: Study, threshold: float) -> str:
    """Return the study's `failure` with its number replaced by the threshold."""
    failure = study.failure or ""
    if len(study.condition.comparisons) != 1 or len(_THRESHOLD.findall(failure)) != 1:
        raise StudyError.at(
            ("failure",), "is not one comparison with a number; give the whole new condition"
        )
    return _THRESHOLD.sub(f" {threshold!r}".removesuffix(".0"), failure).strip()
