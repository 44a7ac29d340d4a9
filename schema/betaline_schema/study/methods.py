"""The `method` block: how the points are chosen, and when to stop."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field

from betaline_schema.block import Accuracy, Block, number, whole_number
from betaline_schema.errors import unknown

MAX_PROBES = 1_000
"""Twice the default budget."""

MAX_POPULATION = 10_000_000
"""Resolves a pf of 4e-5 to a coefficient of variation of 5%, and fits in memory."""

MAX_CENTRES = 100
"""Every step weighs every sample against each."""

_NUMBER, _WHOLE = BeforeValidator(number), BeforeValidator(whole_number)
Initial = Annotated[int, Field(ge=3, le=2_000), _WHOLE]
PoolSize = Annotated[int, Field(ge=1_000, le=MAX_POPULATION), _WHOLE]


class _Method(Block):
    CITATION: ClassVar[str]
    """One line, for a report."""
    ANSWERS: ClassVar[frozenset[str]] = frozenset()
    """What it can do besides a plain pf: keys of the study, and "surface" for no `failure`."""
    IS_DIRECT: ClassVar[bool] = False
    """It has no surrogate. Its estimate rests on how its points were drawn, so none is reused."""


class Auto(_Method):
    """Noisy kriging, a classifier for points with no result, and adaptive importance sampling."""

    CITATION = (
        "Betaline's default method, after Echard, Gayton and Lemaire (2011) and "
        "Van den Eijnden, Schweckendiek and Hicks (2022)"
    )
    ANSWERS = frozenset({"surface", "observations", "fragility", "p_incompatible_accuracy"})

    name: Literal["auto"] = "auto"
    extra_probes: Annotated[int, Field(ge=0, le=MAX_PROBES), _WHOLE] = 0
    """More evaluations in search of a failure region that nothing so far hints at."""


class _OnPool(_Method):
    """A surrogate that learns on a pool of samples."""

    initial: Initial | None = None
    """Evaluations before learning begins. By default it follows from the number of variables."""
    cov: Accuracy = 0.05
    """The pool is renewed until the sampling error of pf has this coefficient of variation."""


class AkMcs(_OnPool):
    """Ordinary kriging on a Monte Carlo population, until the sign of every point is sure."""

    CITATION = (
        "Echard, Gayton and Lemaire (2011), AK-MCS: an active learning reliability method "
        "combining Kriging and Monte Carlo Simulation"
    )

    name: Literal["ak-mcs"] = "ak-mcs"
    population: PoolSize = 500_000
    u_min: Annotated[float, Field(gt=0, le=3.5), _NUMBER] = 2.0
    """Stop when every prediction is this many standard deviations from zero."""


class AkMcsd(_OnPool):
    """AK-MCS with dependent predictions, until pf agrees with its expectation."""

    CITATION = (
        "El Haj and Soubra, Improved active learning probabilistic approach for the computation "
        "of failure probability"
    )

    name: Literal["ak-mcsd"] = "ak-mcsd"
    population: PoolSize = 500_000
    n_can: Annotated[int, Field(ge=1, le=300), _WHOLE] = 20
    """Candidates whose dependence is taken into account."""
    tolerance: Accuracy = 0.01
    """Stop when pf is within this fraction of its expectation."""


class TwoStage(_OnPool):
    """Noisy kriging behind a classifier of incompatible points, with importance sampling."""

    CITATION = (
        "Van den Eijnden, Schweckendiek and Hicks (2022), Metamodelling for geotechnical "
        "reliability analysis with noisy and incomplete models, Georisk"
    )

    name: Literal["two-stage"] = "two-stage"
    population: PoolSize = 100_000
    expected_beta: Annotated[float, Field(ge=2, le=10), _NUMBER] = 4.0
    """A guess. The first pool has half of it as its standard deviation."""
    tolerance: Accuracy = 0.196
    """Stop when the bounds on pf are less than this fraction of it apart."""
    quasi_design_points: Annotated[int, Field(ge=1, le=MAX_CENTRES), _WHOLE] = 20


class Aegpr(_OnPool):
    """Three regressions weighted by their leave-one-out error, until pf stops changing."""

    CITATION = (
        "Liu et al., AEGPR-MCS: adaptive ensemble Gaussian process regression with Monte Carlo "
        "simulation for geotechnical reliability analysis"
    )

    name: Literal["aegpr"] = "aegpr"
    population: PoolSize = 1_000_000
    span: Annotated[float, Field(gt=0, le=8), _NUMBER] | None = None
    """Spread the initial points evenly over ± this in u, in place of drawing them at random."""
    nearest: Annotated[int, Field(ge=1, le=3_000), _WHOLE] = 1_000
    """Points of the population that count as near the limit state."""
    tolerance: Accuracy = 0.003
    """Stop when the last five estimates differ by less than this fraction."""


class Bayesian(_OnPool):
    """Kriging averaged over the posterior of its hyperparameters."""

    CITATION = (
        "Navarro (2024), A Bayesian approach to surrogate modelling of geotechnical engineering "
        "problems, MSc thesis, Delft University of Technology"
    )
    ANSWERS = frozenset({"surface"})

    name: Literal["bayesian"] = "bayesian"
    population: PoolSize = 1_000_000
    hyperparameters: Literal["nuts", "maximum-likelihood"] = "nuts"
    chains: Annotated[int, Field(ge=2, le=16), _WHOLE] = 4
    draws: Annotated[int, Field(ge=10, le=5_000), _WHOLE] = 100
    """Of each chain, after its warm-up. They are thinned to 100 in all."""
    tolerance: Accuracy = 0.05
    """Stop when the bounds on pf are less than this fraction of it apart."""


class Subset(_Method):
    """Subset simulation on the model itself."""

    CITATION = (
        "Au and Beck (2001), subset simulation, with observations as in Papaioannou and Straub"
    )
    ANSWERS = frozenset({"observations"})
    IS_DIRECT = True

    name: Literal["subset"] = "subset"
    samples: Annotated[int, Field(ge=50, le=20_000), _WHOLE] = 500
    """Of each level."""
    p0: Annotated[float, Field(ge=0.05, le=0.5), _NUMBER] = 0.1
    """The probability of each level, given the one before."""


class MonteCarlo(_Method):
    """Independent samples of the model itself."""

    CITATION = "Crude Monte Carlo simulation, as in Rubinstein (1981)"
    IS_DIRECT = True

    name: Literal["monte-carlo"] = "monte-carlo"
    until: Literal["accurate", "budget"] = "accurate"
    """`budget` spends exactly `max_evaluations`."""


class Importance(_Method):
    """Samples of the model itself, drawn around the design points."""

    CITATION = "Importance sampling around design points, as in Melchers (1989)"
    IS_DIRECT = True

    name: Literal["importance"] = "importance"
    centres: Annotated[
        list[list[Annotated[float, Field(ge=-40, le=40), _NUMBER]]], Field(max_length=MAX_CENTRES)
    ] = Field(default_factory=list)
    """Points in u. Without them, a FORM search comes first."""
    until: Literal["accurate", "budget"] = "accurate"
    """`budget` spends exactly `max_evaluations`."""


class Form(_Method):
    """The first-order reliability method, with gradients by finite differences."""

    CITATION = "First-order reliability method (Hasofer-Lind index, Rackwitz-Fiessler search)"
    IS_DIRECT = True

    name: Literal["form"] = "form"
    step: Annotated[float, Field(ge=1e-4, le=1), _NUMBER] = 0.01
    """Of the finite differences, in u. A noisy model needs a larger one."""
    tolerance: Annotated[float, Field(ge=1e-4, le=0.5), _NUMBER] = 0.01
    """Stop when the next move is shorter than this fraction of beta."""
    iterations: Annotated[int, Field(ge=1, le=200), _WHOLE] = 30


Method = (
    Auto | AkMcs | AkMcsd | TwoStage | Aegpr | Bayesian | Subset | MonteCarlo | Importance | Form
)

METHODS: dict[str, type[Method]] = {
    block.model_fields["name"].default: block for block in get_args(Method)
}


def parse_method(value: object) -> Method:
    if isinstance(value, Method):
        return value
    options = value if isinstance(value, Mapping) else {"name": value}
    name = str(options.get("name", "auto")).casefold()
    if name not in METHODS:
        raise ValueError(unknown("method", options["name"], METHODS))
    return METHODS[name].model_validate({**options, "name": name})
