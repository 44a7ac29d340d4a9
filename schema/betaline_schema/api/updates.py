"""Requests for a new study that builds on old runs."""

import re
from collections.abc import Mapping
from copy import deepcopy
from typing import Any

from pydantic import ConfigDict, Field

from betaline_schema.api.runs import Runs
from betaline_schema.errors import StudyError, quote, unknown
from betaline_schema.expressions import NUMBER
from betaline_schema.record import Record
from betaline_schema.study.definition import MAX_EVALUATIONS, MAX_VARIABLES, Study, parse_study

_NUMBER = rf"[-+−]?\s*{NUMBER}"
_THRESHOLD = re.compile(rf"^\s*{_NUMBER}(?=\s*[<>≤≥])|(?<=[<>=≤≥])\s*{_NUMBER}\s*$")
_RIVALS = {"sd": "cov", "cov": "sd"}


class Update(Record):
    """POST /v1/studies/{id}/update. Its parts apply in this order."""

    model_config = ConfigDict(extra="forbid")  # or a misspelt change would be dropped in silence

    study: dict[str, Any] | None = None
    """A whole study, in place of the old one."""
    set: dict[str, Any] = Field(default_factory=dict, max_length=MAX_VARIABLES)
    """Values by their place, as in {"accuracy": 0.02, "variables.c.mean": 11}. Null removes one."""
    threshold: float | None = None
    """In place of the number in `failure`."""
    observe: list[dict[str, Any]] = Field(default_factory=list)
    """Further observations."""
    runs: Runs = Field(default_factory=list)
    """Made elsewhere."""
    fresh: bool = False
    """Reuse no earlier evaluation."""

    def applied_to(self, old: Study) -> Study:
        """Raises `StudyError`."""
        base = old if self.study is None else parse_study(self.study)
        data = base.model_dump(mode="json", exclude_none=True)
        for place, value in self.set.items():
            _set(data, place, deepcopy(value))
        if self.threshold is not None:
            data["failure"] = _with_threshold(parse_study(data), self.threshold)
        if self.observe:
            data["observations"] = [*parse_study(data).observations, *self.observe]
        return parse_study(data)


class Import(Record):
    """POST /v1/imports."""

    model_config = ConfigDict(extra="forbid")

    study: dict[str, Any]
    runs: Runs


class Sample(Record):
    """POST /v1/studies/{id}/verify."""

    model_config = ConfigDict(extra="forbid")

    evaluations: int = Field(ge=1, le=MAX_EVALUATIONS)
    """Runs of the true model to spend."""


def _set(data: dict[str, Any], place: str, value: object) -> None:
    """A variable or a field may be named without `variables.` or `fields.` before it."""
    path = place.split(".")
    if path[0] == "model":
        raise StudyError.at(("model",), "is changed in its study file, and nowhere else")
    if path[0] not in Study.model_fields:
        homes = {name: key for key in ("variables", "fields") for name in _mapping_at(data, key)}
        if path[0] not in homes:
            raise StudyError.at((), unknown("key", path[0], [*Study.model_fields, *homes]))
        path.insert(0, homes[path[0]])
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
        part.pop(_RIVALS.get(path[-1]), None)
    part[step] = value


def _mapping_at(data: Mapping[str, Any], key: str) -> Mapping[str, Any]:
    part = data.get(key)
    return part if isinstance(part, Mapping) else {}


def _with_threshold(study: Study, threshold: float) -> str:
    failure = study.failure or ""
    if len(study.condition.comparisons) != 1 or len(_THRESHOLD.findall(failure)) != 1:
        raise StudyError.at(
            ("failure",), "is not one comparison with a number; give the whole new condition"
        )
    return _THRESHOLD.sub(f" {threshold!r}".removesuffix(".0"), failure).strip()
