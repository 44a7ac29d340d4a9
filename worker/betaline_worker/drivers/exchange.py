"""Drivers use this module to exchange inputs and outputs with a program through JSON files.

The program replies with its outputs, as in {"fs": 1.2}, or with a `status` and a `reason`.
"""

import json
import math
from pathlib import Path

from betaline_schema.encodings import decode_anyhow
from betaline_schema.errors import quote, unknown
from betaline_schema.mechanisms import MECHANISM
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import parse_json
from betaline_worker.process import Exit
from betaline_worker.reports import with_mechanism, with_outputs, without_outputs

MAX_OUTPUT_BYTES = 500_000
"""This allows some ten thousand outputs. All are posted and stored with every evaluation."""

_STATUSES: dict[str, Outcome | Fault] = {
    ending.value: ending for ending in (*Outcome, Fault.CRASH, Fault.OUTAGE)
}


def write_inputs(inputs: Inputs, path: Path) -> None:
    path.write_text(json.dumps(inputs, indent=2), encoding="ascii")


def read_outputs(path: Path, end: Exit, *, is_clean: bool) -> Report:
    """Return the report for the reply that a program wrote to `path`.

    `is_clean` says that the exit code means success. Outputs count only then, while a status other
    than `ok` counts whatever the exit code.
    """
    try:
        reply = _load(path)
        status = _pop_status(reply)
        if status is not Outcome.OK:
            reason = reply.get("reason") or f"the model says {status}"
            return without_outputs(status, str(reason), end.log)
        if not is_clean:
            return end.crash()
        given = _pop_mechanism(reply)
        if not reply:
            raise Unreadable("gave no outputs")
        outputs = {name: _number(name, value) for name, value in reply.items()}
        return with_mechanism(with_outputs(outputs, end.log), given)
    except Unreadable as problem:
        return end.crash(str(problem) if is_clean else "")


def _load(path: Path) -> dict[str, object]:
    if not path.is_file():
        raise Unreadable(f"wrote no {path.name}")
    if path.stat().st_size > MAX_OUTPUT_BYTES:
        raise Unreadable(f"wrote over {MAX_OUTPUT_BYTES // 1000} kB of outputs")
    try:
        reply = parse_json(decode_anyhow(path.read_bytes()))
    except ValueError as error:
        raise Unreadable(f"left {path.name} incomplete or not JSON ({error})") from None
    if not isinstance(reply, dict):
        raise Unreadable(f'wrote {quote(reply)} to {path.name}, not outputs such as {{"fs": 1.2}}')
    return reply


def _pop_status(reply: dict[str, object]) -> Outcome | Fault:
    """Remove the status from the reply and return it. A numeric `status` is an ordinary output."""
    if not isinstance(reply.get("status"), str):
        return Outcome.OK
    status = str(reply.pop("status"))
    if status not in _STATUSES:
        raise Unreadable(f"gave an {unknown('status', status, _STATUSES)}")
    return _STATUSES[status]


def _pop_mechanism(reply: dict[str, object]) -> object:
    """Remove the mechanism from the reply and return it, unless it is an ordinary output.

    It is one if it is a number, or if it is the only output and null, which then stands for NaN.
    """
    if isinstance(reply.get(MECHANISM), float) or reply == {MECHANISM: None}:
        return None
    return reply.pop(MECHANISM, None)


def _number(name: str, value: object) -> float:
    if not name.isprintable():
        raise Unreadable(f"gave an output the unprintable name {quote(name)}")
    if value is None:
        return math.nan  # Many JSON writers write NaN as null.
    if not isinstance(value, float):
        raise Unreadable(f"gave {quote(value)} for {quote(name)}, and an output must be one number")
    return value
