"""This module holds `Client`, with which scripts and the command line use a cluster's HTTP API."""

import os
import re
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from typing import Any, TypeVar
from urllib.parse import quote
from uuid import uuid4

import httpx
from httpx_sse import connect_sse
from pydantic import RootModel, ValidationError

from betaline import publishing, settings
from betaline.given_study import GivenStudy, study_file
from betaline_schema.api.actions import Action
from betaline_schema.api.connection import Connection
from betaline_schema.api.events import EVENT_ID, PAYLOADS, Event, EventKind
from betaline_schema.api.pages import Page, every
from betaline_schema.api.predictions import Inquiry, Prediction, Predictions
from betaline_schema.api.progress import (
    Evaluation,
    EvaluationState,
    HistoryEntry,
    LoggedAttempt,
    RunFiles,
    Worker,
)
from betaline_schema.api.results import IDEMPOTENCY_KEY, MAX_KEY, Result, Resumption, Status
from betaline_schema.api.updates import Import, Sample, Update
from betaline_schema.bundles import Parts, PublishedModel
from betaline_schema.errors import Problem, StudyError
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import ModelName
from betaline_schema.models.manual import BY_HAND, ManualModel
from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import INVALID_STUDY, ErrorReply, Invalid, Refused, checked
from betaline_schema.study.definition import Study, parse_study
from betaline_schema.study.loader import read_study
from betaline_schema.tabular.run_tables import GivenInputs, GivenRuns, inputs_of, runs_of

Item = TypeVar("Item")

TIMEOUT = httpx.Timeout(60, connect=5)
"""These limits, in seconds, allow for a server that waits for its database."""

FIT_TIMEOUT = httpx.Timeout(600, connect=5)
"""Submissions, predictions and reports get longer, since they may have to queue for a process."""

REPORT_MARK = '<meta name="generator" content="Betaline">'

POLL_SECONDS = 1.0
"""Polls and retries come at this interval, which is quick enough for someone who watches."""

MAX_OUTAGE_SECONDS = 600.0
"""`wait` and `events` keep trying this long without an answer, enough for a server to reboot."""

SUBMIT_TRIES = 3
"""Three tries outlast a lost reply or a stopped replica, and a wrong address still fails soon."""


class Client(Connection):
    """A client submits, follows and controls the studies of a cluster.

    `url` defaults to BETALINE_URL, and `token` to BETALINE_TOKEN or the content of
    BETALINE_TOKEN_FILE. A study is named by its id or by the start of it. Calls raise `Refused`,
    `Unreachable` or `StudyError`.
    """

    def __init__(self, url: str | None = None, token: str | None = None) -> None:
        super().__init__(settings.url(url), settings.token(token), timeout=TIMEOUT)

    def submit(self, study: GivenStudy, *, runs: GivenRuns = (), key: str | None = None) -> Result:
        """Start a study from its file, or from a mapping whose `model` is a name.

        Of a file's model, only the name, the fingerprint and the time limit are sent. A study that
        is submitted again under the same `key` starts only once; without a key, this call's own
        retries are still safe. `runs` are evaluations made elsewhere, or the path of their table.
        """
        with _with_model_name(study) as (named, timeout):
            if not runs:
                return self._start("/studies", _given_keys(named), key, timeout)
            sent = checked(Import, study=_given_keys(named), runs=runs_of(runs, named))
            # An older server refuses the key `mechanism`, even if it is null.
            return self._start(
                "/imports", sent.model_dump(mode="json", exclude_none=True), key, timeout
            )

    def update(
        self,
        study: str,
        file: GivenStudy | None = None,
        *,
        set: Mapping[str, Any] | None = None,
        threshold: float | None = None,
        observe: Sequence[Mapping[str, Any]] = (),
        runs: GivenRuns = (),
        fresh: bool = False,
        key: str | None = None,
    ) -> Result:
        """Derive a new study, which starts from the evaluations that still apply.

        `file` replaces the old definition; then `set`, `threshold` and `observe` apply.
        """
        sent = checked(Update, set=set or {}, threshold=threshold, observe=observe, fresh=fresh)
        edited = nullcontext((None, None)) if file is None else _with_model_name(file)
        with edited as (named, timeout):
            if runs:
                runs = runs_of(runs, sent.applied_to(named or self.definition(study)))
            sent = checked(
                Update, **dict(sent) | {"study": named and _given_keys(named), "runs": runs}
            )
            body = sent.model_dump(mode="json", exclude_defaults=True)
            return self._start(f"{_path('studies', study)}/update", body, key, timeout)

    def verify(
        self,
        study: str,
        evaluations: int,
        *,
        limit_state: str | None = None,
        key: str | None = None,
    ) -> Result:
        """Start a check of a result with new runs of its model. See `Result.verification`.

        Of several limit states it checks `limit_state`, or else the governing one.
        """
        sample = checked(Sample, evaluations=evaluations, limit_state=limit_state)
        body = sample.model_dump(exclude_none=True)
        return self._start(f"{_path('studies', study)}/verify", body, key)

    def predict(
        self, study: str, inputs: GivenInputs, *, outputs: Sequence[str] = ()
    ) -> list[Prediction]:
        """Return each output's mean and 95% interval at `inputs`, which may be a table's path."""
        points = inputs_of(inputs, lambda: self.definition(study))
        body = checked(Inquiry, inputs=points, outputs=outputs).model_dump()
        path = f"{_path('studies', study)}/predict"
        return self._call(Predictions, "POST", path, json=body, timeout=FIT_TIMEOUT).items

    def events(self, study: str, *, after: str | None = None) -> Iterator[Event]:
        """Yield the study's past events and then its new ones, until it has ended or paused.

        `after` is the id of the last event already seen. A broken connection is opened again.
        """
        if after is not None and not re.fullmatch(EVENT_ID, after):
            raise Invalid("`after` must be the id of an event")
        has_connected, failed_at = False, None
        while True:
            try:
                for event in self._stream(study, after):
                    after, has_connected, failed_at = event.id, True, None
                    yield event
                    if event.is_last:
                        return
            except Unreachable:
                failed_at = failed_at or time.monotonic()
                if not has_connected or time.monotonic() - failed_at > MAX_OUTAGE_SECONDS:
                    raise
            time.sleep(POLL_SECONDS)

    def wait(
        self,
        study: str,
        *,
        timeout: float | None = None,
        progress: Callable[[Result], None] | None = None,
    ) -> Result:
        """Return the result once the study has ended or paused.

        `progress` is called with the result so far whenever that changes. Raises `TimeoutError`
        after `timeout` seconds.
        """
        start = answered_at = time.monotonic()
        shown = None
        while True:
            try:
                result = self.result(study)
            except Unreachable:
                if shown is None or time.monotonic() - answered_at > MAX_OUTAGE_SECONDS:
                    raise
            else:
                if progress and result != shown:
                    progress(result)
                if result.is_settled:
                    return result
                answered_at, shown = time.monotonic(), result
            if timeout is not None and time.monotonic() - start >= timeout:
                raise TimeoutError(f"study {study} has not ended after {timeout:g} s")
            time.sleep(POLL_SECONDS)

    def studies(
        self,
        *,
        status: Status | None = None,
        model: str | None = None,
        name: str | None = None,
        owner: str | None = None,
        deleted: bool = False,
    ) -> list[Result]:
        """Return the studies, newest first. `name` matches any part of a study's name."""
        filters = {"status": status, "model": model, "name": name, "owner": owner}
        return self._list(Page[Result], "/studies", deleted="true" if deleted else None, **filters)

    def result(self, study: str) -> Result:
        return self._call(Result, "GET", _path("studies", study))

    def definition(self, study: str) -> Study:
        path = f"{_path('studies', study)}/definition?stated=true"
        sent = self._call(RootModel[dict[str, Any]], "GET", path)
        return parse_study(sent.root)

    def evaluations(
        self, study: str, *, outcome: Outcome | None = None, state: EvaluationState | None = None
    ) -> list[Evaluation]:
        path = f"{_path('studies', study)}/evaluations"
        return self._list(Page[Evaluation], path, outcome=outcome, state=state)

    def evaluation(self, study: str, number: int) -> Evaluation:
        return self._call(Evaluation, "GET", f"{_path('studies', study)}/evaluations/{number:d}")

    def attempt(self, attempt: str) -> LoggedAttempt:
        return self._call(LoggedAttempt, "GET", _path("attempts", attempt))

    def history(self, study: str) -> list[HistoryEntry]:
        return self._list(Page[HistoryEntry], f"{_path('studies', study)}/history")

    def report(self, study: str) -> str:
        """Return the study's report as one self-contained HTML page. Save it as UTF-8."""
        response = self._request("GET", f"{_path('studies', study)}/report", timeout=FIT_TIMEOUT)
        if REPORT_MARK not in response.text:  # such as the sign-in page of a proxy
            raise self._not_betaline(response)
        return response.text

    def workers(self) -> list[Worker]:
        return self._list(Page[Worker], "/workers")

    def pause(self, study: str) -> Result:
        return self._call(Result, "POST", f"{_path('studies', study)}/pause")

    def resume(
        self, study: str, max_evaluations: int | None = None, *, timeout: float | None = None
    ) -> Result:
        """Let a study go on. With a higher `timeout`, its timed-out runs are repeated."""
        checked(Resumption, timeout=timeout)
        body = {"max_evaluations": max_evaluations} | ({"timeout": timeout} if timeout else {})
        return self._call(Result, "POST", f"{_path('studies', study)}/resume", json=body)

    def cancel(self, study: str) -> Result:
        return self._call(Result, "POST", f"{_path('studies', study)}/cancel")

    def delete(self, study: str) -> None:
        """Delete a study that is not running. It can be restored until an admin purges it."""
        self._request("DELETE", _path("studies", study))

    def restore(self, study: str) -> Result:
        return self._call(Result, "POST", f"{_path('studies', study)}/restore")

    def purge(self, study: str) -> None:
        self._request("POST", f"{_path('studies', study)}/purge")

    def end(self, study: str, number: int) -> Evaluation:
        """End one evaluation's solver. Like a time-out, that makes the point `non_converged`."""
        path = f"{_path('studies', study)}/evaluations/{number:d}/end"
        return self._call(Evaluation, "POST", path)

    def retry(self, study: str, number: int) -> Evaluation:
        """Run one evaluation again. A study that has ended goes on."""
        path = f"{_path('studies', study)}/evaluations/{number:d}/retry"
        return self._call(Evaluation, "POST", path)

    def actions(self, study: str | None = None) -> list[Action]:
        """Return who did what, to this study or to anything, oldest first."""
        return self._list(Page[Action], "/actions", study=study)

    def files(self, attempt: str, *, ask: bool = False) -> RunFiles:
        """Return the files that an attempt's worker has sent. With `ask`, it sends them anew."""
        return self._call(RunFiles, "POST" if ask else "GET", f"{_path('attempts', attempt)}/files")

    def file(self, attempt: str, name: str) -> bytes:
        path = f"{_path('attempts', attempt)}/file"
        return self._request("GET", path, params={"name": name}).content

    def publish(self, file: str | os.PathLike[str]) -> PublishedModel:
        """Store the model of a study file for the workers. Only the parts that are new are sent."""
        bundle = publishing.bundle_of(source := read_study(file))
        asked = {"digests": sorted(bundle.parts)}
        missing = self._call(Parts, "POST", "/missing-parts", json=asked).digests
        for digest, content in publishing.parts(bundle, source.folder, missing):
            self._request("PUT", f"/parts/{digest}", content=content)
        return self._call(PublishedModel, "POST", "/models", json=bundle.model_dump())

    def unpublish(self, fingerprint: str) -> PublishedModel:
        return self._call(PublishedModel, "DELETE", _path("models", fingerprint))

    def models(self) -> list[PublishedModel]:
        """Return every published version of every model, the latest first."""
        return self._list(Page[PublishedModel], "/models")

    def _start(
        self, path: str, body: Mapping[str, Any], key: str | None, timeout: float | None = None
    ) -> Result:
        """Post a request that starts a study, with an idempotency key that makes retries safe."""
        key = uuid4().hex if key is None else key
        if not re.fullmatch(IDEMPOTENCY_KEY, key):
            raise Invalid(f"a key is 1 to {MAX_KEY} printable ASCII characters, with no spaces")
        request = {"json": body, "headers": {"Idempotency-Key": key}, "timeout": FIT_TIMEOUT}
        limit = {"timeout": timeout} if timeout else {}
        send = partial(self._call, Result, "POST", path, params=limit, **request)
        for _ in range(SUBMIT_TRIES - 1):
            with suppress(Unreachable):
                return send()
            time.sleep(POLL_SECONDS)
        return send()

    def _stream(self, study: str, after: str | None) -> Iterator[Event]:
        path = f"{_path('studies', study)}/events"
        headers = {"Last-Event-ID": after} if after else {}
        with self._http_errors(), connect_sse(self._http, "GET", path, headers=headers) as source:
            if not source.response.is_success:
                source.response.read()
                raise self._failure(source.response)
            for sent in source.iter_sse():
                if payload := PAYLOADS.get(sent.event):  # a newer server may have more kinds
                    data = payload.model_validate_json(sent.data)
                    yield Event(id=sent.id, kind=EventKind(sent.event), data=data)

    def _list(self, page: type[Page[Item]], path: str, **filters: str | None) -> list[Item]:
        def fetch(after: str | None) -> Page[Item]:
            given = {key: str(text) for key, text in {**filters, "after": after}.items() if text}
            return self._call(page, "GET", path, params=given)

        return every(fetch)

    def _failure(self, response: httpx.Response) -> Exception:
        try:
            refusal = ErrorReply.model_validate_json(response.content).error
        except ValidationError:
            return self._not_betaline(response)
        if response.is_server_error:
            return Unreachable(f"{self._server}: {refusal.message}")
        if refusal.code == INVALID_STUDY:
            return StudyError(
                Problem(path=tuple(flaw.path), message=flaw.message, file=None, line=None)
                for flaw in refusal.problems
            )
        kinds = {kind.code: kind for kind in Refused.__subclasses__()}
        return kinds.get(refusal.code, Refused)(refusal.message)


@contextmanager
def _with_model_name(study: GivenStudy) -> Iterator[tuple[Study, float | None]]:
    """Yield the study as a server takes it, with its model reduced to a name and a fingerprint.

    The model's time limit comes with it. If the study came from a file, a `StudyError` raised
    within the block is given that file's lines.
    """
    if isinstance(study, Mapping):
        yield study_file(study).study, None
        return
    file = read_study(study)
    model = file.study.model
    with file.locating():
        if isinstance(model, ManualModel):
            raise StudyError.at(("model", "type"), BY_HAND)
        if isinstance(model, ModelName):
            yield file.study, None
        else:
            yield file.study.for_coordinator(fingerprint(model, file.folder)), model.timeout


def _given_keys(study: Study) -> dict[str, Any]:
    """Return only the keys that the user gave, as an older server would refuse a newer default."""
    return study.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def _path(collection: str, name: str) -> str:
    if not name.strip(".") or "/" in name:
        raise Invalid(f'"{name}" is not an id; `betaline list` shows them')
    return f"/{collection}/{quote(name, errors='replace')}"
