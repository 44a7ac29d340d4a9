"""From what a solver gave and printed to a report that is true, bounded and safe to store."""

import math
import re
from collections.abc import Mapping

from betaline_schema.errors import listing
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import MAX_LOG, Report

MAX_REASON = 500
"""Characters: a long exception message, with what led to it."""

_COLOURS = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def with_outputs(outputs: Mapping[str, float], log: str = "") -> Report:
    """`ok` if every output is finite, and `non_converged` otherwise."""
    if undefined := [name for name, value in outputs.items() if not math.isfinite(value)]:
        reason = f"no finite value for {listing(undefined)}"
        return without_outputs(Outcome.NON_CONVERGED, reason, log)
    return Report(outcome=Outcome.OK, outputs=dict(outputs), log=_plain(log)[-MAX_LOG:])


def without_outputs(ending: Outcome | Fault, reason: str, log: str = "") -> Report:
    return Report(
        outcome=ending if isinstance(ending, Outcome) else None,
        fault=ending if isinstance(ending, Fault) else None,
        reason=" ".join(_plain(reason).split())[:MAX_REASON],
        log=_plain(log)[-MAX_LOG:],
    )


def error_summary(log: str) -> str:
    return _plain(log).strip().rpartition("\n")[2].strip()


def _plain(text: str) -> str:
    """Without what a database refuses (NUL, half characters) or a terminal would obey."""
    lines = re.sub(r"\r\n?", "\n", text.replace("\0", ""))
    return _UNSAFE.sub("", _COLOURS.sub("", lines))
