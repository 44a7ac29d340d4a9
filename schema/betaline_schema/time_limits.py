"""This module words a time-out, and reads its limit back from those words.

A time-out is recorded as `non_converged`, although it says more of the limit than of the point. Its
reason has been worded alike in every release, so stored runs and older workers' reports show it.
"""

import re

_TIMED_OUT = re.compile(r"timed out after (\d+(?:\.\d+)?(?:e[-+]\d+)?) s")


def timed_out(limit: float) -> str:
    """Return the reason of a run that was ended after `limit` seconds."""
    return f"timed out after {limit:g} s"


def limit_in(reason: str) -> float | None:
    """Return the limit at which a run was ended, or None if the reason is not a time-out."""
    found = _TIMED_OUT.fullmatch(reason)
    return float(found[1]) if found else None


def longer(*limits: float | None) -> float | None:
    """Return the limit that holds where a study and a worker may each state one, or None."""
    return max(filter(None, limits), default=None)
