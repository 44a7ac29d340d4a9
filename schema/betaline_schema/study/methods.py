"""This module defines a study's `method` block, with one class of options for each method.

A method chooses the points to evaluate and decides when to stop. The algorithms themselves are in
`betaline_surrogate.methods`. Below, pf is the probability of failure, beta the reliability index
and u standard normal space.
"""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field

from betaline_schema.block import Accuracy, Block, number, whole_number
from betaline_schema.errors import unknown

MAX_PROBES = 1_000
"""The limit on `extra_probes` is twice the default budget of a study."""

MAX_POPULATION = 10_000_000
"""This many samples fit in memory, and give a pf of 4e-5 a coefficient of variation of 5%."""

MAX_CENTRES = 100
"""The limit is low because every step computes each centre's density at every sample."""

_NUMBER, _WHOLE = BeforeValidator(number), BeforeValidator(whole_number)
Initial = Annotated[int, Field(ge=3, le=2_000), _WHOLE]
PoolSize = Annotated[int, Field(ge=1_000, le=MAX_POPULATION), _WHOLE]


class _Method(Block):
    """This is the base of the method blocks. Its class variables say what a method can do."""

    CITATION: ClassVar[str]
    """A report cites the method with this line."""
    ANSWERS: ClassVar[frozenset[str]] = frozenset()
    """The method supports these optional study keys. "surface" means it needs no `failure`."""
    IS_DIRECT: ClassVar[bool] = False
    """A direct method uses no surrogate. It must draw its own points, and so reuses none."""


class Auto(_Method):
    """The default method uses kriging that allows for noise, and adaptive importance sampling.

    A classifier learns where the model gives no outputs.
    """

    CITATION = (
        "Betaline's default method, after Echard, Gayton and Lemaire (2011) and "
        "Van den Eijnden, Schweckendiek and Hicks (2022)"
    )
    ANSWERS = frozenset(
        {"surface", "observations", "fragility", "p_incompatible_accuracy"}
        | {"limit_states", "design", "stop", "on_stray"}
    )

    name: Literal["auto"] = "auto"
    extra_probes: Annotated[int, Field(ge=0, le=MAX_PROBES), _WHOLE] = 0
    """This many extra evaluations search for failure regions of which there is no sign so far."""


class _PopulationMethod(_Method):
    """This is the base of the methods that predict a surrogate at a population of samples."""

    initial: Initial | None = None
    """This many evaluations are made before learning begins.

    The default depends on the method and on the number of variables.
    """
    cov: Accuracy = 0.05
    """The population is enlarged or redrawn until the sampling error of pf is this small.

    The error is a coefficient of variation: its standard deviation divided by pf.
    """


class AkMcs(_PopulationMethod):
    """AK-MCS refines ordinary kriging until every Monte Carlo sample is surely safe or failed."""

    CITATION = (
        "Echard, Gayton and Lemaire (2011), AK-MCS: an active learning reliability method "
        "combining Kriging and Monte Carlo Simulation"
    )

    name: Literal["ak-mcs"] = "ak-mcs"
    population: PoolSize = 500_000
    """The surrogate is predicted at this many samples at first."""
    u_min: Annotated[float, Field(gt=0, le=3.5), _NUMBER] = 2.0
    """It stops when every prediction is this many standard deviations from the limit state."""


class AkMcsd(_PopulationMethod):
    """This variant of AK-MCS allows for the dependence between predictions at different points."""

    CITATION = (
        "El Haj and Soubra, Improved active learning probabilistic approach for the computation "
        "of failure probability"
    )

    name: Literal["ak-mcsd"] = "ak-mcsd"
    population: PoolSize = 500_000
    """The surrogate is predicted at this many samples at first."""
    n_can: Annotated[int, Field(ge=1, le=300), _WHOLE] = 20
    """The next point is chosen among this many of the most uncertain samples."""
    tolerance: Accuracy = 0.01
    """It stops when pf is within this fraction of its expectation under the surrogate."""


class TwoStage(_PopulationMethod):
    """This method first classifies whether a solution exists, and then uses kriging with noise.

    It estimates pf by importance sampling.
    """

    CITATION = (
        "Van den Eijnden, Schweckendiek and Hicks (2022), Metamodelling for geotechnical "
        "reliability analysis with noisy and incomplete models, Georisk"
    )

    name: Literal["two-stage"] = "two-stage"
    population: PoolSize = 100_000
    """The surrogate is predicted at this many samples at first."""
    expected_beta: Annotated[float, Field(ge=2, le=10), _NUMBER] = 4.0
    """This is a guess of beta. The first samples have half of it as their sd in u."""
    tolerance: Accuracy = 0.196
    """It stops when the bounds on pf are less than this fraction of pf apart."""
    quasi_design_points: Annotated[int, Field(ge=1, le=MAX_CENTRES), _WHOLE] = 20
    """The later samples are drawn around this many centres."""


class Aegpr(_PopulationMethod):
    """AEGPR averages three Gaussian process regressions, weighted by their leave-one-out errors."""

    CITATION = (
        "Liu et al., AEGPR-MCS: adaptive ensemble Gaussian process regression with Monte Carlo "
        "simulation for geotechnical reliability analysis"
    )

    name: Literal["aegpr"] = "aegpr"
    population: PoolSize = 1_000_000
    """The surrogate is predicted at this many samples at first."""
    span: Annotated[float, Field(gt=0, le=8), _NUMBER] | None = None
    """The initial points are spread evenly over ± this in u. By default they are random."""
    nearest: Annotated[int, Field(ge=1, le=3_000), _WHOLE] = 1_000
    """The next point is chosen among this many samples that are nearest to the limit state."""
    tolerance: Accuracy = 0.003
    """It stops when the last five estimates of pf differ by less than this fraction."""


class Bayesian(_PopulationMethod):
    """This method averages kriging over the posterior distribution of its hyperparameters."""

    CITATION = (
        "Navarro (2024), A Bayesian approach to surrogate modelling of geotechnical engineering "
        "problems, MSc thesis, Delft University of Technology"
    )
    ANSWERS = frozenset({"surface"})

    name: Literal["bayesian"] = "bayesian"
    population: PoolSize = 1_000_000
    """The surrogate is predicted at this many samples at first."""
    hyperparameters: Literal["nuts", "maximum-likelihood"] = "nuts"
    """They are drawn by the No-U-Turn Sampler (`nuts`), or fixed at their most likely values."""
    chains: Annotated[int, Field(ge=2, le=16), _WHOLE] = 4
    """The sampler runs this many Markov chains."""
    draws: Annotated[int, Field(ge=10, le=5_000), _WHOLE] = 100
    """Each chain makes this many draws after its warm-up. At most 100 are kept in all."""
    tolerance: Accuracy = 0.05
    """It stops when the bounds on pf are less than this fraction of pf apart."""


class Subset(_Method):
    """Subset simulation reaches a rare failure through levels of ever less likely events.

    It runs the model itself for every sample, and uses no surrogate.
    """

    CITATION = (
        "Au and Beck (2001), subset simulation, with observations as in Papaioannou and Straub"
    )
    ANSWERS = frozenset({"observations"})
    IS_DIRECT = True

    name: Literal["subset"] = "subset"
    samples: Annotated[int, Field(ge=50, le=20_000), _WHOLE] = 500
    """Each level has this many samples."""
    p0: Annotated[float, Field(ge=0.05, le=0.5), _NUMBER] = 0.1
    """This is the probability of each level, given the one before."""


class MonteCarlo(_Method):
    """Crude Monte Carlo simulation runs the model itself on independent samples of the inputs."""

    CITATION = "Crude Monte Carlo simulation, as in Rubinstein (1981)"
    IS_DIRECT = True

    name: Literal["monte-carlo"] = "monte-carlo"
    until: Literal["accurate", "budget"] = "accurate"
    """`accurate` stops at the study's `accuracy`, and `budget` spends all of `max_evaluations`."""


class Importance(_Method):
    """Importance sampling runs the model itself on samples drawn around the design points."""

    CITATION = "Importance sampling around design points, as in Melchers (1989)"
    IS_DIRECT = True

    name: Literal["importance"] = "importance"
    centres: Annotated[
        list[list[Annotated[float, Field(ge=-40, le=40), _NUMBER]]], Field(max_length=MAX_CENTRES)
    ] = Field(default_factory=list)
    """The samples are drawn around these points in standard normal space, u.

    Without them, a FORM search finds the centres first.
    """
    until: Literal["accurate", "budget"] = "accurate"
    """`accurate` stops at the study's `accuracy`, and `budget` spends all of `max_evaluations`."""


class Form(_Method):
    """The first-order reliability method (FORM) searches for the design point on the model itself.

    It takes gradients by finite differences, and gives no interval for pf.
    """

    CITATION = "First-order reliability method (Hasofer-Lind index, Rackwitz-Fiessler search)"
    IS_DIRECT = True

    name: Literal["form"] = "form"
    step: Annotated[float, Field(ge=1e-4, le=1), _NUMBER] = 0.01
    """This is the finite-difference step in standard normal space. A noisy model needs more."""
    tolerance: Annotated[float, Field(ge=1e-4, le=0.5), _NUMBER] = 0.01
    """The search stops when its next move is shorter than this fraction of beta."""
    iterations: Annotated[int, Field(ge=1, le=200), _WHOLE] = 30
    """The search gives up after this many iterations."""


Method = (
    Auto | AkMcs | AkMcsd | TwoStage | Aegpr | Bayesian | Subset | MonteCarlo | Importance | Form
)

METHODS: dict[str, type[Method]] = {
    block.model_fields["name"].default: block for block in get_args(Method)
}
"""This gives the class of each method by its `name`."""


def parse_method(value: object) -> Method:
    """Return the method block for a name, or for a mapping of a name and options."""
    if isinstance(value, Method):
        return value
    options = value if isinstance(value, Mapping) else {"name": value}
    name = str(options.get("name", "auto")).casefold()
    if name not in METHODS:
        raise ValueError(unknown("method", options["name"], METHODS))
    return METHODS[name].model_validate({**options, "name": name})
