"""A cluster's studies, from a script or a notebook."""

import os
import time
from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar
from urllib.parse import quote, urlsplit

import httpx
from pydantic import BaseModel, ValidationError

from betaline import settings
from betaline_schema.errors import Problem, StudyError
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import ModelName
from betaline_schema.pages import Page, every
from betaline_schema.progress import Evaluation, HistoryEntry, LoggedAttempt, Worker
from betaline_schema.protocol import Unreachable
from betaline_schema.reading import read_study
from betaline_schema.refusals import INVALID_STUDY, ErrorReply, Invalid, Refused
from betaline_schema.results import Result

Reply = TypeVar("Reply", bound=BaseModel)
Item = TypeVar("Item")

TIMEOUT = httpx.Timeout(60, connect=5)
"""Seconds. Checking a study with many correlations is the slowest request."""

POLL_SECONDS = 1.0
"""Quick enough for someone who watches."""

PATIENCE = 600.0
"""Seconds of silence that `wait` sits out: a reboot of the server."""


class Client:
    """Calls raise `Refused`, `Unreachable` or `StudyError`. The start of an id will do for it.

    `url` and `token` default to BETALINE_URL and BETALINE_TOKEN.
    """

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        url = settings.url(url)
        self._server = urlsplit(url).netloc.rpartition("@")[2]
        self._http = httpx.Client(
            base_url=f"{url.rstrip('/')}/v1",
            headers={"Authorization": f"Bearer {settings.token(token)}"},
            timeout=TIMEOUT,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def submit(self, study: str | os.PathLike[str] | Mapping[str, Any]) -> Result:
        """Start a study from its file, or from a mapping whose `model` is a name.

        Of a file's model only the name and the fingerprint are sent.
        """
        if isinstance(study, Mapping):
            return self._call(Result, "POST", "/studies", json=dict(study))
        file = read_study(study)
        model = file.study.model
        try:
            if isinstance(model, ModelName):
                sent = file.study
            else:
                sent = file.study.for_coordinator(fingerprint(model, file.folder))
            return self.submit(sent.model_dump(mode="json", exclude_none=True))
        except StudyError as error:
            raise file.locate(error) from None

    def wait(
        self,
        study: str,
        *,
        timeout: float | None = None,
        progress: Callable[[Result], None] | None = None,
    ) -> Result:
        """The result once the study has ended or paused. Raises `TimeoutError`."""
        start = heard = time.monotonic()
        shown = None
        while True:
            try:
                result = self.result(study)
            except Unreachable:
                if shown is None or time.monotonic() - heard > PATIENCE:
                    raise
            else:
                if progress and result != shown:
                    progress(result)
                if result.is_settled:
                    return result
                heard, shown = time.monotonic(), result
            if timeout is not None and time.monotonic() - start >= timeout:
                raise TimeoutError(f"study {study} has not ended after {timeout:g} s")
            time.sleep(POLL_SECONDS)

    def studies(self) -> list[Result]:
        """Newest first."""
        return self._list(Page[Result], "/studies")

    def result(self, study: str) -> Result:
        return self._call(Result, "GET", _path("studies", study))

    def evaluations(self, study: str) -> list[Evaluation]:
        return self._list(Page[Evaluation], f"{_path('studies', study)}/evaluations")

    def attempt(self, attempt: str) -> LoggedAttempt:
        return self._call(LoggedAttempt, "GET", _path("attempts", attempt))

    def history(self, study: str) -> list[HistoryEntry]:
        return self._list(Page[HistoryEntry], f"{_path('studies', study)}/history")

    def workers(self) -> list[Worker]:
        return self._list(Page[Worker], "/workers")

    def pause(self, study: str) -> Result:
        return self._call(Result, "POST", f"{_path('studies', study)}/pause")

    def resume(self, study: str, max_evaluations: int | None = None) -> Result:
        body = {"max_evaluations": max_evaluations}
        return self._call(Result, "POST", f"{_path('studies', study)}/resume", json=body)

    def cancel(self, study: str) -> Result:
        return self._call(Result, "POST", f"{_path('studies', study)}/cancel")

    def _list(self, page: type[Page[Item]], path: str) -> list[Item]:
        def fetch(after: str | None) -> Page[Item]:
            return self._call(page, "GET", path, params={"after": after} if after else {})

        return every(fetch)

    def _call(self, reply: type[Reply], method: str, path: str, **request: Any) -> Reply:
        try:
            response = self._http.request(method, path, **request)
        except httpx.HTTPError as error:
            raise Unreachable(f"no answer from {self._server}: {error}") from error
        try:
            if response.is_success:
                return reply.model_validate_json(response.content)
            refusal = ErrorReply.model_validate_json(response.content).error
        except ValidationError:
            raise Unreachable(
                f"{self._server} answered with status {response.status_code},"
                " but not as Betaline does; check BETALINE_URL"
            ) from None
        if response.is_server_error:
            raise Unreachable(f"{self._server}: {refusal.message}")
        if refusal.code == INVALID_STUDY:
            raise StudyError(
                Problem(path=tuple(flaw.path), message=flaw.message, file=None, line=None)
                for flaw in refusal.problems
            )
        kinds = {kind.code: kind for kind in Refused.__subclasses__()}
        raise kinds.get(refusal.code, Refused)(refusal.message)


def _path(collection: str, name: str) -> str:
    if not name.strip(".") or "/" in name:
        raise Invalid(f'"{name}" is not an id; `betaline list` shows them')
    return f"/{collection}/{quote(name, errors='replace')}"
