"""This module writes a study as a YAML file for a person to edit, which `loader` reads back."""

from typing import Any

import yaml

from betaline_schema.study.definition import Study
from betaline_schema.study.keys import TREATMENTS

_ALWAYS = ("accuracy", "max_evaluations", *TREATMENTS)
"""These keys are written even with their default: two are often changed, and the others settle."""

_WIDTH = 10_000
"""No line is broken before this length, so that each variable has one line."""


def study_text(study: Study) -> str:
    """Return the text of a study file, without the keys that only repeat a default."""
    data, set_apart = study.as_data(), study.model_dump(mode="json", exclude_defaults=True)
    data = {key: value for key, value in data.items() if key in {*set_apart, *_ALWAYS}}
    if "method" in data:
        options = set_apart["method"] | {"name": study.method.name}
        data["method"] = options["name"] if len(options) == 1 else {"name": None} | options
    # A dump of its own puts each key of the study on a line, whatever the others hold.
    return "".join(_dumped(key, _plain(value)) for key, value in data.items())


def _dumped(key: str, value: Any) -> str:
    is_short = isinstance(value, dict | list) and key not in ("about", "variables")
    is_nested = isinstance(value, dict) and any(isinstance(x, dict) for x in value.values())
    return yaml.safe_dump(
        {key: value},
        default_flow_style=None if is_short or is_nested else False,
        sort_keys=False,
        allow_unicode=True,
        width=_WIDTH,
    )


def _plain(value: Any) -> Any:
    """Return the data with 7 in place of 7.0."""
    if isinstance(value, dict):
        return {key: _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e15
    return int(value) if is_whole else value
