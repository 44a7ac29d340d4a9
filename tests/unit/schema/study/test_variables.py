"""A variable is read as its author meant it, or refused with the reason."""

import pytest
import yaml

from betaline_schema.errors import StudyError, did_you_mean
from betaline_schema.study.definition import parse_study

X = "{distribution: normal, mean: 10, sd: 2}"
COIN = "{distribution: discrete, values: [0, 1], probabilities: [0.5, 0.5]}"
IN_SPACE = "kernel: exponential, lengths: [2], points: [0, 1]"


def parsed(variables, rest=""):
    """Return a study with the variable x and these further ones, read as text like a file's."""
    text = f"{{name: s, model: m, failure: g < 0, variables: {{x: {X}, {variables}}}, {rest}}}"
    return parse_study(yaml.load(text, yaml.BaseLoader))


def refusal(variables, rest=""):
    with pytest.raises(StudyError) as error:
        parsed(variables, rest)
    return str(error.value)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("normal, mean: 1, sd: 1, shift: 1", "remove shift"),
        ("lognormal, mean: 1, sd: 1, shift: 2", "v.mean: must be above shift (2)"),
        ("lognormal, mu: 1, sd: 1", "given by mean, sd or cov; or by mu, sigma"),
        ("weibull, shape: 2", "add scale"),
        ("weibull, shape: 0, scale: 1", "v.shape: must be above 0"),
        ("gumbel, location: 0, scale: -1", "v.scale: must be above 0"),
        ("gev, location: 0, scale: 1, shape: 0.1", "opposite sign"),
        ("gev, mean: 0, sd: 1, xi: 0.5", "has no sd"),
        ("student, mean: 0, sd: 1, shape: 2", "has no sd"),
        ("loguniform, lower: 0, upper: 1", "v.lower: must be above 0"),
        ("uniform, lower: 0, upper: 1, mean: 0.5, sd: 0.1", "given by lower, upper; or by mean"),
        ("normal, characteristic: 5, sd: 1", "add quantile"),
        ("normal, characteristic: 5, quantile: 5, sd: 1", "write 5% or 0.05"),
        ("normal, characteristic: 5, quantile: 5%, mean: 6, sd: 1", "keep one"),
        ("normal, mean: 5, sd: 1, quantile: 5%", "write characteristic_quantile"),
        ("normal, characteristic: 5, quantile: 5%, sd: 1, characteristic_quantile: 5%", "already"),
        ("normal, mean: 5, sd: 1, maximum_of: 5, minimum_of: 5", "keep only one"),
        ("normal, mean: 5, sd: 1, maximum_of: 0.5", "v.maximum_of: should be greater"),
        ("normal, mean: 5, sd: 1, averaging: 0.25", "remove averaging"),
        ("gumbel, tests: [1, 2, 3]", "only for a normal or a lognormal"),
        ("normal, tests: [1, 2, 3], maximum_of: 50", "not independent"),
        ("normal, tests: [1, 2, 3], mean: 2", "remove mean"),
        ("normal, tests: [1, 2]", "at least three"),
        ("normal, tests: [2, 2, 2]", "show no scatter"),
        ("normal, tests: [-1, 1], cov: 10%", "no usable sd"),
        ("normal, tests: [1, 2, 3], averaging: 2", "v.averaging: should be less"),
        ("lognormal, tests: [1, 0, 3]", "v.tests[1]: a lognormal has only values above 0"),
        ("normal, tests: {file: t.csv, column: su}", "send the results as a list"),
        ("table, values: [1, 2]", "one of exceedance, cdf and return_periods"),
        ("table, values: [1, 2], cdf: [0.1, 0.2], exceedance: [0.9, 0.8]", "remove cdf"),
        ("table, values: [1, 2], cdf: [0, 0.5]", "give its value as lower or upper"),
        ("table, values: [1, 2], cdf: [0.5, 1]", "give its value as lower or upper"),
        ("table, values: [1, 2], exceedance: [10, 2]", "with its % sign"),
        ("table, values: [1, 2], exceedance: [0.1, 0.2]", "must fall with the values"),
        ("table, values: [1, 2], return_periods: [100, 10]", "must rise with the values"),
        ("table, values: [1, 2], return_periods: [0, 10]", "must be above 0"),
        ("table, values: [1, 2,5], return_periods: [1, 10]", "write decimals with a point"),
        ("table, values: [1, 1], return_periods: [1, 10]", "listed twice"),
        ("discrete, values: [1], probabilities: [1]", "as a constant"),
        ("discrete, values: [1, 2], probabilities: [70, 30]", "add up to 100"),
        ("discrete, values: [1, 2], probabilities: [1, 0]", "remove this value"),
        ("discrete, values: [1, 2], probabilities: [0.5, 0.5], lower: 0", "remove lower"),
        (f"discrete, values: {[*range(21)]}, probabilities: {[1 / 21] * 21}", "the limit is 20"),
    ],
)
def test_keys_that_describe_no_distribution_are_refused_with_the_reason(keys, message):
    assert message in refusal(f"v: {{distribution: {keys}}}")


def field(keys):
    return f"fields: {{f: {{distribution: {keys}, {IN_SPACE}}}}}"


@pytest.mark.parametrize(
    ("variables", "rest", "message"),
    [
        (f"s: {COIN}", "method: form", 'the discrete variable "s" has none'),
        (f"s: {COIN}", "method: importance", 'the discrete variable "s" has none'),
        (f"s: {COIN}", "correlations: [[x, s, 0.3, spearman]]", "its ranks are tied"),
        (f"s: {COIN}", "correlations: [[x, s, -1]]", "cannot follow another one fully"),
        (", ".join(f"s{k}: {COIN}" for k in range(7)), "", "128 scenarios"),
        ("v: {distribution: normal, mean: x, sd: 1}", "correlations: [[x, v, 0.3]]", "already"),
        (f"v: {{distribution: normal, mean: w, sd: 1}}, w: {X}", "", 'must stand above "v"'),
        ("v: {distribution: normal, mean: d, sd: 1}, d: 2 * v", "", "depends on itself"),
        ("v: {distribution: normal, tests: lab.csv}", "", "{file: tests.csv, column: su}"),
        ("v: {distribution: lognormal10, mu: 1, sigma: 1}", "", "multiplied by ln(10)"),
        ("v: {distribution: genpareto, scale: 1, xi: 1}", "", "write pareto"),
        ("v: {distribution: normal, mean: X, sd: 1}", "", 'did you mean "x"?'),
        ("v: {distribution: normal, characteristic: x, quantile: 5%, sd: 1}", "", "as a whole"),
        ("v: {distribution: normal, tests: [1, 2, 3], lower: x}", "", "as a whole"),
        (
            "v: {distribution: normal, mean: mean(f), sd: 1}",
            field("normal, mean: 1, sd: 1"),
            "apart",
        ),
        ("", field("normal, mean: x, sd: 1"), "keep the two apart"),
        ("", field("normal, tests: [1, 2, 3]"), "the same at every point"),
        ("", field("discrete, values: [0, 1], probabilities: [0.5, 0.5]"), "cannot be discrete"),
        ("", field("normal, mean: 1, sd: 1, scales_of_fluctuation: [4]"), "either lengths or"),
    ],
)
def test_a_combination_without_a_meaning_is_refused_with_the_reason(variables, rest, message):
    assert message in refusal(variables, rest)


def test_a_study_needs_a_variable_that_is_not_discrete():
    with pytest.raises(StudyError, match="only discrete ones are random"):
        parse_study({"name": "s", "model": "m", "variables": {"s": yaml.safe_load(COIN)}})


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("GumbelMax", "gumbel"),
        ("gumbel_r", "gumbel"),
        ("Type I Largest Value", "gumbel"),
        ("Gumbel-Min", "gumbel_min"),
        ("gumbel_l", "gumbel_min"),
        ("TypeIsmallestValue", "gumbel_min"),
        ("WeibullMin", "weibull"),
        ("Fréchet", "frechet"),
        ("ShiftedExponential", "exponential"),
        ("lognorm", "lognormal"),
    ],
)
def test_another_tools_name_for_a_distribution_is_taken(theirs, ours):
    assert parsed(f"v: {{distribution: {theirs}, mean: 5, sd: 1}}").random["v"].distribution == ours


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("TruncatedNormal, a: 1, b: 2", "write normal, with lower and upper"),
        ("WeibullMax, beta: 1", "write gev, with a negative xi"),
        ("Deterministic, value: 1", "write its value"),
        ("gumbel_mni, mean: 1, sd: 1", 'did you mean "gumbel_min"?'),
        ("logistic, loc: 1, s: 2", 'unknown distribution "logistic"; choose from'),
        ("normal, mean: 1, stdv: 1", 'did you mean "sd"?'),
        ("gumbel, loc: 1, scale: 1", 'did you mean "location"?'),
        ("student, location: 1, scale: 1, df: 4", 'did you mean "shape"?'),
        ("lognormal, median: 1, cov: 0.1", "characteristic, with quantile: 0.5"),
        ("normal, mean: 1, variance: 4", "its square root as sd"),
        ("exponential, rate: 2", "1 / rate as scale"),
        ("gumbel, mean: 1, sd: 1, years: 50", "write maximum_of"),
    ],
)
def test_another_tools_word_gets_one_message_with_ours(keys, message):
    [line] = refusal(f"v: {{distribution: {keys}}}").splitlines()
    assert message in line
    assert ("did you mean" in line) == ("did you mean" in message)


@pytest.mark.parametrize(
    ("word", "other"),
    [
        ("gumbel_min", "gumbel"),
        ("gumbel_max", "gumbel_min"),
        ("median", "mean"),
        ("minimum_of", "maximum_of"),
        ("loggamma", "gamma"),
        ("lognormal", "normal"),
        ("phi1", "phi2"),
        ("R", "S"),
    ],
)
def test_a_word_for_another_thing_is_never_offered(word, other):
    assert did_you_mean(word, [other]) is did_you_mean(other, [word]) is None


@pytest.mark.parametrize("word", ["Cohesion", "cohesoin", "cohesio", "co_hesion", "kohäsion"])
def test_another_spelling_is_offered(word):
    assert did_you_mean(word, ["adhesion_factor", "cohesion"]) == 'did you mean "cohesion"?'


@pytest.mark.parametrize(
    "formula", ["200 + x", "x + 200", "21 * x", "220 - x", "-x + 220", "2e2+x"]
)
def test_a_formula_may_begin_with_a_number(formula):
    study = parsed(f"R: {formula}, v: {{distribution: normal, mean: {formula}, sd: 1}}")
    assert study.derived["R"].evaluate({"x": 10}) == study.random["v"].at({"x": 10}).mean == 210


@pytest.mark.parametrize("text", ["10 kPa", "10-20", "10 +- 2"])
def test_a_number_that_is_badly_written_is_not_taken_for_a_formula(text):
    assert "expected a number" in refusal(f"R: {text}")


def test_a_constant_and_a_derived_input_may_have_a_unit():
    study = parsed("b: {value: 2, unit: m}, A: {value: b * x, unit: m2, description: area}")
    assert (study.constants, list(study.derived)) == ({"b": 2}, ["A"])
    assert (study.unit("b"), study.unit("A")) == ("m", "m2")


def correlated(text):
    return parsed(f"y: {X}, z: {X}", f"correlations: {text}")


@pytest.mark.parametrize(
    "rows", ["[1, 0.5, 0], [0.5, 1, -0.2], [0, -0.2, 1]", "[1], [0.5, 1], [0, -0.2, 1]"]
)
def test_a_matrix_is_the_same_study_as_the_list_of_its_entries(rows):
    matrix = f"names: [x, y, z], matrix: [{rows}]"
    assert correlated(f"{{{matrix}}}") == correlated("[[x, y, 0.5], [y, z, -0.2]]")
    ranks = correlated("[[x, y, 0.5, spearman], [y, z, -0.2 Spearman]]")
    assert correlated(f"{{{matrix}, kind: spearman}}") == ranks


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{names: [x, y], matrix: [[1, 0.5], [0.4, 1]]}", "make them the same"),
        ("{names: [x, y], matrix: [[4, 1], [1, 4]]}", "4 on the diagonal"),
        ("{names: [x, y], matrix: [[1, 0,5], [0,5, 1]]}", "decimals with a point"),
        ("{names: [x, y, z], matrix: [[1], [0.5, 1]]}", "2 rows for 3 names"),
        ("{names: [x, x], matrix: [[1], [0.5, 1]]}", "listed twice"),
        ("{names: [x, w], matrix: [[1], [0.5, 1]]}", 'unknown variable "w"'),
        ("[[x, y, 0.5, kendall]]", "[c, phi, -0.3, spearman]"),
    ],
)
def test_correlations_that_are_badly_written_are_refused(text, message):
    with pytest.raises(StudyError) as error:
        correlated(text)
    assert message in str(error.value)
