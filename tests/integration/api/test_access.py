import httpx
import pytest
from fastapi import APIRouter
from fastapi.routing import iter_route_contexts
from sqlalchemy import text

import betaline
from betaline_api.access import GuardedRoute
from betaline_api.app import create_app
from betaline_schema.api.roles import Role
from betaline_services import tokens

ANYONE = {None, *Role}
PUBLISHERS = {Role.PUBLISHER, Role.ADMIN}
ENGINEERS = {Role.ENGINEER, *PUBLISHERS}
READERS = {Role.VIEWER, *ENGINEERS}

ADMITTED = {
    "GET /openapi.json": ANYONE,
    "HEAD /openapi.json": ANYONE,
    "GET /healthz": ANYONE,
    "GET /readyz": ANYONE,
    "GET /": ANYONE,
    "GET /dashboard/{file:path}": ANYONE,
    "GET /metrics": READERS,
    "GET /v1/studies": READERS,
    "GET /v1/studies/{id}": READERS,
    "GET /v1/studies/{id}/evaluations": READERS,
    "GET /v1/studies/{id}/evaluations/{number}": READERS,
    "GET /v1/studies/{id}/definition": READERS,
    "POST /v1/studies/{id}/predict": READERS,
    "GET /v1/studies/{id}/history": READERS,
    "GET /v1/studies/{id}/events": READERS,
    "GET /v1/attempts/{attempt}": READERS,
    "GET /v1/workers": READERS,
    "GET /v1/studies/{id}/presentation": READERS,
    "GET /v1/studies/{id}/plots/{plot}": READERS,
    "GET /v1/studies/{id}/report": READERS,
    "GET /v1/timeline": READERS,
    "GET /v1/timeline/chart": READERS,
    "GET /v1/studies/{id}/charts/{plot}": READERS,
    "GET /v1/studies/{id}/run-table": READERS,
    "GET /v1/studies/{id}/export": READERS,
    "GET /v1/studies/{id}/text": READERS,
    "GET /v1/comparison": READERS,
    "GET /v1/available-models": READERS,
    "GET /v1/me": READERS,
    "POST /v1/drafts/check": ENGINEERS,
    "POST /v1/studies": ENGINEERS,
    "POST /v1/studies/{id}/pause": ENGINEERS,
    "POST /v1/studies/{id}/resume": ENGINEERS,
    "POST /v1/studies/{id}/cancel": ENGINEERS,
    "POST /v1/studies/{id}/update": ENGINEERS,
    "POST /v1/studies/{id}/verify": ENGINEERS,
    "POST /v1/imports": ENGINEERS,
    "DELETE /v1/studies/{id}": ENGINEERS,
    "POST /v1/studies/{id}/restore": ENGINEERS,
    "POST /v1/studies/{id}/evaluations/{number}/end": ENGINEERS,
    "POST /v1/studies/{id}/evaluations/{number}/retry": ENGINEERS,
    "POST /v1/studies/{id}/purge": {Role.ADMIN},
    "GET /v1/actions": READERS,
    "GET /v1/attempts/{attempt}/files": READERS,
    "POST /v1/attempts/{attempt}/files": READERS,
    "GET /v1/attempts/{attempt}/file": READERS,
    "GET /v1/models": READERS,
    "POST /v1/models": PUBLISHERS,
    "DELETE /v1/models/{fingerprint}": PUBLISHERS,
    "POST /v1/missing-parts": PUBLISHERS,
    "PUT /v1/parts/{digest}": PUBLISHERS,
    "GET /v1/parts/{digest}": {Role.WORKER},
    "GET /v1/bundles": {Role.WORKER},
    "GET /v1/bundles/{fingerprint}": {Role.WORKER},
    "PUT /v1/attempts/{attempt}/file": {Role.WORKER},
    "POST /v1/workers": {Role.WORKER},
    "POST /v1/claims": {Role.WORKER},
    "POST /v1/attempts/{attempt}/heartbeat": {Role.WORKER},
    "POST /v1/attempts/{attempt}/report": {Role.WORKER},
}


def test_every_route_of_the_app_admits_exactly_its_roles(call, rig):
    routes = iter_route_contexts(create_app(rig.database, rig.service).routes)
    assert {f"{method} {each.path}" for each in routes for method in each.methods} == {*ADMITTED}
    for route, admitted in ADMITTED.items():
        method, path = (
            route.replace(":path", "")
            .format(
                id="0000",
                attempt="0000",
                number=1,
                plot="slice",
                file="a",
                digest="0",
                fingerprint="0" * 8,
            )
            .split()
        )
        for role in ANYONE:
            # A body that would be refused, to show that the token comes first.
            status = call(method, path, role, content="{" if method == "POST" else None).status_code
            expected = {200, 404, 422} if role in admitted else {403} if role else {401}
            assert status in expected, (route, role)


def test_a_route_that_names_no_role_cannot_be_built():
    with pytest.raises(KeyError, match="role"):
        APIRouter(route_class=GuardedRoute).get("/forgotten")(lambda: None)


def test_tokens_are_not_stored(rig, secrets):
    with rig.database.reading() as tx:
        stored = str(tx.execute(text("SELECT * FROM tokens")).all())
    assert not any(secret[-20:] in stored for secret in secrets.values())


def test_a_revoked_token_is_refused_at_once_and_no_other(call, rig, secrets):
    with rig.database.writing() as tx:
        tokens.revoke(tx, secrets[Role.VIEWER].split("_")[1])
    refusal = call("GET", "/v1/studies", Role.VIEWER)
    assert (refusal.status_code, refusal.headers["WWW-Authenticate"]) == (401, "Bearer")
    assert "revoked" in refusal.text
    assert call("GET", "/v1/studies", Role.ENGINEER).status_code == 200


def test_a_password_in_the_address_does_not_displace_the_token(url, secrets):
    with betaline.Client(url.replace("//", "//ann:secret@"), secrets[Role.VIEWER]) as client:
        assert len(client.studies()) == 1


def test_a_browser_is_let_in_only_from_the_listed_origins(replica, url):
    ours, other = "https://dashboard.example", "https://other.example"
    asked = {
        "Access-Control-Request-Method": "POST",
        "Access-Control-Request-Headers": "authorization,idempotency-key,last-event-id",
    }

    def allowed(server, method, origin, status=None):
        response = httpx.request(method, f"{server}/v1/studies", headers={"Origin": origin} | asked)
        assert status in (None, response.status_code)
        return response.headers.get("Access-Control-Allow-Origin")

    assert allowed(url, "OPTIONS", ours) is allowed(url, "GET", ours) is None
    with replica(cors_origins=[ours]) as server:
        assert allowed(server, "OPTIONS", ours, 200) == allowed(server, "GET", ours, 401) == ours
        assert allowed(server, "OPTIONS", other) is allowed(server, "GET", other) is None
