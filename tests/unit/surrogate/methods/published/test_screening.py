import numpy as np
import pytest

from betaline_surrogate.estimation.surrogate import ConditionalEvent, Surrogate
from betaline_surrogate.events import negative
from betaline_surrogate.gp.maximum_likelihood import MostLikely
from betaline_surrogate.inputs import nataf
from betaline_surrogate.methods.published import papers, screening
from betaline_surrogate.sampling import populations
from tests.support import marginals

INPUTS = nataf.nataf([marginals.normal(0, 1)] * 2)
U = 2 * np.random.default_rng(0).standard_normal((25, 2))
VALUES = 3 - np.abs(U[:, 0]) + np.sin(U[:, 1]) / 2


def test_screening_reads_part_of_the_pool_and_finds_the_pf_of_all_of_it():
    function = MostLikely(papers.ORDINARY)(
        INPUTS, U, VALUES, None, np.random.default_rng(0)
    ).function
    conditional = ConditionalEvent(negative(0))
    surrogate = Surrogate(
        failure=negative(0),
        functions=(function,),
        incompatible=None,
        non_converged=None,
        pf=conditional,
        pf_imputed=conditional,
    )
    pool = populations.population(1, 2, 100_000)
    expected = np.mean(function.margin(pool.points(slice(None))) < 0)
    assert screening.screened(surrogate, pool, np.inf).pf == pytest.approx(expected)
    assert screening.whole(surrogate, pool).pf == pytest.approx(expected)
