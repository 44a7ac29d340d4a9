"""This is the driver of `type: umbridge`, for a model that a UM-Bridge 1.0 server runs.

UM-Bridge is a protocol of JSON over HTTP, in which a model maps input vectors to output vectors.
`Solver` calls the driver, and `Driver` describes its methods.

The protocol cannot say why a run failed, so this driver never gives `incompatible`. It gives
`non_converged` for an output that is null or not finite.

Nor can a client abort a run. A server usually takes one request at a time, so a run that hangs
makes every later one late, and a time-out may not be the point's doing. It is therefore a crash,
and not the outcome `non_converged`. The point is tried again, and its last try goes only to a
worker that has since solved another point (see `retry_policy`).
"""

import asyncio
from pathlib import Path
from threading import Event

import httpx

from betaline_schema.errors import quote
from betaline_schema.models.umbridge import UmbridgeModel
from betaline_schema.outcomes import Fault
from betaline_schema.protocol import Report
from betaline_schema.record import Inputs
from betaline_worker import time_limit
from betaline_worker.decks.results import parse_json
from betaline_worker.decks.templates import Template
from betaline_worker.drivers.driver import Driver, Preview
from betaline_worker.process import CANCEL_SECONDS
from betaline_worker.reports import with_outputs, without_outputs
from betaline_worker.supervisor import RunningTime

CONNECT_SECONDS = 10.0
"""Connecting may take this long. The model's `timeout`, if it has one, limits the whole request."""


class UmbridgeDriver(Driver):
    """This driver posts each point to the server's `/Evaluate`, and uses no folder.

    Each entry of the model's `inputs` is a formula of the study's variables. It is held as a
    `Template` of one blank, whose errors are reported at the key `inputs`.
    """

    def __init__(self, model: UmbridgeModel, home: Path) -> None:
        self._model = model
        self._vectors = [
            [Template.of_formula(entry, ("inputs",)) for entry in vector] for vector in model.inputs
        ]

    def run(self, inputs: Inputs, folder: Path, cancel: Event) -> Report:
        limit = time_limit.applied(self._model.timeout)
        try:
            reply = asyncio.run(self._post(self._input(inputs), RunningTime(limit), cancel))
        except (httpx.ConnectError, httpx.ConnectTimeout, httpx.InvalidURL) as error:
            return without_outputs(Fault.OUTAGE, f"the UM-Bridge server does not answer: {error}")
        except TimeoutError:
            return without_outputs(Fault.CRASH, f"no reply within {limit:g} s")
        except httpx.HTTPError as error:
            return without_outputs(Fault.CRASH, f"the UM-Bridge connection broke: {error!r}")
        if reply is None:
            return without_outputs(Fault.RETURNED, "the run was cancelled before its reply")
        if reply.is_success:
            return self._report(reply.text)
        # Only status 500 means that the model raised an exception. Any other comes from a proxy, or
        # from a mistake in the `model` block such as a wrong name, and so not from the point.
        fault = Fault.CRASH if reply.status_code == 500 else Fault.OUTAGE
        return without_outputs(fault, f"the server says {reply.status_code}: {reply.text}")

    def templates(self) -> list[Template]:
        return [entry for vector in self._vectors for entry in vector]

    def preview(self, inputs: Inputs) -> Preview:
        # The address is shown to the user, so any user name and password are removed.
        address = httpx.URL(f"{self._model.url}/Evaluate").copy_with(userinfo=b"")
        return Preview(command=["POST", str(address)], rendered=[f"input {self._input(inputs)}"])

    def _input(self, inputs: Inputs) -> list[list[float]]:
        """Return the input vectors at a point. A random field's name stands for all its values.

        A formula without a finite value raises `Unwritable`, which `Solver` reports as a crash.
        """
        return [[x for entry in vector for x in entry.values(inputs)] for vector in self._vectors]

    async def _post(
        self, vectors: list[list[float]], clock: RunningTime, cancel: Event
    ) -> httpx.Response | None:
        """Return the server's reply, or None if the attempt is cancelled first."""
        model, limits = self._model, httpx.Timeout(None, connect=CONNECT_SECONDS)
        body = {"name": model.model, "input": vectors, "config": model.config}
        async with httpx.AsyncClient(timeout=limits) as client:
            request = asyncio.create_task(client.post(f"{model.url}/Evaluate", json=body))
            try:
                while not request.done() and not cancel.is_set():
                    if clock.is_up():
                        raise TimeoutError
                    await asyncio.wait([request], timeout=CANCEL_SECONDS)
                return request.result() if request.done() else None
            finally:
                request.cancel()

    def _report(self, text: str) -> Report:
        """Return the report for a reply's body, whose values are named in order by `outputs`."""
        try:
            reply = parse_json(text)
        except ValueError:
            reply = None
        match reply:
            case {"output": [*vectors]} if all(isinstance(vector, list) for vector in vectors):
                values = [value for vector in vectors for value in vector]
            case _:
                return without_outputs(Fault.CRASH, f"the reply holds no output: {quote(text)}")
        names = self._model.outputs
        # A wrong count is a mistake in the study. As an outage, it soon pauses the study, and does
        # not count against the point.
        if len(values) != len(names):
            reason = f"the server gives {len(values)} outputs, and the study names {len(names)}"
            return without_outputs(Fault.OUTAGE, reason)
        # `parse_json` reads whole numbers as floats too.
        if not all(isinstance(value, float | None) for value in values):
            return without_outputs(Fault.CRASH, f"an output is not a number: {quote(text)}")
        numbers = [float("nan") if value is None else value for value in values]
        return with_outputs(dict(zip(names, numbers, strict=True)))
