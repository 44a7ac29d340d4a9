import itertools
import math
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from betaline_schema.errors import StudyError
from betaline_schema.expressions import Condition, Expression

seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2 * 3", 7),
        ("2 - 3 - 4", -5),
        ("8 / 4 / 2", 1),
        ("1 + 2^3", 9),
        ("2^3**2", 512),
        ("-2^2", -4),
        ("2**-1", 0.5),
        ("3e5 + .5", 300_000.5),
        ("max(1, 5, 3) - min(2, abs(-7))", 3),
        ("log(exp(2)) + log10(1000)", 5),
        ("tan(radians(45)) + cos(pi)", 0),
        ("3 × 2 − 1", 5),
    ],
)
def test_arithmetic_follows_the_usual_precedence(text, value):
    assert Expression.parse(text).evaluate({}) == pytest.approx(value)


def test_names_that_python_reserves_or_defines_are_the_users():
    values = {"lambda": 2, "E": 3, "φ": 5, "exp": 7, "pi": 11}
    assert Expression.parse("lambda * E * φ * exp * pi").evaluate(values) == 2310
    assert Expression.parse("exp(n) * pi").names == {"n"}


@pytest.mark.parametrize(
    "text",
    [
        "1/0",
        "sqrt(-1)",
        "log(0)",
        "(-8)^0.5",
        "9^9^9^9",
        "1e308*10",
        "min(1, x)",
        "max(x, 1)",
        "x^0",
    ],
)
def test_what_is_undefined_anywhere_is_nan(text):
    assert math.isnan(Expression.parse(text).evaluate({"x": math.nan}))


def test_a_sum_of_a_thousand_terms_is_not_too_deep():
    values = {f"x{i}": i for i in range(1000)}
    assert Expression.parse(" + ".join(values)).evaluate(values) == 499_500


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fs == 1", "compare with <"),
        ("fs != 1", "compare with <"),
        ("fs < 1,5", "decimals with a point"),
        ("a < 1 && b < 1", 'write "and"'),
        ("fs", "expected a comparison"),
        ("fs <", "at the end"),
        ("(a < 1) + 1 < 2", 'found "+"'),
        ("sqr(a) < 1", 'did you mean "sqrt"'),
        ("min(2 * a) < 1", "two or more"),
        ("a.real < 1", 'found "."'),
        ("open(a) < 1", "unknown function"),
        ("a < 1e999", "too large"),
        pytest.param("(" * 500 + "a" + ")" * 500 + " < 1", "nested", id="brackets"),
        pytest.param("-" * 500 + "a < 1", "nested", id="signs"),
        pytest.param("a+" * 20_000 + "a < 1", "longer", id="length"),
        pytest.param(" and ".join(f"(a<{i} or b<{i})" for i in range(20)), "ways", id="cut sets"),
    ],
)
def test_a_refusal_names_the_cause(text, message):
    with pytest.raises(StudyError) as refusal:
        Condition.parse(text)
    assert message in str(refusal.value)


def test_a_margin_is_negative_where_its_comparison_is_true():
    low, high = Condition.parse("fs < 1 or (w + 1) * 2 >= 10").comparisons
    assert (low.margin({"fs": 0.75}), low.strict) == (-0.25, True)
    assert (high.margin({"w": 7}), high.strict, high.text) == (-6, False, "(w + 1) * 2 >= 10")


@pytest.mark.parametrize(
    ("text", "cut_sets"),
    [
        ("a < 0 or b < 0 and c < 0", ((0,), (1, 2))),
        ("(a < 0 or b < 0) and c < 0", ((0, 2), (1, 2))),
        ("0 < a < 1", ((0, 1),)),
        ("a < 0 or 0 > a", ((0,),)),
        ("(b < 0 and a < 0) or a < 0", ((0,),)),
    ],
)
def test_cut_sets_are_minimal(text, cut_sets):
    assert Condition.parse(text).cut_sets == cut_sets


@seeded
@given(
    st.recursive(
        st.sampled_from(["a < 0", "b > 0", "c <= 0", "(a + b) > c", "a < b < 2 * c"]),
        lambda part: st.builds(
            str.format, st.sampled_from(["{} and {}", "{} or {}", "({} or {})"]), part, part
        ),
        max_leaves=8,
    )
)
def test_cut_sets_agree_with_pythons_own_logic(text):
    condition = Condition.parse(text)
    for point in itertools.product((-1, 1), (-2, 2), (-4, 4)):
        values = dict(zip("abc", point, strict=True))
        true = [comparison.margin(values) < 0 for comparison in condition.comparisons]
        assert any(all(true[i] for i in cut) for cut in condition.cut_sets) == eval(text, values)


@seeded
@given(st.lists(st.sampled_from([*"a1(),<=^-*.é\0 ", " or ", " and ", "min"])).map("".join))
def test_any_text_is_parsed_or_refused(text):
    with suppress(StudyError):
        Condition.parse(text)


@pytest.mark.parametrize(
    "condition",
    [
        "x < y",
        "x >= y",
        "x == 1",
        "x != y",
        "x < 1 or y > 1 and x > y",
        "(x < 1 or y > 1) and x > y",
    ],
)
def test_if_chooses_as_python_does(condition):
    expression = Expression.parse(f"2 * if({condition}, x + 10, -y)")
    for x, y in itertools.product(range(4), repeat=2):
        values = {"x": x, "y": y}
        assert expression.evaluate(values) == eval(f"2 * (x + 10 if {condition} else -y)", values)


def test_if_needs_its_condition_and_only_the_value_that_it_chooses():
    assert Expression.parse("if(x > 0, sqrt(x), 0)").evaluate({"x": -4}) == 0
    assert math.isnan(Expression.parse("if(x < 0, sqrt(x), 0)").evaluate({"x": -4}))
    assert math.isnan(Expression.parse("if(sqrt(x) > 1, 1, 0)").evaluate({"x": -4}))


def test_a_comparison_within_if_is_no_comparison_of_failure():
    [comparison] = Condition.parse("(if(s == 1, a, b)) < 3").comparisons
    assert comparison.margin({"s": 1, "a": 5, "b": 0}) == 2


@pytest.mark.parametrize("x", [-5, -1, -0.5, 0, 1.7, 4, 9])
def test_interp_is_linear_between_its_rows_and_holds_its_end_values(x):
    expression = Expression.parse("interp(x, [-1, 0, 2 * k], [3, k, -7])")
    assert expression.evaluate({"x": x, "k": 2}) == pytest.approx(
        np.interp(x, [-1, 0, 4], [3, 2, -7])
    )
    assert math.isnan(expression.evaluate({"x": x, "k": -2}))


@pytest.mark.parametrize(
    ("text", "value"),
    [("min(cu)", 1), ("max(cu)", 8), ("mean(cu)", 4), ("mean(cu[0], max(cu))", 5.5)],
)
def test_a_field_has_a_least_a_greatest_and_a_mean_value(text, value):
    expression = Expression.parse(text)
    assert (expression.names, expression.misuse({"cu": 3})) == ({"cu"}, None)
    assert expression.evaluate({"cu": [3, 8, 1]}) == value
    assert "is not a field" in expression.misuse({})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("if(x, 1, 0)", "begins with a comparison"),
        ("if(x = 1, 1, 0)", 'write "=="'),
        ("if(0 < x < 1, 1, 0)", "no chain"),
        ("if(x < 1, 1)", "a condition and two values"),
        ("where(x < 1, 1, 0)", 'did you mean "if"?'),
        ("interp(x, 0, 1)", "a value and two lists"),
        ("interp(x, [0, 1], [0, 1,5])", "have 2 and 3 values"),
        ("interp(x, [1, 0], [0, 1])", "must rise"),
        ("min(2)", "two or more arguments"),
    ],
)
def test_a_function_that_is_misused_says_how_it_is_written(text, message):
    with pytest.raises(StudyError) as error:
        Expression.parse(text)
    assert message in str(error.value)
