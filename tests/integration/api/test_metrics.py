import httpx
import pytest
from prometheus_client.parser import text_string_to_metric_families

from betaline_services.studies import queries, steering
from tests.support.rig import CRASH, OK


def scrape(url, token):
    text = httpx.get(f"{url}/metrics", headers={"Authorization": f"Bearer {token}"}).text
    families = text_string_to_metric_families(text)
    return {(s.name, *s.labels.values()): s.value for each in families for s in each.samples}


def test_every_replica_counts_the_whole_cluster(replica, url, rig, secrets):
    rig.announce(slots=4)
    rig.propose(4)
    rig.work(OK)
    rig.work(CRASH)
    rig.claim()
    paused = rig.submit()
    with rig.database.writing() as tx:
        steering.pause(tx, paused)
    rig.database.skip(50)
    expected = {
        ("betaline_studies", "running"): 1,
        ("betaline_studies", "paused"): 1,
        ("betaline_studies", "failed"): 0,
        ("betaline_evaluations", "waiting"): 2,
        ("betaline_evaluations", "running"): 1,
        ("betaline_outcomes", "ok"): 1,
        ("betaline_faults", "crash"): 1,
        ("betaline_workers", "ready"): 1,
        ("betaline_slots",): 4,
        ("betaline_busy_slots",): 1,
    }
    with replica() as other:
        for server in (url, other):
            found = scrape(server, secrets["viewer"])
            assert {key: found[key] for key in expected} == expected
            assert found["betaline_longest_wait_seconds",] >= 50


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_requests_are_counted_under_labels_that_no_caller_chooses(call, url, secrets, monkeypatch):
    for n in range(3):
        call("GET", f"/v1/studies/none{n}")
        call("GET", f"/nowhere{n}", None)
        call(f"VERB{n}", "/v1/studies", None)
    with monkeypatch.context() as patch:
        patch.setattr(queries, "results", lambda *_: 1 / 0)
        assert call("GET", "/v1/studies").json()["error"]["code"] == "internal"
    found = scrape(url, secrets["viewer"])
    assert {k[1:]: v for k, v in found.items() if k[0] == "betaline_http_requests_total"} == {
        ("GET", "/v1/studies/{id}", "404"): 3,
        ("other", "other", "404"): 3,
        ("other", "other", "405"): 3,
        ("GET", "/v1/studies", "500"): 1,
    }
