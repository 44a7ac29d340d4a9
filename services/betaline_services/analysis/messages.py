"""This module words what a learning step found: why the study ends, and what to beware of.

There is one class for each kind of method, and the table in `methods` names the class of each
method. `learning.advance` makes an instance for every step. The warnings that do not depend on
the method are in `shared_warnings`, and the numbers are converted in `estimates`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, cast

from betaline_schema.api.results import Reason, Status
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import Subset
from betaline_services.analysis import findings
from betaline_services.analysis.shared_warnings import percent, shared_warnings
from betaline_surrogate.learner import End, Estimate, Evidence, Progress, Step
from betaline_surrogate.methods.direct.form import MAX_DISTANCE, MAX_MOVE, TOO_FAR
from betaline_surrogate.methods.direct.monte_carlo import MIN_FAILURES

MAX_R_HAT = 1.1
"""Markov chains count as disagreeing above this R-hat, the usual limit on Gelman and Rubin's."""

PREMATURE = 0.5
"""If the interval reaches farther than this share of pf, not even pf's first digit is known."""

RESUME = "Resume with a higher budget to go on."

STALLS = {
    "iterations": "it used all its iterations. Raise `iterations`, or `step` if the model is noisy",
    "flat": "the output did not change around a point. Raise `step`",
    "no answer": "the model gave no outputs at a point that it needs. Check the model there",
    "no descent": "no move brought it nearer to failure. Raise `step` if the model is noisy",
}
"""This gives the cause and the remedy for each way in which a FORM search can stop."""

REASONS = {
    End.DECIDED: Reason.VERDICT,
    End.SPENT: Reason.BUDGET,
    End.NEVER_FAILS: Reason.NO_FAILURE,
    End.CONSTANT: Reason.CONSTANT,
    End.NOTHING_SOLVES: Reason.NOTHING_SOLVES,
    End.IMPLAUSIBLE: Reason.IMPLAUSIBLE,
    End.STALLED: Reason.STALLED,
    End.SAMPLING_LIMIT: Reason.SAMPLING_LIMIT,
}


@dataclass(frozen=True, eq=False)
class Messages:
    """These are the sentences about one learning step. A subclass adds those of its method."""

    CONVERGED_BY: ClassVar[Reason] = Reason.OWN_RULE

    study: Study
    step: Step
    evidence: Evidence
    budget: int

    @property
    def count(self) -> int:
        """Return the number of finished evaluations."""
        return len(self.evidence.u)

    def warnings(self) -> list[str]:
        """Return the warnings about the step's estimate, the method's own first."""
        found = self.step.estimate
        if found is None:
            return []
        if isinstance(found, Progress):
            return list(shared_warnings(self.study, None, self.evidence, self.budget))
        shared = shared_warnings(self.study, found, self.evidence, self.budget)
        return [*self._own_warnings(found), *shared]

    def remarks(self) -> list[str]:
        """Return the sentences on how the outputs were read, and on what did not matter."""
        found = self.step.estimate
        return (
            list(findings.remarks(self.study, found, self.evidence))
            if isinstance(found, Estimate)
            else []
        )

    def reason(self) -> Reason | None:
        """Return the code for why the study ends, or None if it goes on."""
        if self.step.end is End.CONVERGED:
            return self.CONVERGED_BY if self.ending()[0] is Status.CONVERGED else Reason.PREMATURE
        return self.step.end and REASONS[self.step.end]

    def ending(self) -> tuple[Status | None, str | None]:
        """Return the status that the study should take and the reason, or None twice to go on.

        Every end short of convergence, apart from a pause, has the status `budget_exhausted`.
        """
        found, evidence = self.step.estimate, self.evidence
        match self.step.end:
            case None:
                return None, None
            case End.DECIDED:
                return Status.CONVERGED, None
            case End.CONVERGED:
                message = self._why_premature(found) if isinstance(found, Estimate) else None
                if message is None:
                    return Status.CONVERGED, None
            case End.NOTHING_SOLVES:
                return Status.PAUSED, (
                    f"Only {evidence.ok.sum()} of {self.count} evaluations gave an answer "
                    f"({evidence.incompatible.sum()} incompatible, {evidence.non_converged.sum()} "
                    "non-converged). Check the model, or resume to try more points. If you raise "
                    "its `timeout`, start anew with --fresh, or these outcomes will be kept."
                )
            case End.IMPLAUSIBLE:
                message = "The observations contradict the model, so pf is not to be relied on."
            case End.CONSTANT:
                which = f" in `{self.study.failure}`" if self.study.failure else ""
                message = (
                    f"The outputs{which} were the same in all {evidence.ok.sum()} evaluations. "
                    "Check that the variables reach the model."
                )
            case _ if isinstance(found, Estimate):
                message = self._why_unfinished(found)
            case _:
                message = self._why_no_estimate(found)
        return Status.BUDGET_EXHAUSTED, message

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        return iter(())

    def _why_premature(self, found: Estimate) -> str | None:
        """Return why the study has not converged although its method says so, or else None."""
        return None

    def _why_no_estimate(self, progress: Progress | None) -> str:
        return f"{self.count} evaluations are too few for an estimate. {RESUME}"

    def _why_unfinished(self, found: Estimate) -> str:
        """Return why the study ends with this estimate, before it has converged."""
        return f"After {self.count} evaluations {self._width(found)}. {RESUME}"

    def _no_failure(self, found: Estimate) -> str:
        """Return the message of a method that met no failure and does not search for one."""
        is_spent = self.step.end is End.SPENT
        remedy = RESUME if is_spent else "Use `method: auto`, which searches the tails."
        return (
            f"{self.study.method.name} found no failure in {self.count} evaluations. That does "
            f"not make pf zero: it may be as high as {found.pf.high:.2g}. If failure was "
            f"expected, check the units in `{self.study.failure}`. {remedy}"
        )

    def _too_far(self) -> str:
        """Return the message of a FORM search that has run out of the range of probabilities."""
        return (
            "The search for the most likely way to fail did not converge, so there is no pf: the "
            f"limit state lies more than {MAX_DISTANCE - MAX_MOVE:.0f} standard deviations from "
            "the median inputs. That usually means a slip of units, such as N against kN. Check "
            f"the units of the variables and of both sides of `{self.study.failure}`."
        )

    def _is_wide(self, found: Estimate) -> bool:
        """Return whether the method has stopped with an interval wider than `accuracy`."""
        return self.step.end is End.CONVERGED and found.pf.error > self.study.accuracy

    def _width(self, found: Estimate) -> str:
        """Return a clause that compares the interval's width with `accuracy`."""
        return (
            f"pf is only known to within {percent(found.pf.error)}, and the aim is "
            f"{percent(self.study.accuracy)}"
        )


class AutoMessages(Messages):
    """These are the messages of the default method, which stops on the width of its interval."""

    CONVERGED_BY = Reason.ACCURACY

    def remarks(self) -> list[str]:
        found = self.step.estimate
        if self.step.end is not End.DECIDED or not isinstance(found, Estimate):
            return super().remarks()
        remark = "Runs were spent only on deciding the target, so pf and its details are rough."
        if found.search is None:
            remark += (
                " No search for unseen failure modes was made, since they could only raise pf. "
                "So pf may lie above its interval."
            )
        return [remark, *super().remarks()]

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        return findings.warnings(self.study, found)

    def _why_unfinished(self, found: Estimate) -> str:
        study, pf = self.study, found.pf
        if self.step.end is End.NEVER_FAILS:
            return (
                f"No way to fail with any real probability was found in {self.count} evaluations, "
                f"so there is only an upper bound, pf < {pf.high:.2g}. It assumes that the model "
                "has no sudden change between them. If failure was expected, check the units in "
                f"`{study.failure}`."
            )
        if self.step.end is End.SAMPLING_LIMIT:
            return (
                f"More evaluations would not help: {self._width(found)}. What is left is the "
                "error of the numerical integration. Raise `accuracy`."
            )
        if not pf.value:
            return f"No failure region was found in {self.count} evaluations. {RESUME}"
        if study.design:
            return f"The budget ran out before the design was confirmed. {RESUME}"
        if study.stop == "verdict" and not study.fragility:
            return f"The budget ran out before the verdict was confirmed. {RESUME}"
        if pf.error <= study.accuracy:
            goal = "the curve was known" if study.fragility else "extra runs had tested the result"
            return f"The budget ran out before {goal}. {RESUME}"
        return super()._why_unfinished(found)


class PublishedMessages(Messages):
    """These are the messages of a method from a paper, which stops by that paper's rule.

    Such a rule need not look at the interval, so a warning says when the interval is wider than
    `accuracy`. If it is far wider, the study does not count as converged.
    """

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        yield from _chain_warnings(found)
        if self._is_wide(found):
            is_sampling_error = 2 * (found.diagnostics["cov"] or 0) > self.study.accuracy
            yield (
                f"{self.study.method.name} stopped by its own rule, but {self._width(found)}. "
                f"Go by the interval, {'lower `cov`, ' if is_sampling_error else ''}"
                "or use `method: auto`, which goes on until the interval is narrow enough."
            )

    def _why_premature(self, found: Estimate) -> str | None:
        if found.pf.error <= max(PREMATURE, self.study.accuracy):
            return None
        return (
            f"{self.study.method.name} stopped by its own rule after {self.count} evaluations, "
            f"but too early: pf may lie anywhere from {found.pf.low:.2g} to {found.pf.high:.2g}. "
            "Raise `initial`, or use `method: auto`."
        )

    def _why_unfinished(self, found: Estimate) -> str:
        name = self.study.method.name
        if not found.pf.value:
            return self._no_failure(found)
        if self.step.end is End.SAMPLING_LIMIT:
            return (
                f"Even the largest sample that {name} can draw holds too few failures: pf has a "
                f"coefficient of variation of {percent(found.diagnostics['cov'])}. Use "
                "`method: auto` for so small a pf."
            )
        return (
            f"{name} had not met its own rule for stopping after {self.count} evaluations. pf is "
            f"known to within {percent(found.pf.error)}. {RESUME}"
        )


class SubsetMessages(Messages):
    """These are the messages of subset simulation, which stops when a level reaches failure."""

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        if self._is_wide(found):
            yield f"Subset simulation has ended, but {self._width(found)}. Raise `samples`."

    def _why_no_estimate(self, progress: Progress | None) -> str:
        if progress:
            return self._ran_out_before("any level reached failure")
        return f"{self.count} evaluations are too few for an estimate. {self._cost()}"

    def _why_unfinished(self, found: Estimate) -> str:
        if self.step.end is not End.SPENT:
            return self._no_failure(found)
        goal = "pf_prior was known" if found.pf.value else "any level reached failure"
        return self._ran_out_before(goal)

    def _ran_out_before(self, goal: str) -> str:
        return f"The budget of {self.count} evaluations ran out before {goal}. {self._cost()}"

    def _cost(self) -> str:
        method = cast(Subset, self.study.method)
        return (
            f"Each level takes about {method.samples} evaluations, and reaches a probability that "
            f"is smaller by a factor of {1 / method.p0:.2g}. {RESUME}"
        )


class MonteCarloMessages(Messages):
    """These are the messages of crude Monte Carlo, which stops on the width of its interval."""

    CONVERGED_BY = Reason.ACCURACY

    def _why_unfinished(self, found: Estimate) -> str:
        if not found.pf.value:
            return self._no_failure(found)
        return (
            f"After {self.count} evaluations pf is known to within {percent(found.pf.error)}. The "
            f"aim is {percent(self.study.accuracy)}, with at least {MIN_FAILURES} samples that "
            f"fail. {RESUME}"
        )


class ImportanceMessages(MonteCarloMessages):
    """Importance sampling adds messages about its weights, and about its search for centres."""

    def _why_no_estimate(self, progress: Progress | None) -> str:
        is_stalled = self.step.end is End.STALLED
        return self._too_far() if is_stalled else super()._why_no_estimate(progress)

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        if 0 < (effective := found.diagnostics["effective_failures"]) < MIN_FAILURES:
            yield (
                f"In effect pf rests on only about {effective:.0f} samples that fail, "
                "so even its interval is rough."
            )
        if set(found.diagnostics.get("searches", [])) - {"converged"}:
            yield (
                "The search for the most likely way to fail did not converge, so the samples may "
                "miss a failure region. Give `centres`, or use `method: subset`."
            )


class FormMessages(Messages):
    """These are the messages of FORM, which has a pf only once its search has converged."""

    def _own_warnings(self, found: Estimate) -> Iterator[str]:
        yield (
            "FORM gives no interval: it takes the limit state to be flat, and sees one failure "
            "region for each comparison. `betaline verify` measures its error."
        )
        if self.evidence.incompatible.any():
            yield (
                "Some evaluations were incompatible, and FORM does not leave their region out "
                "of pf."
            )

    def _why_no_estimate(self, progress: Progress | None) -> str:
        if progress is None or self.step.end is not End.STALLED:
            return (
                f"The FORM search did not converge in {self.count} evaluations, so there is no "
                f"pf. {RESUME}"
            )
        outcomes = [search["outcome"] for search in progress.diagnostics["searches"]]
        if TOO_FAR in outcomes:
            return self._too_far()
        why = next(STALLS[outcome] for outcome in outcomes if outcome in STALLS)
        return f"The FORM search did not converge, so there is no pf: {why}, or use `method: auto`."


class SurfaceMessages(Messages):
    """These are the messages of a study without `failure`, whichever method runs it."""

    CONVERGED_BY = Reason.ACCURACY

    def warnings(self) -> list[str]:
        if self.step.estimate is None:
            return []
        warnings = list(_chain_warnings(self.step.estimate))
        if missing := int((~self.evidence.ok).sum()):
            warnings.append(
                f"{missing} of {self.count} evaluations gave no outputs. There the surface is "
                "estimated from the other evaluations, and its error is unknown."
            )
        return warnings

    def _why_no_estimate(self, progress: Progress | None) -> str:
        if progress is None:
            return super()._why_no_estimate(progress)
        errors = progress.diagnostics["leave_one_out"]
        typical_sd = progress.diagnostics["typical_sd"]
        if max(*errors, typical_sd) <= self.study.accuracy:
            return f"The budget ran out before the surface was tested. {RESUME}"
        error, name = max(zip(errors, self.step.state["outputs"], strict=True))
        return (
            f"After {self.count} evaluations the leave-one-out error of {name} is "
            f"{percent(error)} of its standard deviation, and the surface puts its own typical "
            f"error at {percent(typical_sd)}. The aim is {percent(self.study.accuracy)} for both. "
            f"{RESUME}"
        )


def _chain_warnings(found: Estimate | Progress) -> Iterator[str]:
    """Warn if the Markov chains that sample a Bayesian fit's hyperparameters disagree."""
    if (r_hat := max(found.diagnostics.get("r_hat", [1]))) > MAX_R_HAT:
        yield (
            "Independent runs of the Bayesian fit disagree with each other "
            f"(R-hat {r_hat:.2f}), so the fit is not reliable. Raise `draws`."
        )
