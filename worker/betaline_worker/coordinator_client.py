"""This module makes a cluster worker's HTTP calls to the coordinator."""

from typing import Self, TypeVar

import httpx
from pydantic import ValidationError

from betaline_schema.protocol import (
    Assignment,
    Claim,
    Orders,
    Presence,
    Report,
    Unreachable,
    Welcome,
)
from betaline_schema.record import Record
from betaline_schema.refusals import (
    Conflict,
    ErrorReply,
    Forbidden,
    Invalid,
    NotFound,
    Refused,
    Unauthorized,
)

TIMEOUT = httpx.Timeout(15, connect=5)
"""These limits, in seconds, are short because every call is one transaction and may be repeated."""

LIMITS = httpx.Limits(max_connections=None, keepalive_expiry=2)
"""No slot waits for a connection, and an idle one is dropped before uvicorn closes it at 5 s."""

_REFUSALS = {kind.status: kind for kind in (Invalid, NotFound, Conflict)}
_BUSY = (httpx.codes.REQUEST_TIMEOUT, httpx.codes.TOO_MANY_REQUESTS)

Reply = TypeVar("Reply", bound=Record)


class CoordinatorClient:
    """This is the `WorkerService` of a cluster, reached over HTTP.

    A call raises `Unreachable` if it may work later, and `Refused` if it will not.
    """

    def __init__(self, url: str, token: str) -> None:
        self._url = _address(url).copy_with(userinfo=b"")  # a password must not reach the log
        token = token.strip()
        if not (token and token.isascii() and token.isprintable()):
            raise Invalid("BETALINE_TOKEN is invalid; use `betaline token create --role worker`")
        self._client = httpx.Client(
            base_url=self._url,
            headers={"Authorization": f"Bearer {token}"},
            timeout=TIMEOUT,
            limits=LIMITS,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._client.close()

    def announce(self, presence: Presence) -> Welcome:
        return self._read(Welcome, self._post("/v1/workers", presence))

    def claim(self, claim: Claim) -> Assignment | None:
        """Return the evaluation to run, or None if the coordinator has none for this claim."""
        try:
            return self._read(Assignment, self._post("/v1/claims", claim))
        except Conflict:
            return None

    def heartbeat(self, attempt: str) -> Orders:
        return self._read(Orders, self._post(f"/v1/attempts/{attempt}/heartbeat"))

    def report(self, attempt: str, report: Report) -> None:
        response = self._post(f"/v1/attempts/{attempt}/report", report)
        # Taking a proxy's sign-in page for a receipt would delete the only copy of the report.
        if "html" in response.headers.get("content-type", ""):
            raise self._not_betaline(response)

    def _post(self, path: str, body: Record | None = None) -> httpx.Response:
        try:
            response = self._client.post(path, json=body and body.model_dump(mode="json"))
        except httpx.RequestError as error:
            cause = str(error) or type(error).__name__
            raise Unreachable(f"no answer from {self._url}: {cause}") from error
        if not response.is_success:
            raise self._failure(response)
        return response

    def _read(self, kind: type[Reply], response: httpx.Response) -> Reply:
        try:
            return kind.model_validate_json(response.content)
        except ValidationError:
            raise self._not_betaline(response) from None

    def _failure(self, response: httpx.Response) -> Exception:
        """Return the exception to raise for a response with an error status."""
        status = response.status_code
        try:
            explained = ErrorReply.model_validate_json(response.content).error.message
        except ValidationError:
            explained = None
        message = explained or response.reason_phrase
        if response.is_server_error or status in _BUSY:
            return Unreachable(f"{self._url} answers {status}: {message}")
        for denial in (Unauthorized, Forbidden):
            if status == denial.status:
                return denial(
                    f"{self._url} does not accept this worker's token ({message}); "
                    "set BETALINE_TOKEN to one from `betaline token create --role worker`"
                )
        if explained is None and (status == NotFound.status or response.is_redirect):
            return self._not_betaline(response)  # as a proxy answers while the service restarts
        return _REFUSALS.get(status, Refused)(message)

    def _not_betaline(self, response: httpx.Response) -> Unreachable:
        return Unreachable(
            f"{self._url} answers {response.status_code}, but not as Betaline does; "
            "check BETALINE_URL"
        )


def _address(url: str) -> httpx.URL:
    try:
        address = httpx.URL(url.strip())
    except httpx.InvalidURL:
        address = httpx.URL()
    if address.scheme not in ("http", "https") or not address.host:
        raise Invalid("BETALINE_URL is not an address; write it as in http://127.0.0.1:8000")
    return address
