"""The chains on fixed evaluations, whose true modes are known."""

import json

import numpy as np
import pytest

from benchmarks.problems import Case, lognormals
from betaline_services.analysis.distributions import joint
from betaline_surrogate.bounds import Bounds
from betaline_surrogate.modes import population, priors
from betaline_surrogate.modes.chain import STRAY
from betaline_surrogate.modes.envelope import Envelope
from betaline_surrogate.modes.scale import Data

INPUTS = joint(Case(group="", pf=0, variables=lognormals(*[(1, 0.2)] * 4), response=min).study(1))
U = 1.8 * np.random.default_rng(0).standard_normal((45, 4))
X = INPUTS.physical(U).T
FACTORS = np.array([1.9 * X[0] / X[3], 2 * (0.3 * X[1] + 0.7 * X[2]) / X[3]])


def data(y, rows=slice(None), *, is_below=True):
    u, sides = U[rows], [y[rows], np.full(len(y[rows]), 1.0 if is_below else 4.0)]
    bounds = Bounds.of(*(sides if is_below else sides[::-1]))
    nothing = np.zeros(len(u), bool)
    return Data(inputs=INPUTS, u=u, bounds=bounds, trusted=nothing, mechanisms=nothing - 1)


def best(y, **options):
    rng = np.random.default_rng(1)
    return population.advance(data(y, **options), None, rng, least_rounds=30)[0][0]


def agreement(labels, truth):
    """Return the share of pairs that are in one mode by both labellings, or by neither."""
    return np.mean((labels == labels[:, None]) == (truth == truth[:, None]))


def test_the_least_of_two_factors_is_split_into_them():
    assert agreement(best(FACTORS.min(axis=0)).labels, FACTORS.argmin(axis=0)) > 0.9


def test_a_variant_whose_equations_are_singular_is_left_out(monkeypatch):
    tried = []

    def singular(*arguments):
        tried.append(True)
        raise np.linalg.LinAlgError("Singular matrix")

    monkeypatch.setattr("betaline_surrogate.modes.facets.find", singular)
    chain = best(FACTORS.min(axis=0))
    assert tried
    assert np.isfinite(chain.log_evidence)


def test_one_smooth_factor_stays_one_mode():
    chain = best(FACTORS[1])
    assert chain.labels.tolist() == [0] * len(U)


def test_results_that_are_too_high_are_stray():
    y = FACTORS[1] * np.where(np.isin(np.arange(len(U)), [7, 30]), 1.25, 1)
    assert np.flatnonzero(best(y).labels == STRAY).tolist() == [7, 30]


def test_a_mode_is_not_made_rough_for_one_value_that_lies_slightly_below_it():
    labels = best(FACTORS[1] * np.where(np.arange(len(U)) == 12, 0.98, 1)).labels
    assert np.flatnonzero(labels != 0).tolist() == [12]


def test_the_scale_of_a_settlement_that_runs_away_is_found():
    chain = best(1 / X[3] / (X[0] + X[1] + X[2] - 1.5) ** 0.5, is_below=False)
    assert chain.scale.power == pytest.approx(-2, abs=0.2)
    assert 3 in dict(chain.scale.factors)


def test_the_margins_to_another_threshold_change_sign_at_that_threshold():
    y = 1 / X[3] / (X[0] + X[1] + X[2] - 1.5) ** 0.5
    chain = best(y, is_below=False)
    assert chain.scale.factors
    envelope = Envelope.of(chain, np.arange(len(U)), len(U), 1.0)
    middle = np.argsort(y)[len(y) // 2]
    level = envelope.observed[middle] / envelope.factors[middle]
    others = np.arange(len(y)) != middle
    assert np.array_equal((envelope.at_level(level).observed < 0)[others], (y > y[middle])[others])


def test_a_jump_is_told_from_a_kink_and_survives_being_stored():
    is_cracked = X[0] < 0.9
    y, rng = FACTORS[1] * np.where(is_cracked, 0.7, 1), np.random.default_rng(1)
    chains, state = population.advance(data(y), None, rng, least_rounds=60)
    assert chains[0].has_jump
    assert agreement(chains[0].labels, is_cracked) > 0.9
    assert population.advance(data(y), json.loads(json.dumps(state)), rng)[0][0].has_jump
    assert not best(FACTORS.min(axis=0)).has_jump


def test_stored_labels_follow_their_evaluations_into_another_order():
    y, rng = FACTORS.min(axis=0), np.random.default_rng(1)
    chains, state = population.advance(data(y), None, rng)
    order = rng.permutation(len(U))
    again, _ = population.advance(data(y, order), json.loads(json.dumps(state)), rng)
    assert {tuple(each.labels) for each in again} == {tuple(each.labels[order]) for each in chains}


def test_names_that_follow_the_modes_favour_them_and_random_ones_do_no_harm():
    labels = np.repeat([0, 1], 15)
    gain, by_mode = priors.of_mechanisms(labels, labels, 2)
    assert gain == pytest.approx(28 * np.log(2), abs=1)  # All names but two follow from the modes.
    assert by_mode.argmax(axis=0).tolist() == labels.tolist()
    assert priors.of_mechanisms(np.arange(30), labels, 2)[0] == pytest.approx(0, abs=0.5)
    assert priors.of_mechanisms(np.arange(30) % 2, labels, 2)[0] == pytest.approx(0, abs=0.5)
