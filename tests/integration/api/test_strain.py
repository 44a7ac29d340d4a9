"""What the server answers when it is broken, frozen, or given more than it takes."""

import json
import threading
import urllib.error
import urllib.request

import httpx
import pytest

import betaline
from betaline_api.routes import health
from betaline_schema.api.roles import Role
from betaline_services.studies import families, queries
from tests.support.rig import STUDY

FIELD = {
    "distribution": "lognormal",
    "mean": 50,
    "cov": 0.1,
    "kernel": "exponential",
    "lengths": [2],
    "grid": {"size": [18], "cells": [9]},
}


def test_a_crash_is_readable_from_a_listed_origin(replica, secrets, monkeypatch):
    monkeypatch.setattr(queries, "workers", None)
    headers = {"Origin": "https://a.example", "Authorization": f"Bearer {secrets[Role.VIEWER]}"}
    with replica(cors_origins=["https://a.example"]) as url:
        reply = httpx.get(f"{url}/v1/workers", headers=headers)
    assert reply.json()["error"]["code"] == "internal"
    assert reply.headers["Access-Control-Allow-Origin"] == "https://a.example"


@pytest.mark.parametrize(("role", "status"), [(Role.ENGINEER, 413), (Role.VIEWER, 403)])
def test_a_client_that_sends_all_before_it_reads_gets_its_refusal(url, secrets, role, status):
    headers = {"Authorization": f"Bearer {secrets[role]}", "Content-Type": "application/json"}
    request = urllib.request.Request(f"{url}/v1/studies", b" " * 20_000_000, headers)
    with pytest.raises(urllib.error.HTTPError) as refusal:
        urllib.request.urlopen(request)
    with refusal.value as reply:
        assert (reply.status, bool(json.load(reply)["error"]["message"])) == (status, True)


def test_readiness_answers_while_the_database_does_not_and_holds_one_thread(http, monkeypatch):
    thaw, calls = threading.Event(), []
    monkeypatch.setattr(health, "READY_SECONDS", 0.05)
    monkeypatch.setattr(health, "require_current", lambda _: calls.append(1) or thaw.wait())
    try:
        assert [http.get("/readyz").status_code for _ in range(3)] == [503] * 3
        assert len(calls) == 1
    finally:
        thaw.set()
    monkeypatch.setattr(health, "READY_SECONDS", 60)
    assert http.get("/readyz").status_code == 200


def test_a_heavy_study_is_checked_in_another_process_and_its_mistakes_come_back(
    client, monkeypatch
):
    monkeypatch.setattr(families, "check", None)  # That breaks it only in this process.
    heavy = STUDY | {"fields": {"cu": FIELD}}
    assert client.submit(heavy).status == "running"
    with pytest.raises(betaline.StudyError, match="has 1 coordinates; give 11"):
        client.submit(heavy | {"method": {"name": "importance", "centres": [[1]]}})
