"""The usual slips are found with their remedy, and sound studies get no warning."""

import pytest
import yaml

from benchmarks import design_problems, problems, solver_problems
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.distributions import mean_inputs
from betaline_services.analysis.slips import slips

CASES = problems.CASES | solver_problems.CASES
FIELD = "kernel: exponential, lengths: [2], grid: {size: [4], cells: [3]}"


def law(distribution, keys):
    return yaml.safe_load(f"{{distribution: {distribution}, {keys}}}")


def normal(mean, sd, more=""):
    return law("normal", f"mean: {mean}, sd: {sd}, {more}")


def lognormal(mean, cov, more=""):
    return law("lognormal", f"mean: {mean}, cov: {cov}, {more}")


def found(variables, formula=None, failure="g < 0", outputs=None, **keys):
    model = {"name": "m", "type": "formula", "outputs": {"g": formula}} if formula else "m"
    study = {"name": "s", "variables": variables, "model": model, "failure": failure} | keys
    return [str(slip) for slip in slips(parse_study(study), outputs=outputs)]


def only(*arguments, **keys):
    [message] = found(*arguments, **keys)
    return message


MARGIN = {"R": normal(1500, 150), "S": normal(900, 100)}
PHI = {"phi": normal(30, 2, "unit: deg")}


@pytest.mark.parametrize(
    ("name", "variable", "remedy"),
    [
        ("R", normal(250, 0.12), "cov: 12%"),
        ("x", normal(200, 0.1), "cov: 10%"),
        ("fc", law("lognormal", "mean: 38, sd: 0.15"), "cov: 15%"),
        ("f_y", normal(355, 0.07, "unit: N/mm²"), "cov: 7%"),
        ("phi_sand", normal(32, 0.1, "unit: deg"), "cov: 10%"),
        ("c", law("lognormal", "mean: 10, sd: 0.3, unit: kPa"), "cov: 30%"),
        ("gamma", normal(18, 0.05, "unit: kN/m3"), "cov: 5%"),
        ("wind", law("gumbel", "mean: 120, sd: 0.35"), "cov: 35%"),
        ("M_Ed", normal(-400, 0.2, "unit: kNm/m"), "cov: 20%"),
        ("R", law("lognormal", "characteristic: 300, quantile: 0.05, sd: 0.1"), "cov: 10%"),
        ("theta", law("lognormal", "mean: 1.1, sd: 10"), "cov: 10%"),
        ("k", law("lognormal", "mean: 0.00001, sd: 0.5, unit: m/s"), "cov: 50%"),
        ("phi", lognormal(30, 2), "sd: 2,"),
        ("gamma", law("normal", "mean: 18, cov: 0.9"), "sd: 0.9"),
        ("x", lognormal(25, 1.5), "sd: 1.5"),
        ("d", law("normal", "mean: 450, cov: 2, unit: mm"), "sd: 2,"),
        ("fy", lognormal(500, 2), "cov: 2%"),
    ],
)
def test_a_scatter_under_the_wrong_key_is_questioned(name, variable, remedy):
    message = only({name: variable})
    assert message.startswith(f"variables.{name}.")
    assert f"write {remedy}" in message


@pytest.mark.parametrize(
    "variables",
    [
        {"span": normal(6000, 0.5), "h": normal(400, 0.2), "d_pile": normal(600, 0.1)},
        {"a": normal(12000, 0.3, "unit: mm"), "R": normal(500, 0.2, "unit: mm")},
        {"top": normal(374.2, 0.05, "unit: m NAP"), "lake": normal(371, 0.3, "unit: m+NAP")},
        {"R": normal(374.2, 0.05), "S": law("gumbel", "mean: 372, sd: 0.3")},
        {"R": normal(374.2, 0.05), "S": law("gev", "location: 372, scale: 0.3, xi: -0.1")},
        {"R": normal(374.2, 0.05), "S": law("table", "values: [372, 373], cdf: [0.5, 0.99]")},
        {"R": normal(374.2, 0.05), "S": law("uniform", "lower: 371, upper: 374")},
        {"rho": normal(7850, 0.5, "unit: kg/m3"), "rho_c": normal(2.4, 0.05, "unit: t/m3")},
        {"gamma_w": normal(9.81, 0.03), "gamma_s": normal(78.5, 0.4, "unit: kN/m3")},
        {"rho_w": normal(1000, 0.1, "unit: kg/m3"), "gamma_c": normal(24, 0.1, "unit: kN/m3")},
        {"lake": normal(371, 0.25), "freeboard": "374 - lake"},
        {"phi": normal(2, 0.6), "R": normal(4, 1), "As": normal(1256, 0.4)},
        {"g0": normal(9.81, 0.02), "T": normal(293, 0.2, "unit: K")},
        {"batter": normal(45, 0.1, "unit: deg"), "speed": normal(50, 0.02, "unit: Hz")},
        {"theta": normal(1, 0.05), "nu": normal(0.3, 0.03), "G": normal(2, 0.2)},
        {"k": lognormal(12, 1.5), "seepage": lognormal(8, 2, "unit: m/day")},
        {"E": lognormal(20, 1, "unit: MPa"), "N": lognormal(2000000, 1.5)},
        {"q": law("gamma", "mean: 0.5, cov: 1.3, unit: kPa"), "c": lognormal(5, 0.8, "unit: kPa")},
        {"R": normal(100, 10), "fc": normal(30, 6, "unit: MPa"), "E": normal(40, 16)},
        {"toe": normal(-14, 0.2), "table": normal(1, 0.5, "unit: m, role: resistance")},
        {"R": normal(1, 0.5), "S": normal(-0.3, 0.2)},
        {"residual": normal(90, 40, "unit: MPa"), "wind": normal(1, 0.6, "unit: kPa")},
        {"a": normal(1, 1), "b": normal(1, 1), "c": normal(1, 1)},
        {"su": normal(20, 8, "unit: kPa, lower: 0")},
        {"su": normal(20, 8, "unit: kPa"), "su_model": "max(0.1, su)"},
    ],
    ids=" ".join,
)
def test_sound_variables_are_not_questioned(variables):
    assert found(variables) == []


@pytest.mark.parametrize(
    ("name", "more"),
    [("c", "unit: kPa"), ("su", ""), ("R", ""), ("E_soil", ""), ("x", "role: resistance")],
)
def test_a_strength_that_can_be_negative_is_given_with_its_probability(name, more):
    message = only({name: normal(10, 5, more)})
    assert "negative with a probability of 0.023" in message  # Φ(−2)
    assert "lognormal" in message


def test_a_formula_shows_which_stress_is_the_strength():
    stresses = {"x": normal(30, 12, "unit: MPa"), "y": normal(5, 3, "unit: MPa")}
    assert only(stresses, "x - y").startswith("variables.x: is negative")


def test_a_rarer_negative_strength_matters_under_a_higher_target():
    strength = {"fc": normal(45, 10)}  # Φ(−4.5) = 3.4e-6
    assert found(strength, target_beta=3.8) == []
    assert "3.4e-06" in only(strength, target_beta=4.7)


@pytest.mark.parametrize(
    ("distribution", "keys", "remedy"),
    [
        ("lognormal", "mu: 300, sigma: 0.1", "write mean: 300, sd: 0.1"),
        ("lognormal", "mu: 25, sigma: 4", "write mean: 25, sd: 4"),
        ("gumbel", "characteristic: 100, quantile: 2%, cov: 20%", "write quantile: 98%"),
        ("normal", "mean: 9, sd: 1, role: resistance, characteristic_quantile: 0.95", ": 5%"),
        ("lognormal", "tests: [41, 36.5, 523, 44.8, 39.2]", "523 is far from"),
        ("lognormal", "tests: [41, 36.5, 5.23, 44.8, 39.2]", "5.23 is far from"),
        ("lognormal", "mu: 38, sigma: 0.15", "write mean: 38, sd: 0.15"),
        ("lognormal", "tests: [41,5, 36,2, 44,8]", "write 41.5"),
        ("lognormal", "tests: [301,25, 290,75]", "write 301.25"),
        ("normal", "mean: 9, sd: 1, role: resistance, maximum_of: 50", "belongs on the load"),
        ("gumbel", "mean: 9, sd: 1, role: load, minimum_of: 50", "write maximum_of"),
        ("normal", "tests: [41, 26, 58, 44, 31], unit: kPa, role: resistance", "negative"),
    ],
)
def test_a_number_with_another_meaning_is_questioned(distribution, keys, remedy):
    assert remedy in only({"x": law(distribution, keys)})


@pytest.mark.parametrize(
    ("distribution", "keys"),
    [
        ("lognormal", "mu: 26.07, sigma: 0.03"),
        ("lognormal", "mu: 36.9, sigma: 0.46"),
        ("lognormal", "tests: [12, 9, 15, 8]"),
        ("weibull", "mean: 9, sd: 1, role: resistance, minimum_of: 50"),
        ("lognormal", "mu: -12, sigma: 2.3"),
        ("normal", "characteristic: 4.2, quantile: 0.95, cov: 15%"),
        ("gumbel", "characteristic: 100, quantile: 0.98, cov: 20%, maximum_of: 50"),
        ("lognormal", "tests: [0.2, 0.9, 3, 1.4, 25, 6]"),
        ("normal", "tests: [-0.4, 0.1, 0.3, 0, 0.2]"),
        ("discrete", "values: [-1, 1], probabilities: [0.1, 0.9], role: resistance"),
    ],
)
def test_sound_parameters_are_not_questioned(distribution, keys):
    assert found({"x": law(distribution, keys), "y": normal(0, 1)}) == []


def test_a_mean_that_is_a_constant_is_questioned_like_a_number():
    assert "write cov: 10%" in only({"nominal": 300, "fy": normal("1.1 * nominal", 0.1)})


def test_a_strength_is_known_by_its_name_when_it_has_a_maximum():
    assert "strongest of 50" in only({"fy": lognormal(300, 0.1, "maximum_of: 50")})


def test_a_field_is_questioned_like_a_variable():
    assert only({}, fields={"su": normal(50, 0.2, FIELD)}).startswith("fields.su.sd: ")
    assert "negative" in only({}, fields={"su": normal(50, 20, FIELD)})
    sand = {"phi": normal(30, 2, FIELD)}
    assert "tan(radians(phi[1]))" in only({}, "abs(tan(phi[1]))", fields=sand)


@pytest.mark.parametrize(
    ("variables", "formula", "remedy"),
    [
        (PHI, "tan(phi)", "tan(radians(phi))"),
        (PHI, "tan(45 + phi / 2)^2", "tan(radians(45 + phi / 2))"),
        (PHI, "tan(pi / 4 + phi / 2)^2", "radians(...) around each term"),
        (PHI, "tan(45 + radians(phi) / 2)", "radians(...) around each term"),
        (PHI, "(1 - sin(phi)) / (1 + sin(phi))", "sin(radians(phi))"),
        (PHI, "tan(radians(phi)) / tan(25)", "tan(radians(25))"),
        (PHI, "tan(radians(phi)) * cos(20)", "cos(radians(20))"),
        (PHI | {"delta": "2 / 3 * phi"}, "cos(delta)", "cos(radians(delta))"),
        (PHI | {"r": 0.67}, "cos(r * phi)", "cos(radians(r * phi))"),
        ({"tilt": normal(0, 2, "unit: °")}, "sin(tilt)", "sin(radians(tilt))"),
        ({"a": normal(35, 2)}, "sin(a)", "sin(radians(a))"),
        ({"mu": normal(0.6, 0.05), "a": "degrees(atan(mu))"}, "sin(a)", "sin(radians(a))"),
        ({"x": normal(1, 0.1), "i": {"value": 3, "unit": "deg"}}, "x * sin(i)", "sin(radians(i))"),
    ],
)
def test_degrees_are_found_by_unit_or_by_size(variables, formula, remedy):
    message = only(variables, f"abs({formula})")
    assert message.startswith("model.outputs.g: ")
    assert remedy in message


def test_degrees_are_found_in_every_kind_of_formula():
    variables = PHI | {
        "mu": normal("abs(tan(phi))", 0.05),
        "K0": "1 - sin(phi)",
        "phi_d": "atan(tan(phi) / 1.25)",
        "mu_d": "tan(phi_d)",
    }
    messages = found(variables, failure="g < cos(phi)", observations=[{"holds": "g > sin(phi)"}])
    assert [message.partition(":")[0] for message in messages] == [
        "variables.K0",
        "variables.phi_d",
        "variables.mu.mean",
        "failure",
        "observations[0]",
    ]


@pytest.mark.parametrize(
    ("variables", "formula"),
    [
        (PHI, "tan(radians(phi))"),
        (PHI, "tan(phi * pi / 180)"),
        (PHI, "tan(phi / 57.3) + sin(0.01745 * phi)"),
        (PHI, "tan(pi / 4 + radians(phi) / 2)"),
        (PHI, "cos(atan(tan(radians(phi)) / 1.25))"),
        (PHI | {"phi_r": "phi * pi / 180"}, "tan(phi_r)"),
        ({"phi": normal(0.55, 0.03)}, "tan(phi)"),
        ({"phi": normal(7, 0.5, "unit: rad")}, "sin(phi)"),
        ({"omega": normal(12, 1), "t": 1.5}, "sin(omega * t)"),
        ({"omega": normal(12, 1), "t": 1.5, "phase": "omega * t"}, "sin(phase)"),
        ({"f": normal(3, 0.2)}, "cos(2 * pi * f)"),
        ({"x": normal(4, 1)}, "sin(5 * x / 2)"),
    ],
)
def test_radians_are_left_alone(variables, formula):
    assert found(variables, f"abs({formula})") == []


def test_radians_that_are_converted_again_are_found():
    assert "in radians already" in only({"phi": normal(0.5, 0.03, "unit: rad")}, "radians(phi)")


def sized(lower, upper):
    design = {"variables": {"z": {"lower": lower, "upper": upper}}, "minimise": "z"}
    return {"design": design, "target_beta": 3}


def test_a_design_is_questioned_if_every_size_fails_or_only_the_costly_ones():
    assert "every design that was tried" in only(MARGIN, "z * R - S", "g > 0", **sized(1, 2))
    assert "in the costlier designs" in only(MARGIN, "z * R - S", "g > 0", **sized(0.1, 2))
    assert "a factor of 2500" in only(MARGIN, "z * R - S / 1000", **sized(1, 2))


@pytest.mark.parametrize(
    ("failure", "lower", "upper"),
    [("g < 0", 0.1, 0.9), ("g < 0", 0.01, 5000), ("g < 0 or g > 1000", 0.7, 3)],
)
def test_a_design_may_fail_or_be_far_too_strong_at_some_sizes(failure, lower, upper):
    assert found(MARGIN, "z * R - S", failure, **sized(lower, upper)) == []


def test_failure_at_the_mean_needs_a_formula_or_an_evaluation():
    assert 'fails at the mean values, where "g" is 1.667' in only(MARGIN, "R / S", "g > 1")
    assert found(MARGIN, failure="g > 1") == []
    assert "fails at the mean" in only(MARGIN, failure="g > 1", outputs={"g": 1.7})


def test_failure_at_the_mean_follows_and_and_or():
    outputs = {"a": -1.0, "b": 1.0}
    assert found(MARGIN, failure="a < 0 and b < 0", outputs=outputs) == []
    assert '"a < 0"' in only(MARGIN, failure="b < 0 or a < 0", outputs=outputs)


@pytest.mark.parametrize(("target", "beta"), [(1e-3, "3.09"), (0.05, "1.64"), (0.9999, "3.72")])
def test_a_probability_as_the_target_is_converted(target, beta):
    assert only(MARGIN, target_beta=target).endswith(f"write target_beta: {beta}")


@pytest.mark.parametrize("target", [0, 0.5, 1, 1.5, 3.8])
def test_a_low_target_is_left_alone(target):
    assert found(MARGIN, target_beta=target) == []


@pytest.mark.parametrize(
    ("formula", "failure"),
    [("R - S", "g < 0"), ("S - R", "g > 0"), ("R / S", "g < 1"), ("-1 + R / S", "0 > g")],
)
def test_sides_in_different_units_are_found_in_any_form(formula, failure):
    too_safe = {"R": normal(1500, 300), "S": law("gumbel", "mean: 0.75, cov: 0.3")}
    assert "a factor of 2000 apart" in only(too_safe, formula, failure)
    too_weak = {"R": lognormal(1.5, 0.2), "S": law("gumbel", "mean: 750, cov: 0.3")}
    assert "a factor of 500 apart" in found(too_weak, formula, failure)[0]


def test_a_solvers_output_in_another_unit_is_found():
    assert "compares 25 with 0.012" in only(MARGIN, failure="w > 25", outputs={"w": 0.012})
    seen = [{"output": "w", "value": 14, "sd": 1}]
    message = only(MARGIN, failure="w > 0.025", outputs={"w": 0.012}, observations=seen)
    assert message.startswith('observations[0]: "w" is 0.012')


@pytest.mark.parametrize(
    ("variables", "formula", "failure"),
    [
        ({"stress": lognormal(20, 0.35)}, "(stress / 100)^5", "g > 1"),
        ({"e": normal(0.0001, 0.3)}, "abs(e)", "g > 1"),
        ({"gap": normal(5, 1.5)}, "gap", "g < 0.001"),
        ({"x": normal(0, 1)}, "3 - x - 1e-3", "g < 0"),
        ({"x": normal(0.1, 0.01)}, "3 * x - 0.3", "g > 0.05"),
    ],
)
def test_a_side_that_is_small_only_at_the_mean_is_left_alone(variables, formula, failure):
    assert found(variables, formula, failure) == []


@pytest.mark.parametrize(("failure", "value"), [("g < 0", 2e6), ("g > 0.01", 0), ("g > 1", 0.02)])
def test_a_zero_or_a_wide_margin_is_no_slip_of_units(failure, value):
    assert found(MARGIN, failure=failure, outputs={"g": value}) == []


def test_inputs_that_no_formula_needs_are_listed():
    spare = {"Q": normal(5, 1), "twice": "2 * Q", "factor": 1.1}
    assert "nothing uses Q, twice, factor," in only(MARGIN | spare, "R - S")
    assert found(MARGIN | spare) == []


def test_an_input_may_be_used_by_a_parameter_or_by_failure_alone():
    variables = {"q": normal(900, 50), "S": normal("q", 100), "R": normal(1500, 150)}
    assert found(variables, "S", "g > R") == []


@pytest.mark.parametrize("name", CASES)
def test_no_benchmark_is_questioned_unless_it_fails_at_the_mean(name):
    case = CASES[name]
    study = case.study(seed=1, roles=True)
    outputs = case.outputs(*mean_inputs(study).values())
    said = slips(study, outputs={key: float(value) for key, value in outputs.items()})
    assert ["fails at the mean" in slip.message for slip in said] == [True] * (case.pf > 0.5)


@pytest.mark.parametrize("name", design_problems.DESIGNS)
def test_no_benchmark_of_design_is_questioned(name):
    assert slips(design_problems.DESIGNS[name].study(seed=1)) == []
