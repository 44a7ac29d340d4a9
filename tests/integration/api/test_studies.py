from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest
from sqlalchemy import text

import betaline
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Conflict, Invalid, NotFound, Unauthorized
from betaline_schema.study.definition import parse_study
from betaline_services.store.database import Transaction
from betaline_services.store.tables import StudyRow
from betaline_services.studies import commands
from tests.support.rig import CRASH, OK, STUDY
from tests.support.servers import free_port


def test_a_new_study_has_every_promised_key_and_null_for_the_unknown(call):
    response = call("POST", "/v1/studies", json=STUDY)
    assert response.status_code == 201
    result = response.json()
    unknown = "pf pf_interval beta beta_interval pf_imputed p_incompatible p_incompatible_interval"
    assert all(result[key] is None for key in [*unknown.split(), "pf_prior"])
    assert (result["name"], result["status"]) == ("beam", "running")
    assert result["design_points"] == result["warnings"] == []
    assert result["evaluations"] == dict.fromkeys(
        ("total", "ok", "incompatible", "non_converged", "reused"), 0
    )
    assert call("GET", f"/v1/studies/{result['id'][:8]}").json() == result


@pytest.mark.parametrize("empty_database", ["postgresql"], indirect=True)
def test_bad_requests_are_refused_in_the_one_error_format(call, rig):
    study, huge = f"/v1/studies/{rig.id}", "9" * 30
    for method, path, body, status in [
        ("GET", "/nowhere", None, 404),
        ("PUT", "/v1/studies", None, 405),
        ("GET", "/v1/studies/%00%00%00%00", None, 404),
        ("GET", "/v1/studies/%25%25%25%25", None, 404),
        ("GET", "/v1/studies/a", None, 422),
        ("GET", "/v1/studies?limit=0", None, 422),
        ("GET", "/v1/studies?after=%00", None, 422),
        ("GET", f"{study}/evaluations?after={huge}", None, 422),
        ("POST", f"{study}/resume", f'{{"max_evaluations": {huge}}}', 422),
        ("POST", f"{study}/resume", '{"max_evaluation": 900}', 422),
        ("POST", f"{study}/resume", '{"max_evaluations": true}', 422),
        ("GET", "/v1/studies/", None, 404),
        ("POST", "/v1/studies", None, 422),
        ("POST", "/v1/studies", "null", 422),
        ("POST", "/v1/studies", b"\xff", 422),
        ("POST", "/v1/claims", "null", 422),
        ("POST", "/v1/studies", "{", 422),
        ("POST", "/v1/studies", "[1]", 422),
        ("POST", "/v1/studies", '{"name": "\\ud800", "\\ud800": 1}', 422),
        ("POST", "/v1/attempts/a/report", '{"outcome": "ok", "outputs": {"y": NaN}}', 422),
        ("POST", "/v1/attempts/a/report", "{}", 422),
        ("POST", "/v1/claims", '{"attempt": "a", "worker": "w"}', 409),
    ]:
        role = Role.WORKER if "attempts" in path or "claims" in path else Role.ENGINEER
        response = call(method, path, role, content=body)
        assert response.status_code == status, (path, body)
        assert response.json()["error"].keys() == {"code", "message", "problems"}


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"model": {"name": "m", "type": "command", "command": ["solve"]}}, ("model",)),
        ({"correlations": [["load", "strength", 2]]}, ("correlations", 0)),
    ],
)
def test_a_study_that_carries_code_or_cannot_exist_is_not_stored(call, client, change, path):
    error = call("POST", "/v1/studies", json=STUDY | change).json()["error"]
    assert (error["code"], error["problems"][0]["path"]) == ("invalid_study", list(path))
    with pytest.raises(betaline.StudyError) as raised:
        client.submit(STUDY | change)
    assert [problem["path"] for problem in raised.value.problems] == [path]
    assert len(client.studies()) == 1


def test_pages_hold_every_item_once(call, client, rig):
    ids = [rig.id, *(rig.submit() for _ in range(4))]
    listed, after = [], {}
    for size in (2, 2, 1):
        page = call("GET", "/v1/studies", params={"limit": 2, **after}).json()
        assert len(page["items"]) == size
        listed += [item["id"] for item in page["items"]]
        after = {"after": page["next"]}
    assert (listed, after) == (ids[::-1], {"after": None})
    rig.propose(200)
    assert [each.number for each in client.evaluations(rig.id)] == list(range(1, 201))


def test_the_client_reads_history_attempts_and_workers(client, rig):
    rig.announce()
    rig.step()
    rig.work(CRASH)
    rig.work(OK)
    rig.step()
    rig.claim()
    assert [(each.step, each.evaluations) for each in client.history(rig.id)] == [(1, 0), (2, 1)]
    assert client.attempt(client.evaluations(rig.id)[0].attempts[0].id).log == CRASH.log
    assert [(each.id, each.state, each.busy) for each in client.workers()] == [("w1", "ready", 1)]


def test_the_client_controls_a_study_and_raises_what_the_server_refuses(client, rig, url):
    with pytest.raises(TimeoutError):
        client.wait(rig.id, timeout=0)
    assert client.pause(rig.id).status == "paused"
    assert client.resume(rig.id, max_evaluations=900).max_evaluations == 900
    assert client.cancel(rig.id) == client.wait(rig.id)
    with pytest.raises(Conflict, match="cancelled"):
        client.resume(rig.id)
    with pytest.raises(NotFound):
        client.result("no such?id")
    with pytest.raises(Invalid):
        client.result("..")
    with pytest.raises(Unauthorized), betaline.Client(url, "guess") as stranger:
        stranger.studies()
    with (
        pytest.raises(betaline.Unreachable),
        betaline.Client(f"http://127.0.0.1:{free_port()}", "any") as astray,
    ):
        astray.studies()


def test_a_server_on_the_wrong_revision_is_alive_but_not_ready(call, rig):
    with rig.database.writing() as tx:
        tx.execute(text("DELETE FROM alembic_version"))
    assert call("GET", "/healthz", None).status_code == 200
    assert call("GET", "/readyz", None).status_code == 503


def test_a_key_starts_its_study_once_and_no_other_study(client, rig):
    first = client.submit(STUDY, key="k")
    assert client.submit(STUDY | {"seed": "1"}, key="k").id == first.id  # the default, spelt out
    reordered = dict(reversed(STUDY["variables"].items()))
    for change in ({"seed": 2}, {"variables": reordered}):
        with pytest.raises(Conflict, match=first.id):
            client.submit(STUDY | change, key="k")
    assert len({rig.id, first.id, client.submit(STUDY).id, client.submit(STUDY).id}) == 4
    with pytest.raises(Invalid):
        client.submit(STUDY, key="clé")


@pytest.mark.parametrize("empty_database", ["postgresql"], indirect=True)
def test_concurrent_submissions_with_one_key_get_one_study(database, monkeypatch):
    both_have_looked, add = Barrier(2), Transaction.add

    def add_together(tx, row):
        if isinstance(row, StudyRow):
            both_have_looked.wait()
        add(tx, row)

    monkeypatch.setattr(Transaction, "add", add_together)
    with ThreadPoolExecutor(2) as pool:
        calls = [
            pool.submit(commands.submit, database, parse_study(STUDY), commands.Submission(key="k"))
            for _ in range(2)
        ]
    assert calls[0].result() == calls[1].result()


def test_a_submission_whose_reply_is_lost_is_repeated_and_starts_one_study(replica, secrets):
    lost = []

    def losing_the_first_reply(app):
        async def wrapped(scope, receive, send):
            async def lose(message):
                lost.append(message)

            await app(scope, receive, lose if scope["type"] == "http" and not lost else send)

        return wrapped

    with (
        replica(wrap=losing_the_first_reply) as url,
        betaline.Client(url, secrets[Role.ENGINEER]) as client,
    ):
        client.submit(STUDY | {"name": "once"})
        assert lost[0]["status"] == 201
        assert [each.name for each in client.studies()] == ["once", "beam"]


def test_the_document_offers_no_model_that_could_be_run(call):
    document = call("GET", "/openapi.json", None)
    assert not any(word in document.text for word in ('"command"', '"function"', "HTTPValidation"))
    assert {"pf", "warnings"} <= {*document.json()["components"]["schemas"]["Result"]["required"]}
