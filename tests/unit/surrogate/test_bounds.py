import numpy as np
import pytest

from betaline_surrogate.bounds import Bounds

TRUE = np.random.default_rng(0).lognormal(0.2, 0.4, 40)


def below(y, threshold, **options):
    return Bounds.of(np.array(y, float), np.full(len(y), threshold), **options)


def test_full_precision_is_exact():
    bounds = below(TRUE, 1.0)
    assert bounds.low.tolist() == bounds.high.tolist() == TRUE.tolist()
    assert bounds.limit == 1


@pytest.mark.parametrize(
    ("printed", "step"),
    [
        (np.round(TRUE, 2), 0.01),
        (np.round(TRUE, 4), 1e-4),
        (np.round(TRUE * 200) / 200, 0.005),
        ([float(f"{y:.3g}") for y in TRUE], 0.01),
    ],
)
def test_the_true_response_lies_within_the_bounds_of_a_rounded_one(printed, step):
    bounds = below(printed, 1.5)
    assert np.all((bounds.low <= TRUE) & (bounds.high >= TRUE))
    assert bounds.limit == pytest.approx(1.5 - step / 2)


def test_significant_digits_are_finer_for_smaller_values():
    bounds = below([0.123, 0.456, 0.789, 1.23, 4.56, 12.3], 1.0)
    assert bounds.high - bounds.low == pytest.approx([1e-3, 1e-3, 1e-3, 0.01, 0.01, 0.1])


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize("threshold", [1.0, 1.234])
@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("is_below", [True, False])
def test_the_limit_is_where_the_printed_comparison_turns(strict, threshold, sign, is_below):
    true = sign * np.linspace(0.9, 1.3, 4001)[1::3] + 1e-7
    sides = [np.round(true, 2), np.full(len(true), sign * threshold)][:: 1 if is_below else -1]
    bounds = Bounds.of(*sides, strict=strict)
    holds = sides[0] < sides[1] if strict else sides[0] <= sides[1]
    assert (bounds.sign * (bounds.oriented(true) - bounds.limit) < 0).tolist() == holds.tolist()
    assert (sides[0] - sides[1] + bounds.shift < 0).tolist() == holds.tolist()


def test_a_cap_and_a_zero_are_one_sided():
    capped = below(np.minimum(TRUE, 1.6), 1.0)
    assert np.isinf(capped.high).tolist() == (TRUE > 1.6).tolist()
    assert np.isfinite(capped.low).all()
    assert np.isinf(below([0, 0.31415926535, 2.7182818284], 1.0).low).tolist() == [1, 0, 0]


def test_a_low_value_that_repeats_but_is_safe_stays_a_value():
    bounds = below([1.6, 1.6, 1.52, 1.6, 1.52, 1.52], 1.15)
    assert bounds.is_one_sided.tolist() == [True, True, False, True, False, False]


def test_a_cap_and_a_zero_alone_are_not_taken_for_rounding():
    assert below([0, 0, 2, 2, 2], 1.0).limit == 1


def test_two_positive_sides_are_compared_by_their_ratio():
    bounds = Bounds.of(TRUE, TRUE[::-1])
    assert bounds.low == pytest.approx(TRUE / TRUE[::-1])
    assert bounds.limit == 1


def test_an_evaluation_without_outputs_has_no_bounds():
    bounds = below([1.25, np.nan, 1.31, 0.97], 1.0)
    assert np.isnan(bounds.low).tolist() == [False, True, False, False]
    assert bounds.limit == pytest.approx(0.995)
