import json
from pathlib import Path

import pytest
import yaml
from jsonschema import Draft202012Validator

from betaline_schema.study.definition import parse_study
from betaline_schema.study.json_schema import for_editors
from tests.support.rig import STUDY

ROOT = Path(__file__).parents[4]
FILES = [
    path for path in sorted(ROOT.glob("examples/*/*.yaml")) if "\nmodel:" in path.read_text("utf-8")
]
VALIDATOR = Draft202012Validator(for_editors())
FIELD = {"distribution": "Log-Normal", "mean": 5, "cov": "10%", "kernel": "exponential"}


def test_the_published_copy_is_current():
    Draft202012Validator.check_schema(for_editors())
    published = json.loads((ROOT / "docs" / "study.schema.json").read_text())
    assert published == for_editors(), "run: betaline schema > docs/study.schema.json"


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_every_shipped_example_is_valid(path):
    VALIDATOR.validate(yaml.safe_load(path.read_text("utf-8")))


@pytest.mark.parametrize(
    "changes",
    [
        {"method": "ak-mcs", "accuracy": "2%", "model": "beam", "seed": None},
        {"method": {"name": "subset", "samples": "1e3"}},
        {"model": {"name": "m", "type": "formula", "outputs": {"margin": 1}}},
        {"model": {"name": "m", "type": "command", "command": ["solve", 4]}},
        {"fields": {"cu": FIELD | {"lengths": 2, "grid": {"size": 18, "cells": 36}}}},
        {"fields": {"cu": FIELD | {"lengths": [2], "points": [1, 2.5]}}},
    ],
)
def test_shorthands_are_valid(changes):
    parse_study(yaml.load(json.dumps(STUDY | changes).replace("null", "1"), yaml.BaseLoader))
    VALIDATOR.validate(STUDY | changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"acuracy": 0.1},
        {"variables": {"c": {"distribution": "normal", "mean": 1, "std": 1}}},
        {"method": {"name": "subset", "smaples": 100}},
        {"model": {"name": "m", "type": "python", "funtion": "m.py:f"}},
        {"correlations": [["a", "b"]]},
    ],
)
def test_mistakes_are_not(changes):
    assert not VALIDATOR.is_valid(STUDY | changes)
