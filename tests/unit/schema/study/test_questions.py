"""Limit states, designs, targets and curves are understood, or refused with place and remedy."""

import json

import pytest
import yaml

from betaline_schema.errors import StudyError
from betaline_schema.study.definition import parse_study
from betaline_schema.study.loader import read_study
from betaline_services.studies.commands import content

NORMAL = {"distribution": "normal", "mean": 10, "sd": 2}
STUDY = {
    "name": "beam",
    "variables": {"R": NORMAL, "S": NORMAL, "price": 3, "twice": "2 * S"},
    "model": {"name": "m", "type": "formula", "outputs": {"g": "R - S", "w": "S / R"}},
    "failure": "g < 0",
}
RANGE = {"lower": 1, "upper": 2}
CHECKS = {"bending": {"failure": "g < 0", "target_beta": 3.8}, "sag": {"failure": "w > 2"}}


def design(b=RANGE, **changes):
    return {"target_beta": 3, "design": {"variables": {"b": b}, "minimise": "b"} | changes}


def checks(**limit_states):
    return {"failure": None, "limit_states": CHECKS | limit_states}


def curve(**keys):
    return {"fragility": {"lower": 0, "upper": 1} | keys}


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        (design({"lower": 2, "upper": 1}), "design.variables.b.upper", "exchange the two"),
        (design({"lower": 2, "upper": 2}), "design.variables.b.upper", "make it a constant"),
        (design({"lower": 2}), "design.variables.b", "upper"),
        (design(RANGE | {"step": 5}), "design.variables.b.step", "check its unit"),
        (design(RANGE | {"step": 0}), "design.variables.b.step", "0"),
        (design({"min": 1, "upper": 2}), "design.variables.b", '"lower"'),
        (design(variables={}), "design.variables", ""),
        (design(variables={"R": RANGE}, minimise="R"), "design.variables.R", "remove one"),
        (design(variables={"w": RANGE}, minimise="w"), "model.outputs.w", "rename one"),
        (design(minimise="b * g"), "design.minimise", "output of the model; write the cost"),
        (design(minimise="b * w"), "design.minimise", "output of the model; write the cost"),
        (design(minimise="b * R"), "design.minimise", "random; write its mean"),
        (design(minimise="b * twice"), "design.minimise", "random; write its mean"),
        (design(minimise="b * prise"), "design.minimise", 'did you mean "price"'),
        (design(minimise="price"), "design.minimise", "uses no design variable"),
        (design(maximise="b"), "design", "with a minus sign"),
        (design({"values": [1, 2]}), "design.variables.b", "give lower, upper and step"),
        (
            design() | {"variables": {"R": {"distribution": "normal", "tests": [9], "cov": "b"}}},
            "variables.R.cov",
            "the tests were made at one value",
        ),
        ({"target_pf": 1e-4}, "unknown key", "3.72 for 1e-4"),
        (design(minimize="b"), "design", '"minimise"'),
        (design(subject_to="w < b"), "design.subject_to", "make that a limit state"),
        (design(subject_to=["b < 2", "b < R"]), "design.subject_to", "which is random"),
        (design(subject_to="price < 2"), "design.subject_to", "uses no design variable"),
        (design() | {"target_beta": None}, "design", "needs a target; add one"),
        (design() | checks() | {"target_beta": None}, "limit_states.sag", "needs a target; add"),
        (design() | {"failure": None, "target_beta": None}, "design", '"failure"'),
        (design() | {"method": "form"}, "design", "set method to auto"),
        (design() | curve(output="g"), "fragility", "make the design variables constants"),
        (design() | {"observations": [{"holds": "g > 0"}]}, "observations", "study of their own"),
        ({"limit_states": CHECKS}, "limit_states", "move that into a limit state"),
        ({"failure": None, "limit_states": {}}, "limit_states", ""),
        (checks(sag={"target_beta": 2}), "limit_states.sag", "failure"),
        (checks(sag="v > 2"), "limit_states.sag.failure", "which the model does not give"),
        (checks(sag="R > 2"), "limit_states.sag.failure", "uses no output"),
        (checks() | {"method": "subset"}, "limit_states", "set method to auto"),
        (checks() | {"stop": "verdict"}, "limit_states.sag", "needs a target"),
        (checks() | curve(output="g"), "fragility", "write that as failure"),
        ({"stop": "verdict"}, "stop", "needs a target; add one"),
        ({"stop": "verdic", "target_beta": 3}, "stop", "verdict"),
        ({"on_stray": "ignore"}, "on_stray", "set_aside"),
        ({"target_beta": "CC2"}, "target_beta", "{consequence_class: CC2, years: 50}"),
        ({"target_beta": -1}, "target_beta", "0"),
        ({"target_beta": {"consequence_class": "CC2"}}, "target_beta", "years"),
        (
            {"target_beta": {"consequence_class": "CC4", "years": 50}},
            "target_beta.consequence_class",
            "CC1, CC2 or CC3",
        ),
        (
            {"target_beta": {"consequence_class": "CC2", "years": 100}},
            "target_beta.years",
            "write target_beta as a number",
        ),
        (curve(), "fragility", "give either output"),
        (curve(output="g", variable="S"), "fragility", "give either output"),
        (curve(output="S"), "fragility.output", "write variable: S"),
        (curve(variable="g"), "fragility.variable", "write output: g"),
        (curve(variable="twice"), "fragility.variable", "vary a constant or a variable"),
        (curve(variable="prise"), "fragility.variable", 'did you mean "price"'),
        (curve(variable="price", lower=2), "fragility", "upper must be above lower"),
        ({"outputs": {"R": {"unit": "kN"}}}, "outputs.R", "give its unit where it is defined"),
        ({"outputs": {"gg": {"unit": "kN"}}}, "outputs.gg", "choose from g, w"),
        ({"about": {"autor": "A"}}, "about", 'did you mean "author"'),
        (
            {"method": "importance", "observations": [{"holds": "g > 0"}]},
            "observations",
            "set method to auto",
        ),
    ],
)
def test_a_mistake_is_refused_with_its_place_and_remedy(changes, place, words):
    with pytest.raises(StudyError) as error:
        parse_study(STUDY | changes)
    first = str(error.value).splitlines()[0]
    assert first.startswith(place), first
    assert words in first.partition(": ")[2]


def test_a_mistake_in_a_file_names_its_line(tmp_path):
    text = yaml.safe_dump(STUDY | design({"lower": 2, "upper": 1}), sort_keys=False)
    (tmp_path / "study.yaml").write_text(text)
    line = text.splitlines().index("      upper: 1") + 1
    with pytest.raises(StudyError, match=rf"study.yaml:{line}: design.variables.b.upper"):
        read_study(tmp_path / "study.yaml")


@pytest.mark.parametrize(
    ("name", "one_year", "fifty_years"),
    [("CC1", 4.2, 3.3), ("CC2", 4.7, 3.8), ("CC3", 5.2, 4.3), ("rc 2", 4.7, 3.8), (3, 5.2, 4.3)],
)
def test_a_consequence_class_has_the_targets_of_en_1990(name, one_year, fifty_years):
    targets = [{"consequence_class": name, "years": years} for years in (1, "50")]
    found = [parse_study(STUDY | {"target_beta": each}).target for each in targets]
    assert found == [one_year, fifty_years]


def test_a_limit_state_without_a_target_takes_that_of_the_study():
    study = parse_study(STUDY | checks(tilt="w > 3") | {"target_beta": 1.5})
    found = {name: (part.failure, part.target) for name, part in study.parts.items()}
    assert found == {"bending": ("g < 0", 3.8), "sag": ("w > 2", 1.5), "tilt": ("w > 3", 1.5)}
    assert not study.is_surface


def test_only_what_can_change_the_runs_is_part_of_the_identity():
    def identity(**changes):
        return content(parse_study(STUDY | changes))

    described = {"about": {"project": "Quay 4", "revision": 2}, "outputs": {"g": {"unit": "kN"}}}
    assert identity(**described) == identity()
    assert identity(on_incompatible="condition", on_stray="set_aside") == identity()
    assert identity(target_beta=3, stop="accuracy") == identity(target_beta=3)
    assert identity(target_beta=3, stop="verdict") != identity(target_beta=3)
    assert identity(on_stray="keep") != identity()
    assert identity(**design()) != identity(**design(minimise="b^2"))


@pytest.mark.parametrize(
    "changes",
    [
        design(RANGE | {"step": 0.25, "unit": "m"}, subject_to="b < 1.8") | checks(),
        {"target_beta": {"consequence_class": "CC2", "years": 50}, "stop": "verdict"},
        curve(variable="price") | {"on_incompatible": "condition"},
    ],
)
def test_a_study_survives_json_with_the_readings_that_its_author_stated(changes):
    study = parse_study(STUDY | changes)
    again = parse_study(json.loads(json.dumps(study.as_data())))
    assert (again, again.stated) == (study, [key for key in changes if key.startswith("on_")])


def test_a_design_variable_stays_on_its_steps_and_can_be_fixed():
    study = parse_study(STUDY | design({"lower": 0.1, "upper": 0.75, "step": 0.1, "unit": "m"}))
    assert (study.settable["b"].top, study.at().constants["b"]) == (0.7, 0.4)
    fixed = study.at({"b": 0.2})
    assert (fixed.constants["b"], fixed.unit("b"), list(fixed.random)) == (0.2, "m", ["R", "S"])
