"""This module words what the default method found besides pf, once a study has ended.

That is the outcome of its search for unseen failure modes, the stray results, how the printed
outputs were read, and the variables that did not matter or did not act as their `role` says.
`messages.AutoMessages` and `estimates` call it.
"""

from collections.abc import Iterator

import numpy as np

from betaline_schema.api.results import ModeSearch
from betaline_schema.errors import listing
from betaline_schema.study.definition import Study
from betaline_services.analysis.distributions import names
from betaline_services.analysis.shared_warnings import percent
from betaline_surrogate.learner import Estimate, Evidence

UNIMPORTANT = 0.01
"""Fixing variables whose squared influence factors sum to this changes beta by about 0.5%."""
CONTRADICTED = 0.01
"""A variable contradicts its role if this much of a squared influence factor has the wrong sign."""
MAX_TRIAL_VARIABLES = 4
"""A trial mode of the search has at most this many variables of its own."""
AS_CONSTANTS = ", and could be constants"

MAX_NAMED = 6
"""A sentence names at most this many variables."""


def search(study: Study, found: Estimate) -> ModeSearch | None:
    """Return what the search for unseen modes ruled out, or None if it never began."""
    if (outcome := found.search) is None:
        return None
    large = f"large enough to change pf by {percent(study.accuracy)}"
    if outcome.is_for_verdict:
        large = "large enough to threaten the target"
    if study.fields:
        kinds, others = "one variable or the mean of one field", "needs several of them or "
    elif outcome.steepest is None:
        many = len(names(study)) - len(study.settable) > MAX_TRIAL_VARIABLES
        kinds, others = (
            ("up to four variables", "needs more or ") if many else ("any direction", "")
        )
    else:
        kinds = "up to four variables"
        others = (
            f"needs more variables, is over {outcome.steepest:g} times as steep as those found or "
        )
    share = f"{np.floor(1000 * (1 - outcome.remaining)) / 10:g}%" if outcome.remaining else "all"
    statement = (
        f"The runs rule out {share} of the unseen failure modes that were tried, each in {kinds} "
        f"and {large}, but they do not rule out {'the rest, or ' if outcome.remaining else ''}one "
        f"that {others}fails only in a small pocket."
    )
    return ModeSearch(remaining=outcome.remaining, probes=outcome.probes, statement=statement)


def unimportant(study: Study, found: Estimate) -> list[str]:
    """Return the least influential variables, as many as hardly matter together."""
    if found.influences is None or not found.influences.size:
        return []
    shares = np.mean(found.influences**2, axis=0)
    order = np.argsort(shares)
    chosen = order[np.cumsum(shares[order]) < UNIMPORTANT]
    others = {*study.inputs.discrete, *study.settable}  # These have no influence factor here.
    return [name for k, name in enumerate(names(study)) if k in chosen and name not in others]


def remarks(study: Study, found: Estimate, evidence: Evidence) -> Iterator[str]:
    """Yield the sentences on how the outputs were read, and on which variables did not matter."""
    if found.influences is None:
        return
    for comparison, bounds in zip(study.condition.comparisons, evidence.bounds, strict=False):
        sides = [side.text for side in (comparison.left, comparison.right) if side.names]
        output = f"`{sides[0]}`" if len(sides) == 1 else "the margin"
        if bounds.decimal_step or bounds.digits:
            step = float(bounds.step(np.array(bounds.threshold)))
            yield (
                f"Near its limit, {output} comes in steps of {step:.3g}. Each value was read as "
                "the range that rounds to it."
            )
        for count, value in bounds.plateaus():
            yield (
                f"{count} of the values of {output} were {value:.6g}, and none went beyond. That "
                "was read as a bound on the response, and not as its value."
            )
    if minor := unimportant(study, found):
        major = [name for name in names(study) if name not in (*minor, *study.settable)]
        if len(minor) <= MAX_NAMED:
            yield f"These variables hardly affect pf{AS_CONSTANTS}: {', '.join(minor)}."
        else:
            yield (
                f"{len(minor)} of the {len(minor) + len(major)} variables hardly affect pf"
                f"{AS_CONSTANTS}. Those that matter are {listing(major)}."
            )


def warnings(study: Study, found: Estimate) -> Iterator[str]:
    """Warn of stray results, of a search that fell short, and of roles that the runs contradict."""
    if count := len(found.strays):
        which, they = ("1 result was", "it") if count == 1 else (f"{count} results were", "they")
        other, own = f"{found.pf_with_strays:.2g}", f"{found.pf.value:.2g}"
        effect = f"make pf about {other} in place of {own}" if other != own else "hardly change pf"
        yield (
            f"{which} set aside as wrong, because a run with nearly the same inputs gave a very "
            f"different output. Taken as right, {they} would {effect}. The result lists each "
            "such run: look at its log, or at what was typed in."
        )
    if found.search and not found.search.is_complete:
        yield (
            f"The search for unseen failure modes left {percent(found.search.remaining)} of those "
            "that it tried, so pf may be too low. Give each variable a `role`, or search longer "
            "with `method: {name: auto, extra_probes: 20}`."
        )
    if found.influences is None or not found.influences.size:
        return
    for (name, variable), factors in zip(study.random.items(), found.influences.T, strict=True):
        wrong = np.minimum(factors if variable.role == "resistance" else -factors, 0)
        if variable.role and np.mean(wrong**2) > CONTRADICTED:
            effect = "less safe" if variable.role == "resistance" else "safer"
            yield (
                f"{name} has `role: {variable.role}`, but the runs show that more of it can be "
                f"{effect}. The role was ignored. Check it, and the sign of {name} in the model."
            )
