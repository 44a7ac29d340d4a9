import json
import math
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from betaline_schema.errors import StudyError
from betaline_schema.study.definition import Study, parse_study

NORMAL = {"distribution": "normal", "mean": 10, "sd": 2}
BETA = {"distribution": "beta", "mean": 0.5, "sd": 0.1, "lower": 0, "upper": 1}
STUDY = {
    "name": "beam",
    "variables": {"S": NORMAL, "k": 2, "R": NORMAL},
    "model": "beam",
    "failure": "g < k",
}


def refusal(**changes):
    with pytest.raises(StudyError) as error:
        parse_study(STUDY | changes)
    json.dumps(error.value.problems, allow_nan=False)
    return str(error.value)


def formula(**outputs):
    return {"name": "f", "type": "formula", "outputs": outputs}


def test_variables_keep_their_order_and_constants_are_set_apart():
    study = parse_study(STUDY)
    assert list(study.random) == ["S", "R"]
    assert study.constants == {"k": 2}


@pytest.mark.parametrize(
    "model",
    [
        "beam",
        {"name": "beam", "fingerprint": "abc"},
        formula(h="R - S", g="h / k"),
        {"name": "m", "type": "python", "function": "m.py:f", "timeout": 5},
        {"name": "m", "type": "command", "command": ["solve", "deck"], "files": ["deck"]},
    ],
)
def test_a_study_survives_json(model):
    study = parse_study(
        STUDY | {"model": model, "correlations": [["R", "S", -1]], "seed": 2**62 + 1}
    )
    assert parse_study(json.loads(study.model_dump_json())) == study
    assert study.seed == 2**62 + 1


def test_the_coordinator_gets_no_code_or_path():
    study = parse_study(STUDY | {"model": {"name": "m", "type": "command", "command": ["solve"]}})
    assert study.for_coordinator("abc").model_dump()["model"] == {"name": "m", "fingerprint": "abc"}


def test_usual_spellings_are_understood():
    variable = {"distribution": "Log-Normal", "mean": "3e5", "cov": "10 %"}
    study = parse_study(STUDY | {"variables": {"k": variable}, "method": {"name": "Auto"}})
    assert study.random["k"].distribution == "lognormal"
    assert study.random["k"].deviation == pytest.approx(30_000)
    assert study.method.name == "auto"


@pytest.mark.parametrize(
    ("variable", "message"),
    [
        (NORMAL | {"std": 1}, 'variables.x: unknown key "std"; did you mean "sd"?'),
        (NORMAL | {"distribution": "lognormel"}, 'did you mean "lognormal"?'),
        (NORMAL | {"sd": None}, "add sd"),
        (NORMAL | {"sd": 0}, "for a constant"),
        (NORMAL | {"cov": 0.2}, "keep one"),
        (NORMAL | {"sd": None, "cov": 25}, "x.cov: 25 is ambiguous; write 25% or 0.25"),
        (NORMAL | {"sd": None, "cov": 0.2, "mean": 0}, "give sd"),
        (NORMAL | {"mode": 3}, "remove mode"),
        (NORMAL | {"lower": 3, "upper": 3}, "must be above lower"),
        (NORMAL | {"mean": True}, "expected a number"),
        (NORMAL | {"mean": math.nan}, "finite"),
        (NORMAL | {"mean": 10**400}, "finite"),
        (NORMAL | {"distribution": "weibull", "mean": -1}, "only positive"),
        (NORMAL | {"distribution": "gamma", "upper": 0}, "only positive"),
        (NORMAL | {"distribution": "exponential", "mode": 1}, "remove mode"),
        (NORMAL | {"distribution": "loguniform"}, "given by lower, upper"),
        ({"distribution": "triangular", "lower": 0, "mode": 2, "upper": 1}, "must lie between"),
        (BETA | {"sd": 0.5}, "must be below 0.5"),
        (BETA | {"mean": 1}, "must lie between"),
        ({"mean": 1, "sd": 1}, '"distribution" is missing'),
        ("9,8", "decimal point"),
        ([1, 2], "found a list"),
    ],
)
def test_an_impossible_variable_is_refused_with_the_remedy(variable, message):
    assert message in refusal(variables={"x": variable})


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"acuracy": 0.1}, 'did you mean "accuracy"?'),
        ({"accuracy": 5}, "write 0.05 or 5%"),
        ({"seed": -1}, "seed: should be greater"),
        ({"max_evaluations": 2.5}, "whole number"),
        ({"name": "a\0b"}, "NUL"),
        ({"method": "sorm"}, 'unknown method "sorm"'),
        ({"variables": {"k": 1}}, "none is random"),
        ({"variables": {"c'": NORMAL}}, "cannot be used in an expression"),
        ({"correlations": [["R", "s", 0.5]]}, 'correlations[0]: unknown variable "s"; did you'),
        ({"correlations": [["R", "k", 0.5]]}, "is a constant"),
        ({"correlations": [["R", "R", 0.5]]}, "named twice"),
        ({"correlations": [["R", "S", 0.5], ["S", "R", 0.5]]}, "[1]: "),
        ({"correlations": [["R", "S", 1.5]]}, "between -1 and 1"),
        ({"correlations": [["R", "S", 0, 5]]}, "decimal point"),
        ({"failure": "R < S"}, "uses no output"),
        ({"model": formula(g="R - T")}, 'model.outputs.g: unknown name "T"'),
        ({"model": formula(g="R -")}, "model.outputs.g: expected a number"),
        ({"model": formula(G="R - S")}, 'did you mean "G"?'),
        ({"model": formula(g="R", S="1")}, "also the name of a variable"),
        ({"model": {"name": "m", "function": "m.py:f"}}, '"type" is missing'),
        ({"model": {"name": "m", "type": "pyton"}}, 'did you mean "python"?'),
        ({"model": {"name": "m", "type": "python", "function": "m.py"}}, "model.py:evaluate"),
        ({"model": {"name": "m", "type": "command", "command": "a b"}}, "without a shell"),
    ],
)
def test_an_inconsistent_study_is_refused_with_the_place(changes, message):
    assert message in refusal(**changes)


def test_outputs_must_give_what_failure_needs_without_shadowing_an_input():
    study = parse_study(STUDY)
    assert study.refusal({"g", "R"}) is None
    assert study.refusal({"G"}).startswith('failure uses "g", which the model does not give')
    assert '(it gives G, w); did you mean "G"?' in study.refusal(["G", "w"])
    assert '"k", which is both' in study.refusal({"g", "k"})


KEYS = st.sampled_from(["name", "type", "distribution", "mean", "cov", "outputs", "x", 1])
JUNK = st.recursive(
    st.none() | st.booleans() | st.floats() | st.text(max_size=3) | st.just("formula"),
    lambda part: st.lists(part, max_size=3) | st.dictionaries(KEYS, part, max_size=3),
    max_leaves=6,
)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.sampled_from(list(Study.model_fields)), JUNK)
def test_any_value_is_accepted_or_refused(key, junk):
    with suppress(StudyError):
        parse_study(STUDY | {key: junk})
