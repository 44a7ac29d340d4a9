"""These tests send requests just beyond each limit in docs/api.md."""

import json
import socket
from urllib.parse import urlsplit

import pytest

from betaline_schema.api.roles import Role
from tests.support.rig import STUDY
from tests.support.waiting import PATIENCE

pytestmark = pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)

NORMAL = {"distribution": "normal", "mean": 1, "sd": 1}


def test_a_body_of_four_megabytes_is_taken_and_one_byte_more_is_not(call):
    body = json.dumps(STUDY).encode().ljust(4_000_000)
    for content, status in [(body, 201), (body + b" ", 413)]:
        assert call("POST", "/v1/studies", content=content).status_code == status
        assert call("POST", "/v1/studies", content=iter([content])).status_code == status


@pytest.mark.parametrize(
    "rest",
    [
        b"Content-Length: 999999999999\r\n\r\n",
        b"Transfer-Encoding: chunked\r\n\r\nffffffff\r\n" + b" " * 4_000_001,
    ],
    ids=["announced", "chunked"],
)
def test_an_endless_body_is_refused_without_waiting_for_its_end(url, secrets, rest):
    head = (
        f"POST /v1/studies HTTP/1.1\r\nHost: h\r\nAuthorization: Bearer {secrets['engineer']}\r\n"
    )
    with socket.create_connection(("127.0.0.1", urlsplit(url).port), PATIENCE) as connection:
        connection.sendall(head.encode() + rest)
        assert connection.recv(12) == b"HTTP/1.1 413"


def test_a_body_too_deep_or_of_too_many_values_is_refused(call):
    for body, status, words in [
        ("[" * 33 + "1" + "]" * 33, 422, "more than 32 deep"),
        ("[" * 1_000_000, 422, "more than 32 deep"),
        (json.dumps([0] * 200_001), 413, "200000 values"),
    ]:
        for path, role in [("/v1/studies", Role.ENGINEER), ("/v1/claims", Role.WORKER)]:
            response = call("POST", path, role, content=body)
            assert (response.status_code, words in response.text) == (status, True)


def test_a_study_beyond_a_limit_is_told_that_limit(call):
    either = " and ".join(f"(a{n} < 0 or b{n} < 0)" for n in range(9))
    for change, limit in [
        ({"variables": {f"v{n}": {"typo": 1} for n in range(2001)}}, "2000"),
        ({"variables": {f"v{n}": NORMAL for n in range(101)}}, "100"),
        ({"correlations": [["a", "b", 0]] * 5001}, "5000"),
        ({"name": "n" * 201}, "200"),
        ({"failure": "margin < 1" + "+1" * 10_000}, "20000"),
        ({"failure": "(" * 51 + "margin" + ")" * 51 + " < 0"}, "50"),
        ({"failure": " or ".join(f"y{n} < 0" for n in range(65))}, "64"),
        ({"failure": either}, "256"),
        ({"max_evaluations": 10**9 + 1}, "1000000000"),
    ]:
        response = call("POST", "/v1/studies", json=STUDY | change)
        assert response.status_code == 422, limit
        (problem,) = response.json()["error"]["problems"]
        assert limit in problem["message"]


def test_other_requests_beyond_a_limit_are_told_that_limit(call):
    presence = {"id": "w", "host": "h", "slots": 1, "models": []}
    report = {"fault": "crash", "log": "x" * 16_001}
    for response, limit in [
        (call("POST", "/v1/attempts/a/report", Role.WORKER, json=report), "16000"),
        (call("POST", "/v1/workers", Role.WORKER, json=presence | {"slots": 10_001}), "10000"),
        (call("POST", "/v1/workers", Role.WORKER, json=presence | {"id": "w" * 256}), "255"),
        (call("POST", "/v1/studies", json=STUDY, headers={"Idempotency-Key": "k" * 256}), "255"),
        (call("GET", "/v1/studies?limit=1001"), "1000"),
    ]:
        assert (response.status_code, limit in response.text) == (422, True)


def test_an_error_lists_only_the_first_twenty_problems(call):
    response = call("POST", "/v1/studies", json={f"key{n}": 1 for n in range(100_000)})
    assert len(response.json()["error"]["problems"]) == 20


def test_a_body_sent_as_a_form_is_told_the_header_that_it_lacks(call):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    response = call("POST", "/v1/studies", content=json.dumps(STUDY), headers=form)
    assert "Content-Type: application/json" in response.json()["error"]["message"]
