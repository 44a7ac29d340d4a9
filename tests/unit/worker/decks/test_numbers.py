"""A number is read as it was meant, or not at all."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from betaline_worker.decks import patterns
from betaline_worker.decks.numbers import Unreadable, parse, taken
from betaline_worker.decks.templates import Template, spelling

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=100)
floats = st.floats(-1e300, 1e300, allow_subnormal=False)


@pytest.mark.parametrize(
    ("token", "decimal", "value"),
    [
        ("1.0D+03", None, 1000),
        ("-.25d-1", None, -0.025),
        ("0.15-100", None, 1.5e-101),
        ("0.15E 03", None, 150),
        ("−12.", None, -12),
        ("1,25", None, 1.25),
        ("0,250", None, 0.25),
        ("1,250E+03", None, 1250),
        ("1,250", "comma", 1.25),
        ("1,250", "point", 1250),
        ("1.250", "comma", 1250),
        ("1.250,5", "comma", 1250.5),
        ("1 250,5", "comma", 1250.5),
        ("1\u202f250,5", None, 1250.5),
        ("1'250.5", None, 1250.5),
        ("1,250,000.5", "point", 1250000.5),
    ],
)
def test_spellings(token, decimal, value):
    assert parse(token, decimal) == value


@pytest.mark.parametrize(
    "token", ["1,250", "1.250,5", "1 250,5", "1.2.3", "1.2E+", "1.2D", "2024-12", "1-100", "1_0"]
)
def test_what_is_ambiguous_or_cut_short_is_refused(token):
    with pytest.raises(Unreadable):
        parse(token)


@pytest.mark.parametrize("token", ["******", "####", "NaN", "-nan(ind)", "-Infinity", "1.#IND00"])
def test_what_stands_in_a_numbers_place_has_no_value(token):
    assert math.isnan(parse(token))


@pytest.mark.parametrize(
    ("take", "value"), [("first", 2), ("last", 1), ("min", -7), ("max", 5), ("abs_max", 7)]
)
def test_one_of_several_is_taken(take, value):
    assert taken([2, -7, 5, 1], take) == value


@pytest.mark.parametrize("take", ["min", "max", "abs_max"])
def test_an_extreme_does_not_pass_over_an_overflow(take):
    assert math.isnan(taken([2, math.nan, -7], take))


def fortran(value, letter):
    """Write the value as Fortran's E18.10 and D18.10 do."""
    digits, exponent = f"{abs(value):.9e}".replace(".", "").split("e")
    power = int(exponent) + 1
    tail = f"{letter}{power:+03d}" if abs(power) < 100 else f"{power:+04d}"
    return f"{'-' if value < 0 else ''}0.{digits}{tail}"


@seeded
@given(floats)
def test_what_c_and_fortran_print_reads_back_under_any_pattern(value):
    printed = [repr(value), f"{value:.10g}", f"{value:+.9E}", f"{value:.9e}".replace(".", ",")]
    for text in [*printed, fortran(value, "E"), fortran(value, "D")]:
        for pattern in ["M_2", r"M_2 =\s*([\d.]+)", r"M_2 = *(\S+)", r"M_2.*(\d+)"]:
            found = patterns.finder(pattern).search(f" M_2 = {text} kN/m2\n")
            assert parse(found["number"]) == pytest.approx(value, rel=1e-9, abs=0)


@seeded
@given(floats)
def test_what_a_template_writes_fits_and_reads_back(value):
    assert "." in spelling(value)
    for spec, width, error in [("", 20, 1e-12), (":12", 12, 1e-4), (":20.10D", 20, 1e-10)]:
        text = Template(f"{{{{ x{spec} }}}}", ()).text({"x": value})
        assert len(text) <= width
        assert float(text.replace("D", "E")) == pytest.approx(value, rel=error, abs=0)
        assert parse(text) == float(text.replace("D", "E"))
