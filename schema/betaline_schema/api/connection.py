"""This module holds what every caller of the HTTP API needs: the token, and the errors of a call.

Users' `Client` and a worker's `CoordinatorClient` both build on `Connection`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self, TypeVar

import httpx
from pydantic import BaseModel, ValidationError

from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import Invalid

Reply = TypeVar("Reply", bound=BaseModel)


class Connection(ABC):
    """A connection sends requests to one server. It raises `Unreachable` if no answer comes."""

    def __init__(self, url: str, token: str, **options: Any) -> None:
        """`url` and `token` are as `betaline.settings` returns them. `options` go to httpx."""
        headers = {"Authorization": f"Bearer {token}"}
        try:
            self._http = httpx.Client(base_url=f"{url}/v1", headers=headers, **options)
        except httpx.InvalidURL:
            raise Invalid("BETALINE_URL must look like http://HOST:8000") from None
        self._server = self._http.base_url.netloc.decode()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    @abstractmethod
    def _failure(self, response: httpx.Response) -> Exception:
        """Return the exception to raise for a response with an error status."""

    def _request(self, method: str, path: str, **request: Any) -> httpx.Response:
        with self._http_errors():
            response = self._http.request(method, path, **request)
        if not response.is_success:
            raise self._failure(response)
        return response

    def _call(self, reply: type[Reply], method: str, path: str, **request: Any) -> Reply:
        """Send a request, and return the body of its response as an instance of `reply`."""
        response = self._request(method, path, **request)
        try:
            return reply.model_validate_json(response.content)
        except ValidationError:
            raise self._not_betaline(response) from None

    @contextmanager
    def _http_errors(self) -> Iterator[None]:
        try:
            yield
        except httpx.HTTPError as error:
            cause = str(error) or type(error).__name__
            raise Unreachable(f"no answer from {self._server}: {cause}") from error

    def _not_betaline(self, response: httpx.Response) -> Unreachable:
        return Unreachable(
            f"{self._server} answered with status {response.status_code},"
            " but not as Betaline does; check BETALINE_URL"
        )
