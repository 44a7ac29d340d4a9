"""Drivers build their reports here, so that each is limited in size and safe to store."""

import math
import re
from collections.abc import Mapping

from betaline_schema.errors import listing
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import MAX_LOG, Report

MAX_REASON = 500
"""A reason is cut to this many characters, enough for a long exception message and its context."""

_COLOURS = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def with_outputs(outputs: Mapping[str, float], log: str = "") -> Report:
    """Return a report that is `ok` if every output is finite, and `non_converged` otherwise."""
    if undefined := [name for name, value in outputs.items() if not math.isfinite(value)]:
        reason = f"no finite value for {listing(undefined)}"
        return without_outputs(Outcome.NON_CONVERGED, reason, log)
    return Report(outcome=Outcome.OK, outputs=dict(outputs), log=_printable(log)[-MAX_LOG:])


def without_outputs(ending: Outcome | Fault, reason: str, log: str = "") -> Report:
    """Return the report of an attempt that gave no outputs, with its reason on one line."""
    return Report(
        outcome=ending if isinstance(ending, Outcome) else None,
        fault=ending if isinstance(ending, Fault) else None,
        reason=" ".join(_printable(reason).split())[:MAX_REASON],
        log=_printable(log)[-MAX_LOG:],
    )


def error_summary(log: str) -> str:
    """Return the last line of a log that is not blank, which usually names the error."""
    return _printable(log).strip().rpartition("\n")[2].strip()


def _printable(text: str) -> str:
    """Remove what a database refuses (NUL, lone surrogates) and a terminal's control codes."""
    lines = re.sub(r"\r\n?", "\n", text.replace("\0", ""))
    return _UNSAFE.sub("", _COLOURS.sub("", lines))
