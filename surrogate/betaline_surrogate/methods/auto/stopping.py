"""This module decides whether a study with the default method ends, and why.

`method` calls `decide` after each fit. It alone judges whether the study has the accuracy that was
asked for. `overrule` then handles two cases in which that decision means nothing.

A probability's error is how far its 95% interval reaches from its estimate, as a share of the
estimate. It has a part from the surrogate, which only evaluations reduce, and a part from
sampling, which a longer integration reduces.
"""

from dataclasses import dataclass

import numpy as np

from betaline_surrogate.estimation.probability import ProbabilityEstimate
from betaline_surrogate.events import System
from betaline_surrogate.learner import NEGLIGIBLE, End, Estimate
from betaline_surrogate.methods.auto.targets import Targets
from betaline_surrogate.methods.step import BaseContext
from betaline_surrogate.sampling.initial_design import initial_size

SAMPLING_REACH = 2.5  # Sampling alone gives an error of 2 covs, and the surrogate needs a little.
# Stop if the observations are still implausible after this many times the initial design's size.
IMPLAUSIBLE_AFTER = 3


@dataclass(frozen=True, eq=False)
class Decision:
    """A decision says whether the study ends, and what is left to learn if it does not."""

    end: End | None
    """This is None if the study goes on."""
    targets: Targets
    """These are the probabilities to report, integrated more precisely if the end was near."""
    wide: list[ProbabilityEstimate]
    """The next evaluations should narrow the intervals of these."""


def decide(
    context: BaseContext, targets: Targets, rng: np.random.Generator, *, is_confirmed: bool
) -> Decision:
    """Decide whether the study ends, or else which probabilities need more evaluations.

    `is_confirmed` says that no run made to disprove the estimate is due or under way.
    """
    wide = _wide(context, targets)
    if _finds_no_failure(context, targets, is_confirmed=is_confirmed):
        return Decision(End.NEVER_FAILS, targets, wide)
    if (wide or not is_confirmed) and not context.is_spent:
        return Decision(None, targets, wide)

    side, targets = targets.pf.side, targets.refined(rng)
    # The confirmation runs were those of a decided verdict, which asks for fewer.
    is_confirmed = is_confirmed and side in (0, targets.pf.side)
    rough = [each for each in targets.aims if each.probability.error > each.accuracy]
    wide, end = [each for each in rough if not each.side], None
    if is_confirmed and not wide and targets.pf.side:
        end = End.DECIDED
    elif is_confirmed and not wide:
        end = End.CONVERGED if targets.pf.probability.value >= NEGLIGIBLE else End.NEVER_FAILS
    elif is_confirmed and any(SAMPLING_REACH * each.integrals.cov > each.accuracy for each in wide):
        end = End.SAMPLING_LIMIT
    return Decision(end, targets, wide)


def is_ready(context: BaseContext, targets: Targets, *, is_confirmed: bool) -> bool:
    """Return whether a limit state would end, if the longer integration changes nothing."""
    is_known = is_confirmed and not _wide(context, targets)
    return is_known or _finds_no_failure(context, targets, is_confirmed=is_confirmed)


def _wide(context: BaseContext, targets: Targets) -> list[ProbabilityEstimate]:
    # The longer integration takes time, so it is first assumed to succeed.
    wide = [each for each in targets.aims if each.is_wide]
    return [targets.pf] if not wide and _is_too_early(context) else wide


def _finds_no_failure(context: BaseContext, targets: Targets, *, is_confirmed: bool) -> bool:
    pf = targets.pf
    is_over = (pf.is_negligible and is_confirmed) or _gives_up(context, pf)
    is_open = any(each.is_wide and each in targets.aims for each in targets.curve)
    return is_over and not is_open and not pf.side


def overrule(context: BaseContext, estimate: Estimate, end: End | None) -> End | None:
    """Return `end`, unless the observations are implausible or the outputs have never changed."""
    if estimate.update and estimate.update.is_implausible:
        is_late = context.n >= IMPLAUSIBLE_AFTER * initial_size(context.problem.inputs)
        return End.IMPLAUSIBLE if end or context.is_spent or is_late else None
    return End.CONSTANT if end and context.evidence.constant else end


def _is_too_early(context: BaseContext) -> bool:
    """Return whether a study with a random field has too few outputs to trust a narrow interval.

    A field brings more dimensions than there are evaluations, so an early fit can be far off.
    """
    inputs = context.problem.inputs
    return bool(inputs.fields) and context.evidence.ok.sum() < 2 * initial_size(inputs)


def _gives_up(context: BaseContext, pf: ProbabilityEstimate) -> bool:
    """Return whether much of the budget has found no failure, and the surrogate predicts none."""
    problem, evidence = context.problem, context.evidence
    patience = max(4 * initial_size(problem.inputs), problem.budget // 4)
    failed = System(problem.cut_sets).margin(evidence.a - evidence.b)[evidence.ok] < 0
    is_spent = context.n >= patience and problem.cost is None
    return pf.probability.value < NEGLIGIBLE and is_spent and not failed.any()
