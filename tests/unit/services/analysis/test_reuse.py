import numpy as np
import pytest

from betaline_schema.api.runs import Run
from betaline_schema.outcomes import Outcome
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.distributions import points
from betaline_services.analysis.given_runs import reuse
from betaline_services.analysis.points import Finished
from tests.support.rig import STUDY

STRENGTH, LOAD = STUDY["variables"].values()
U = [[0, 0], [-2, 1], [1, -3], [2, 2]]
"""Strengths of 10, 7, 11.5 and 13, with loads of 5, 6, 2 and 7."""


def study(method="auto", failure="margin < 0", **variables):
    variables = {"strength": STRENGTH, "load": LOAD, "k": 1} | variables
    variables = {name: value for name, value in variables.items() if value is not None}
    return parse_study(STUDY | {"variables": variables, "method": method, "failure": failure})


def finished(u=U):
    return [
        Finished(point=point, outcome=Outcome.OK, outputs={"margin": 1.0})
        for point in points(study(), np.array(u, float))
    ]


def applicable(new, old):
    selection = reuse.Selection(new)
    selection.add_earlier(old)
    return selection.finished


def loads(new, old=None):
    return [each.point.inputs["load"] for each in applicable(new, old or finished())]


def test_a_run_keeps_its_inputs_and_gets_its_place_in_the_new_distributions():
    found = applicable(study(load=LOAD | {"mean": 6, "sd": 2}), finished())
    expected = [[0, -0.5], [-2, 0], [1, -2], [2, 0.5]]
    assert np.allclose([each.point.u for each in found], expected)


@pytest.mark.parametrize(
    ("changes", "kept"),
    [
        ({"failure": "margin < 2"}, [5, 6, 2, 7]),
        ({"load": {"distribution": "uniform", "lower": 3, "upper": 6.5}}, [5, 6]),
        ({"load": LOAD | {"sd": 0.15}}, [5, 6]),
        ({"k": 1.001}, []),
        ({"k": None}, []),
        ({"depth": 3}, []),
        ({"k": LOAD | {"mean": 1}}, []),
        ({"load": 6}, [6]),
        ({"k": "load / 5"}, [5]),
        ({"failure": "settlement > 1"}, []),
        *(({"method": name}, []) for name in ("subset", "monte-carlo", "importance", "form")),
    ],
    ids=str,
)
def test_only_the_runs_that_the_new_study_could_have_made_apply(changes, kept):
    assert loads(study(**changes)) == pytest.approx(kept)


def test_a_run_without_outputs_applies_whatever_outputs_are_needed():
    old = [Finished(point=finished()[1].point, outcome=Outcome.INCOMPATIBLE, outputs={})]
    assert loads(study(failure="settlement > 1"), old) == pytest.approx([6])


def test_no_point_comes_twice_even_if_a_spreadsheet_has_rounded_it():
    selection = reuse.Selection(study())
    selection.add_earlier(finished([[1 / 3, 0], [1 / 3, 0], [1, 1]]))
    rounded = Run(inputs={"strength": 10.5, "load": 5.00000000000001}, outputs={"margin": 1})
    assert (selection.add_imported([rounded]), len(selection.finished)) == ([], 2)


def test_a_large_sample_is_thinned_evenly():
    selection = reuse.Selection(study())
    taken = selection.add_earlier(finished([[i / 900, 0] for i in range(900)]), sampled=True)
    assert (taken, selection.left_out.total()) == (list(range(0, 900, 3)), 600)


@pytest.mark.parametrize(
    ("inputs", "method", "message"),
    [
        ([{"strength": 9, "load": 5}], "subset", "would bias it"),
        ([{"strength": 9}], "auto", "run 1 has no value for load"),
        ([{"strength": 9, "load": 5, "lode": 5}], "auto", 'unknown input "lode"'),
        ([{"strength": 9, "load": [5]}], "auto", "needs one number for load"),
        ([{"strength": 9, "load": 5, "k": 2}], "auto", "1 with other variables or constants"),
        ([{"strength": 9e3, "load": 5}], "auto", "1 outside the distributions"),
        ([{"strength": x, "load": 5} for x in (8, 9, 10)], "auto", "all .* have load = 5"),
    ],
)
def test_imported_runs_that_are_useless_or_misleading_are_refused(inputs, method, message):
    runs = [Run(inputs=each, outputs={"margin": 1}) for each in inputs]
    with pytest.raises(Invalid, match=message):
        reuse.Selection(study(method)).add_imported(runs)
