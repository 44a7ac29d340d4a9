"""This module finds a probability that was typed as the target's reliability index."""

from collections.abc import Iterator

from scipy import special

from betaline_schema.errors import Place
from betaline_schema.study.definition import Study
from betaline_schema.study.targets import beta_of
from betaline_services.analysis.slips.slip import Slip

LARGEST_PF = 0.2
"""A target up to this is taken for a probability of failure. No code asks for so low a beta."""

LEAST_RELIABILITY = 0.95
"""A target from this to just below 1 is taken for a probability of survival, such as 0.999."""


def slips(study: Study) -> Iterator[Slip]:
    yield from _slips(("target_beta",), study.target or 0)
    for name, each in (study.limit_states or {}).items():
        yield from _slips(("limit_states", name, "target_beta"), beta_of(each.target_beta) or 0)


def _slips(place: Place, target: float) -> Iterator[Slip]:
    if 0 < target <= LARGEST_PF:
        meant, beta = "a probability of failure", -special.ndtri(target)
    elif LEAST_RELIABILITY <= target < 1:
        meant, beta = "a probability of survival", special.ndtri(target)
    else:
        return
    yield Slip(
        place,
        f"{target:.10g} is read as a reliability index, which allows a pf of "
        f"{special.ndtr(-target):.2g}; if it is {meant}, write target_beta: {beta:.2f}",
    )
