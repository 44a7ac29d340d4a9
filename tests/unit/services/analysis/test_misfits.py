import math

import numpy as np
import pytest

from betaline_schema.api.runs import Run
from betaline_services.analysis.distributions import points
from betaline_services.analysis.given_runs.misfits import questions
from tests.support import stepping

VARIABLES = {
    "c": {"distribution": "lognormal", "mean": 9.8, "sd": 3, "unit": "kPa"},
    "phi": {"distribution": "normal", "mean": 30, "sd": 3},
    "q": {"distribution": "gumbel", "mean": 100, "sd": 20},
    "h": {"distribution": "uniform", "lower": 2, "upper": 3},
    "gamma": 18,
}
STUDY = stepping.study("auto", variables=VARIABLES)


def sample(count=12):
    rng = np.random.default_rng(1)
    return {
        "c": rng.lognormal(2.24, 0.3, count),
        "phi": rng.normal(30, 3, count),
        "q": rng.gumbel(91, 15.6, count),
        "h": rng.uniform(2, 3, count),
        "g": rng.normal(5000, 100, count),
    }


def asked(columns, study=STUDY):
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    return questions(study, [Run(outputs={"g": row.pop("g", 1)}, inputs=row) for row in rows])


def columns_at(study, u):
    found = points(study, np.array(u, float))
    return {name: [each.inputs[name] for each in found] for name in found[0].inputs}


@pytest.mark.parametrize("count", [1, 3, 12, 2000])
def test_a_random_sample_gets_no_question(count):
    assert asked(sample(count)) == []


def test_sweeps_and_runs_on_the_bounds_get_no_question():
    steps = np.linspace(0.5, 1.5, 9)
    assert (
        asked({"c": 9.8 * steps, "phi": 30 * steps, "q": 100 * steps, "h": [2, 3] * 4 + [2]}) == []
    )


def test_runs_around_a_design_point_get_no_question_although_a_swap_would_bring_them_nearer():
    variables = {
        "r": {"distribution": "normal", "mean": 10, "sd": 1},
        "s": {"distribution": "normal", "mean": 6, "sd": 1},
    }
    noise = np.random.default_rng(1).normal(0, 0.5, (2, 30))
    columns = {"r": 7 + noise[0], "s": 9 + noise[1]}
    assert asked(columns, stepping.study("auto", variables=variables)) == []


def test_a_first_run_at_the_means_shows_a_swap_and_a_corner_of_a_grid_does_not():
    variables = {
        "r": {"distribution": "normal", "mean": 10, "sd": 2},
        "s": {"distribution": "normal", "mean": 12, "sd": 2},
    }
    study = stepping.study("auto", variables=variables)
    assert asked({"r": [8, 8, 12, 12], "s": [10, 14, 10, 14]}, study) == []
    assert "swapped" in asked({"r": [12, 8, 9, 7], "s": [10, 14, 15, 13]}, study)[0]


def test_the_runs_of_a_study_get_no_question_until_two_like_columns_are_swapped():
    variables = {"c": VARIABLES["c"], "phi": {"distribution": "lognormal", "mean": 10, "sd": 2}}
    study = stepping.study("auto", variables=variables, accuracy=0.2)
    done = stepping.run(study, lambda c, phi: c + phi - 8).finished
    c, phi = ([round(each.point.inputs[name], 2) for each in done] for name in variables)
    assert asked({"c": c, "phi": phi}, study) == []
    assert asked({"c": c[1:], "phi": phi[1:]}, study) == []
    assert asked({"c": phi, "phi": c}, study) == [
        "the imported values of c suit the distribution of phi, and the other way round; "
        "are these two columns swapped?"
    ]


@pytest.mark.parametrize(
    ("source", "question"),
    [
        ({"c": "phi", "phi": "c"}, "of c suit the distribution of phi, and the other way round"),
        ({"q": "h", "h": "q"}, "of q suit the distribution of h, and the other way round"),
        ({"c": "phi", "phi": "q", "q": "c"}, "q suits c, phi suits q, c suits phi; are their"),
        ({"q": "g", "g": "q"}, "swapped"),
    ],
)
def test_columns_under_each_others_headings_are_named(source, question):
    columns = sample()
    [found] = asked({name: columns[source.get(name, name)] for name in columns})
    assert question in found


@pytest.mark.parametrize(
    ("name", "factor", "question"),
    [
        ("c", 1000, "5.73 to 15.3 kPa; is it in another unit, and so about 1,000 times too large?"),
        ("c", 0.001, "about 1,000 times too small?"),
        ("h", 100, "about 100 times too large?"),
        ("phi", math.pi / 180, "is it in radians instead of degrees?"),
        ("q", -1, "is it given with the opposite sign?"),
        ("h", 3.28, "is it the right column, in the right unit?"),
    ],
)
def test_a_column_in_another_unit_is_named_with_the_likely_factor(name, factor, question):
    columns = sample()
    [found] = asked(columns | {name: columns[name] * factor})
    assert found.startswith(f"the imported {name} is ")
    assert found.endswith(question)


def test_values_that_crowd_near_zero_are_questioned_although_they_could_occur():
    study = stepping.study("auto", variables={"q": {"distribution": "normal", "mean": 9, "sd": 4}})
    [found] = asked({"q": [0.004, 0.009, 0.011, 0.015]}, study)
    assert found.endswith("about 1,000 times too small?")


def test_a_constant_or_a_field_in_another_unit_is_named():
    assert asked(sample() | {"gamma": [18_000] * 12}) == [
        "the imported gamma is 18000, and the study's is 18; "
        "is it in another unit, and so about 1,000 times too large?"
    ]
    field = VARIABLES["c"] | {
        "kernel": "exponential",
        "lengths": 2,
        "grid": {"size": 4, "cells": 3},
    }
    study = stepping.study("auto", variables={}, fields={"cu": field})
    cu = sample()["c"].reshape(4, 3)
    assert asked({"cu": cu.tolist()}, study) == []
    assert "1,000 times too large" in asked({"cu": (1000 * cu).tolist()}, study)[0]


def test_discrete_heavy_tailed_and_conditional_variables_are_judged_like_the_others():
    variables = {
        "case": {
            "distribution": "discrete",
            "values": [0, 1, 5],
            "probabilities": [0.9, 0.09, 0.01],
        },
        "su": {"distribution": "lognormal", "tests": [28, 31, 24, 36]},
        "level": {"distribution": "table", "values": [2, 2.6, 3], "return_periods": [2, 100, 1e4]},
        "wave": {"distribution": "normal", "mean": "40 * level", "sd": 0.5},
    }
    study = stepping.study("auto", variables=variables)
    u = np.random.default_rng(1).normal(0, 2, (20, 4))
    for design in (u, np.vstack([np.zeros(4), u / 4 + [3, -3, 3, 1]])):
        columns = columns_at(study, design)
        assert asked(columns, study) == []
        [swap] = asked(columns | {"case": columns["level"], "level": columns["case"]}, study)
        assert "of case suit the distribution of level" in swap
        [unit] = asked(columns | {"su": np.multiply(columns["su"], 1000)}, study)
        assert unit.endswith("times too large?")
