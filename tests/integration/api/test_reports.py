import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Event

import pytest

import betaline
from betaline_api import app
from betaline_schema.api.presentation import PlotName
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Busy
from betaline_services.runtime import request_pool
from betaline_services.runtime.request_pool import RequestPool
from tests.support.rig import OK
from tests.support.waiting import PATIENCE


@pytest.fixture(autouse=True)
def jobs(monkeypatch):
    """Run jobs in this process, as starting another takes seconds, and list their names."""
    ran = []

    class Here(RequestPool):
        def __init__(self):
            super().__init__()
            self._pool = self

        def call(self, function, given):
            ran.append(given.func.__name__)
            return function(given)

    monkeypatch.setattr(app, "RequestPool", Here)
    return ran


def test_every_plot_of_a_study_without_results_is_a_picture_and_a_report_is_made(call, client, rig):
    for name in PlotName:
        response = call("GET", f"/v1/studies/{rig.id[:6]}/plots/{name}", Role.VIEWER)
        assert (response.status_code, response.headers["content-type"]) == (200, "image/svg+xml")
    assert "No solver has run" in call("GET", "/v1/timeline").text
    assert "has not converged (running)" in client.report(rig.id)
    with pytest.raises(betaline.NotFound):
        client.report("0" * 32)
    refusal = call("GET", f"/v1/studies/{rig.id}/plots/slice?x=lod")
    assert 'did you mean "load"' in refusal.json()["error"]["message"]


def test_a_slice_is_fitted_once_for_all_widths_and_again_after_an_outcome(call, rig, jobs):
    rig.announce()
    rig.propose(1)
    path = f"/v1/studies/{rig.id}/plots/slice"
    for width in (400, 400, 500):
        assert "No evaluation has finished" in call("GET", f"{path}?width={width}").text
    assert jobs == ["_result_or_reason", "render", "render"]
    rig.work(OK)
    assert "safe" in call("GET", f"{path}?width=400").text


def test_a_job_runs_in_another_process_and_a_full_queue_still_serves_cached_results(monkeypatch):
    monkeypatch.setattr(request_pool, "QUEUE", 1)
    has_begun, may_end = Event(), Event()

    def slowly():
        has_begun.set()
        may_end.wait(PATIENCE)
        return os.getpid

    with closing(RequestPool()) as run, ThreadPoolExecutor() as threads:
        other = run("known", lambda: os.getpid)
        assert other != os.getpid()
        slow = threads.submit(run, "slow", slowly)
        has_begun.wait(PATIENCE)
        with pytest.raises(Busy):
            run("one more", lambda: os.getpid)
        assert run("known", None) == other
        may_end.set()
        assert slow.result() == other
