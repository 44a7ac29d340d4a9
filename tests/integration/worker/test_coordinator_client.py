import socket

import pytest

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Claim, Report, Unreachable
from betaline_schema.refusals import Forbidden, Invalid, NotFound, Unauthorized
from betaline_worker.coordinator_client import CoordinatorClient

ERROR = {"error": {"code": "some_code", "message": "the cause"}}


def test_a_call_carries_the_token_and_keeps_a_path_prefix(http):
    routes = {"/betaline/v1/attempts/a1/heartbeat": (200, {"cancel": True})}
    http.answer = lambda path, body: routes[path]
    with CoordinatorClient(f"{http.url}/betaline", "secret") as service:
        assert service.heartbeat("a1").cancel
    assert http.authorization == "Bearer secret"


def test_a_lost_claim_is_no_error(http):
    http.answer = lambda path, body: (409, ERROR)
    with CoordinatorClient(http.url, "secret") as service:
        assert service.claim(Claim(attempt="a1", worker="w1")) is None


@pytest.mark.parametrize(
    ("status", "reply", "kind", "message"),
    [
        (503, ERROR, Unreachable, "the cause"),
        (429, "slow down", Unreachable, "429"),
        (404, "<h1>no backend</h1>", Unreachable, "BETALINE_URL"),
        (200, "<h1>sign in</h1>", Unreachable, "BETALINE_URL"),
        (404, ERROR, NotFound, "the cause"),
        (401, ERROR, Unauthorized, "--role worker"),
        (403, ERROR, Forbidden, "--role worker"),
    ],
)
def test_a_passing_failure_is_told_from_a_refusal(http, status, reply, kind, message):
    http.answer = lambda path, body: (status, reply)
    with CoordinatorClient(http.url, "secret") as service, pytest.raises(kind, match=message):
        service.report("a1", Report(outcome=Outcome.INCOMPATIBLE))


def test_a_closed_port_is_unreachable():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        with (
            CoordinatorClient(url, "secret") as service,
            pytest.raises(Unreachable, match="no answer"),
        ):
            service.heartbeat("a1")


def test_a_malformed_address_is_refused_before_any_call():
    with pytest.raises(Invalid, match="BETALINE_URL"):
        CoordinatorClient("http://127.0.0.256", "secret")
