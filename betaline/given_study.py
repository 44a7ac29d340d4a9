"""This module reads a study as Python's callers give it: as a file's path, or as a dict.

A dict has a study file's keys. It may also hold SciPy's distributions, and arrays for lists.
"""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from betaline.scipy_variables import is_distribution, keys_of
from betaline_schema.errors import Place, StudyError, listing
from betaline_schema.study import parameters
from betaline_schema.study.definition import parse_study
from betaline_schema.study.loader import MAX_NESTING, StudyFile, read_study
from betaline_schema.study.tabled_tests import read_tests

GivenStudy = str | os.PathLike[str] | Mapping[str, Any]

DICT = Path("study")
"""This stands for the path of a study that is a dict. Its files are in the current folder."""

_ADDED = ("lower", "upper", "maximum_of", "minimum_of")
"""These keys may change a distribution of SciPy's. Any other parameter would contradict it."""


def study_file(given: GivenStudy, defaults: Mapping[str, Any] | None = None) -> StudyFile:
    """Return the study, with `defaults` for the keys that it lacks. Raises `StudyError`."""
    if not isinstance(given, Mapping):
        return read_study(given, defaults)
    data = _plain(given, ())
    read_tests(data, Path.cwd())
    return StudyFile(study=parse_study({**(defaults or {}), **data}), path=DICT, folder=Path.cwd())


def _plain(value: Any, place: Place) -> Any:
    """Return a copy that holds only dicts, lists, numbers and texts where those will do."""
    if len(place) > MAX_NESTING:
        raise StudyError.at(place[:1], f"is nested more than {MAX_NESTING} deep")
    if is_distribution(value):
        value = {"distribution": value}
    if isinstance(value, Mapping):
        own = _with_keys(value, place) if is_distribution(value.get("distribution")) else value
        return {key: _plain(each, (*place, key)) for key, each in own.items()}
    if callable(value) and place == ("model",):
        raise StudyError.at(place, "give a function beside the study: run(study, model=function)")
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), place)
    if isinstance(value, list | tuple):
        return [_plain(each, (*place, index)) for index, each in enumerate(value)]
    return value


def _with_keys(entry: Mapping[str, Any], place: Place) -> dict[str, Any]:
    """Return the entry with a study file's keys in place of its distribution."""
    try:
        keys = keys_of(entry["distribution"])
    except ValueError as error:
        raise StudyError.at(place, str(error)) from None
    given = [key for key in entry if key in parameters.KEYS and key != "distribution"]
    if twice := [key for key in given if key in keys or key not in _ADDED]:
        raise StudyError.at(place, f"SciPy's distribution already sets {listing(twice)}")
    return keys | {key: value for key, value in entry.items() if key != "distribution"}
