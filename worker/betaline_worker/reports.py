"""Drivers build their reports here, so that each is limited in size and safe to store."""

import math
import re
from collections.abc import Mapping
from typing import Any

from betaline_schema.errors import listing
from betaline_schema.mechanisms import MECHANISM, NOT_KEPT, mechanism_text
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import MAX_LOG, Report

MAX_REASON = 500
"""A reason is cut to this many characters, enough for a long exception message and its context."""

_COLOURS = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def with_outputs(outputs: Mapping[str, float | str | None], log: str = "") -> Report:
    """Return a report that is `ok` if every output is finite, and `non_converged` otherwise.

    Each output is a number, except that `mechanism` may also be a text, or None for no name.
    """
    numbers: dict[str, Any] = dict(outputs)
    given = None if _is_number(numbers.get(MECHANISM)) else numbers.pop(MECHANISM, None)
    if undefined := [name for name, value in numbers.items() if not math.isfinite(value)]:
        reason = f"no finite value for {listing(undefined)}"
        return without_outputs(Outcome.NON_CONVERGED, reason, log)
    report = Report(outcome=Outcome.OK, outputs=numbers, log=_printable(log)[-MAX_LOG:])
    return with_mechanism(report, given)


def with_mechanism(report: Report, given: object) -> Report:
    """Return the report with the text that names its mechanism, if the report has outputs.

    A value that cannot be a name is left out, with the reason. The outputs count all the same.
    """
    if report.outcome is not Outcome.OK:
        return report
    try:
        return report.model_copy(update={"mechanism": mechanism_text(given)})
    except ValueError as error:
        return without_mechanism(report, str(error))


def without_mechanism(report: Report, why: str) -> Report:
    """Return a report that has outputs, with the reason why it has no name for its mechanism."""
    return report.model_copy(update={"reason": _one_line(f"{NOT_KEPT}: {why}")})


def without_outputs(ending: Outcome | Fault, reason: str, log: str = "") -> Report:
    """Return the report of an attempt that gave no outputs, with its reason on one line."""
    return Report(
        outcome=ending if isinstance(ending, Outcome) else None,
        fault=ending if isinstance(ending, Fault) else None,
        reason=_one_line(reason),
        log=_printable(log)[-MAX_LOG:],
    )


def error_summary(log: str) -> str:
    """Return the last line of a log that is not blank, which usually names the error."""
    return _printable(log).strip().rpartition("\n")[2].strip()


def _is_number(value: Any) -> bool:
    try:
        math.isfinite(value)
    except (TypeError, ValueError):
        return False
    return not isinstance(value, str)  # NumPy's strings convert themselves to numbers.


def _one_line(reason: str) -> str:
    return " ".join(_printable(reason).split())[:MAX_REASON]


def _printable(text: str) -> str:
    """Remove what a database refuses (NUL, lone surrogates) and a terminal's control codes."""
    lines = re.sub(r"\r\n?", "\n", text.replace("\0", ""))
    return _UNSAFE.sub("", _COLOURS.sub("", lines))
