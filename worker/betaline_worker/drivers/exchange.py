"""Talking to a program through two JSON files: the inputs in, and the outputs or a status out."""

import json
import math
import re
from collections.abc import Mapping
from pathlib import Path

from betaline_schema.errors import quote, unknown
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.reading import decode
from betaline_worker.process import Exit
from betaline_worker.reports import with_outputs, without_outputs

MAX_OUTPUT_BYTES = 500_000
"""Some ten thousand outputs. All of them are posted and stored with every evaluation."""

_BARE_NON_FINITE = re.compile(r'("(?:[^"\\]|\\.)*"?)|[-+]?(?:nan(?:\(ind\))?|inf(?:inity)?)', re.I)
"""Its first branch steps over a string."""

_STATUSES: dict[str, Outcome | Fault] = {
    ending.value: ending for ending in (*Outcome, Fault.CRASH, Fault.OUTAGE)
}


class _Unusable(Exception):
    """The message continues "the solver exited with code 0 but ..."."""


def write_inputs(inputs: Mapping[str, float], path: Path) -> None:
    path.write_text(json.dumps(dict(inputs), indent=2), encoding="ascii")


def read_outputs(path: Path, end: Exit) -> Report:
    """A status is believed whatever the exit code; outputs only after a clean exit."""
    try:
        reply = _load(path)
        status = _status(reply)
        if status is not Outcome.OK:
            reason = reply.get("reason") or f"the model says {status}"
            return without_outputs(status, str(reason), end.log)
        if end.code:
            return end.crash()
        if not reply:
            raise _Unusable("gave no outputs")
        return with_outputs({name: _number(name, value) for name, value in reply.items()}, end.log)
    except _Unusable as finding:
        return end.crash("" if end.code else str(finding))


def _load(path: Path) -> dict[str, object]:
    if not path.is_file():
        raise _Unusable(f"wrote no {path.name}")
    if path.stat().st_size > MAX_OUTPUT_BYTES:
        raise _Unusable(f"wrote over {MAX_OUTPUT_BYTES // 1000} kB of outputs")
    try:
        # C and Fortran print nan, -nan and inf, where JSON readers know at most NaN and Infinity.
        text = _BARE_NON_FINITE.sub(lambda match: match[1] or "NaN", decode(path.read_bytes()))
        reply = json.loads(text, parse_int=float)
    except (ValueError, RecursionError) as error:
        raise _Unusable(f"left {path.name} incomplete or not JSON ({error})") from None
    if not isinstance(reply, dict):
        raise _Unusable(f'wrote {quote(reply)} to {path.name}, not outputs such as {{"fs": 1.2}}')
    return reply


def _status(reply: dict[str, object]) -> Outcome | Fault:
    """Takes it out of the reply. A `status` that is a number is an output like any other."""
    if not isinstance(reply.get("status"), str):
        return Outcome.OK
    status = str(reply.pop("status"))
    if status not in _STATUSES:
        raise _Unusable(f"gave an {unknown('status', status, _STATUSES)}")
    return _STATUSES[status]


def _number(name: str, value: object) -> float:
    if not name.isprintable():
        raise _Unusable(f"gave an output the unprintable name {quote(name)}")
    if value is None:
        return math.nan  # as many JSON writers spell it
    if not isinstance(value, float):
        raise _Unusable(f"gave {quote(value)} for {quote(name)}, and an output must be one number")
    return value
