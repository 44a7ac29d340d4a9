"""This module makes a cluster worker's HTTP calls to the coordinator."""

import httpx
from pydantic import ValidationError

from betaline_schema import protocol, refusals
from betaline_schema.api.connection import Connection
from betaline_schema.api.pages import Page
from betaline_schema.bundles import Bundle, PublishedModel

TIMEOUT = httpx.Timeout(15, connect=5)
"""These limits, in seconds, are short because every call is one transaction and may be repeated."""

LIMITS = httpx.Limits(max_connections=None, keepalive_expiry=2)
"""No slot waits for a connection, and an idle one is dropped before uvicorn closes it at 5 s."""

_BUSY = (httpx.codes.REQUEST_TIMEOUT, httpx.codes.TOO_MANY_REQUESTS)


class CoordinatorClient(Connection):
    """This is the `WorkerService` and the `ModelSource` of a cluster, reached over HTTP.

    A call raises `Unreachable` if it may work later, and `Refused` if it will not.
    """

    def __init__(self, url: str, token: str) -> None:
        super().__init__(url, token, timeout=TIMEOUT, limits=LIMITS)

    def announce(self, presence: protocol.Presence) -> protocol.Welcome:
        return self._call(protocol.Welcome, "POST", "/workers", json=presence.model_dump())

    def claim(self, claim: protocol.Claim) -> protocol.Assignment | None:
        """Return the evaluation to run, or None if the coordinator has none for this claim."""
        try:
            return self._call(protocol.Assignment, "POST", "/claims", json=claim.model_dump())
        except refusals.Conflict:
            return None

    def heartbeat(self, attempt: str) -> protocol.Orders:
        return self._call(protocol.Orders, "POST", f"/attempts/{attempt}/heartbeat")

    def report(self, attempt: str, report: protocol.Report) -> None:
        response = self._request("POST", f"/attempts/{attempt}/report", json=report.model_dump())
        # Taking a proxy's sign-in page for a receipt would delete the only copy of the report.
        if "html" in response.headers.get("content-type", ""):
            raise self._not_betaline(response)

    def send_file(self, attempt: str, name: str, size: int, content: bytes) -> None:
        named = {"name": name, "size": size}
        self._request("PUT", f"/attempts/{attempt}/file", params=named, content=content)

    def bundles(self) -> list[PublishedModel]:
        return self._call(Page[PublishedModel], "GET", "/bundles").items

    def bundle(self, fingerprint: str) -> Bundle:
        return self._call(Bundle, "GET", f"/bundles/{fingerprint}")

    def part(self, digest: str) -> bytes:
        return self._request("GET", f"/parts/{digest}").content

    def _failure(self, response: httpx.Response) -> Exception:
        status = response.status_code
        try:
            explained = refusals.ErrorReply.model_validate_json(response.content).error.message
        except ValidationError:
            explained = None
        message = explained or response.reason_phrase
        if response.is_server_error or status in _BUSY:
            return protocol.Unreachable(f"{self._server} answers {status}: {message}")
        for denial in (refusals.Unauthorized, refusals.Forbidden):
            if status == denial.status:
                return denial(
                    f"{self._server} does not accept this worker's token ({message}); "
                    "set BETALINE_TOKEN to one from `betaline token create --role worker`"
                )
        if explained is None and (status == refusals.NotFound.status or response.is_redirect):
            # A proxy may answer like this while the service restarts.
            return self._not_betaline(response)
        kinds = {kind.status: kind for kind in refusals.Refused.__subclasses__()}
        return kinds.get(status, refusals.Refused)(message)
