"""This module calls a model at the inputs in an attempt's folder, and writes the reply there."""

from __future__ import annotations

import json
import os
from collections.abc import Callable, Mapping
from typing import Any

from .arguments import Call, Mismatch
from .loading import exceptions, load
from .wrappers import call_of

REQUEST, REPLY = "betaline-inputs.json", "betaline-outputs.json"
"""The names differ from a command model's, since the function may run such a program here."""


class Model:
    """A model is the function `name` of `file`. The file is imported for the first call."""

    def __init__(self, file: str, name: str) -> None:
        self._file, self._name = file, name
        self._exceptions = exceptions()
        self._function: Any = None
        self._calls: dict[tuple[str, ...], Call] = {}

    def answer(self, folder: str, on_start: Callable[[], object] = lambda: None) -> None:
        """Answer the request in `folder`. `on_start` is called once the file has been imported."""
        with open(os.path.join(folder, REQUEST), "rb") as source:
            request = json.load(source)
        try:
            if self._function is None:
                self._function = getattr(load(self._file), self._name)
        except Exception as error:
            # The model has not seen the point yet, so the point cannot be the cause.
            file = os.path.basename(self._file)
            reply = _status("outage", f"{file} does not load: {_log_error(error)}")
        else:
            on_start()
            reply = self._call(request["inputs"], request["needed"])
        text = json.dumps(reply, default=_for_json)
        with open(os.path.join(folder, REPLY), "w", encoding="ascii") as target:
            target.write(text)

    def _call(self, inputs: dict[str, object], needed: list[str]) -> dict[str, object]:
        """Call the function, and return its outputs, or a status and a reason if it gave none."""
        names = tuple(inputs)
        try:
            if names not in self._calls:
                self._calls[names] = call_of(self._function, self._name, names, needed)
        except Mismatch as error:
            return _status("crash", str(error))
        call = self._calls[names]
        positional, named = call.arguments(inputs)
        try:
            outputs = self._function(*positional, **named)
        except self._exceptions.Incompatible as error:
            return _status("incompatible", str(error))
        except self._exceptions.NonConverged as error:
            return _status("non_converged", str(error))
        except Exception as error:
            summary = _log_error(error)
            return _status("crash", f"{summary} ({call.doubt})" if call.doubt else summary)
        if not isinstance(outputs, Mapping):
            kind = type(outputs).__name__
            remedy = 'return a dict such as {"fs": 1.2}'
            return _status("crash", f"{self._name}() returned {kind}; {remedy}")
        reply = {str(output): value for output, value in outputs.items()}
        if "mechanism" in reply:
            reply["mechanism"] = _mechanism_for_json(reply["mechanism"])
        return reply


def _status(status: str, reason: str) -> dict[str, object]:
    return {"status": status, "reason": reason}


def _log_error(error: Exception) -> str:
    """Print the traceback from the model's first frame on, and return its one-line summary."""
    import traceback

    frames, here = error.__traceback__, os.path.dirname(__file__)
    while frames and os.path.dirname(frames.tb_frame.f_code.co_filename) == here:
        frames = frames.tb_next
    traceback.print_exception(type(error), error, frames)
    return f"{type(error).__name__}: {error}"


def _for_json(value: object) -> object:
    """Convert a NumPy scalar, a one-element array or the like to a number, and the rest to text."""
    try:
        if hasattr(value, "item"):
            value = value.item()
        if isinstance(value, (bool, str)):
            return value
        return float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, RuntimeError):
        return repr(value)


def _mechanism_for_json(value: object) -> object:
    """Convert like `_for_json`, but give {} for an object, whose repr would pass for a name."""
    if value is None or isinstance(value, (str, int, float)):
        return value
    converted = _for_json(value)
    return {} if isinstance(converted, str) and converted == repr(value) else converted
