"""This module turns what a user's code returns, or tells, into the report of a run."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from betaline_schema.errors import listing, quote
from betaline_schema.mechanisms import MECHANISM
from betaline_schema.outcomes import Incompatible, NonConverged, Outcome
from betaline_schema.protocol import Report
from betaline_schema.refusals import Invalid
from betaline_schema.study.definition import Study
from betaline_worker.reports import with_outputs, without_outputs

Answer = Mapping[str, Any] | float | Incompatible | NonConverged | type[Incompatible | NonConverged]
"""An answer is the outputs by name, the only output alone, or why there are none."""

_OUTCOMES = {Incompatible: Outcome.INCOMPATIBLE, NonConverged: Outcome.NON_CONVERGED}


def report_of(answer: Any, study: Study) -> Report:
    """Return the report. Raises `Invalid`, with words that follow the name of the run."""
    for kind, outcome in _OUTCOMES.items():
        if answer is kind or isinstance(answer, kind):
            reason = "" if answer is kind else str(answer)
            return without_outputs(outcome, reason or f"the model says {outcome}")
    if isinstance(answer, str):
        raise Invalid(
            f"gave the text {quote(answer)}; give numbers, or for a run without a result "
            "betaline.Incompatible() or betaline.NonConverged()"
        )
    needed = sorted(study.used_names.difference(study.input_names))
    if not hasattr(answer, "items"):  # A row of a pandas table has items too.
        if len(needed) != 1 or answer is None:
            names = listing(needed) or "the outputs"
            raise Invalid(f"gave {quote(answer)}; give a dict with {names}")
        answer = {needed[0]: answer}
    given = {str(name): value for name, value in answer.items()}
    if isinstance(status := given.get("status"), str):
        reason = str(given.pop("reason", "") or f"the model says {status}")
        if status in (Outcome.INCOMPATIBLE, Outcome.NON_CONVERGED):
            return without_outputs(Outcome(status), reason)
        if given.pop("status") != Outcome.OK:
            raise Invalid(f"gave no result, but the status {quote(status)}: {reason}")
    if not given:
        raise Invalid("gave no outputs")
    return with_outputs({name: _output(name, value) for name, value in given.items()})


def _output(name: str, value: Any) -> float | str | None:
    if name == MECHANISM and (value is None or isinstance(value, str)):
        return value
    if not name.isprintable():
        raise Invalid(f"gave an output the unprintable name {quote(name)}")
    with suppress(TypeError, ValueError, OverflowError):
        value = value.item() if hasattr(value, "item") else value
        if not isinstance(value, str | bytes | bool):
            return float(value)
    if isinstance(value, bool):
        raise Invalid(f"gave {value} for {quote(name)}; give the number that `failure` compares")
    raise Invalid(f"gave {quote(value)} for {quote(name)}, and an output must be one number")
