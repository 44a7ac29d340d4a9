import threading
from itertools import islice

import pytest
from sqlalchemy import event
from sqlalchemy.pool import Pool

import betaline
from betaline_schema.api.roles import Role
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import NotFound, Unauthorized
from betaline_services import tokens
from betaline_services.studies import steering
from tests.support.rig import OK
from tests.support.servers import free_port
from tests.support.waiting import eventually


def until(stream, kind):
    return next(each for each in stream if each.kind == kind)


def without_results(events):
    """Return the kind and data of the events, except results, whose number depends on timing."""
    return [(each.kind, each.data) for each in events if each.kind != "result"]


def test_a_follower_receives_each_change_and_the_stream_ends_with_the_study(client, rig):
    stream = client.events(rig.id[:6])
    assert "no worker" in next(stream).data.message
    rig.announce()
    assert next(stream).data.message is None
    rig.step()
    assert until(stream, "estimate").data.pf == 0.01
    rig.work(OK)
    assert until(stream, "evaluation").data.outputs == OK.outputs
    rig.steer(steering.cancel)
    assert [*stream][-1].data.status == "cancelled"


def test_a_stream_goes_on_from_any_event_with_none_lost_or_repeated(client, rig):
    rig.announce(slots=2)
    rig.step()
    first, second = rig.claim(), rig.claim()
    for assignment in (second, first):
        rig.service.report(assignment.attempt, OK)
        rig.step(count=1)
    rig.steer(steering.cancel)
    whole = list(client.events(rig.id))
    assert [each.kind for each in whole] == 2 * ["evaluation"] + 3 * ["estimate"] + ["result"]
    assert [each.data.number for each in whole[:2]] == [2, 1]
    for index, seen in enumerate(whole):
        assert list(client.events(rig.id, after=seen.id)) == (whole[index + 1 :] or whole[-1:])


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_a_backlog_longer_than_one_read_is_sent_in_full(client, rig):
    rig.announce()
    for _ in range(105):
        rig.step()
        rig.work(OK)
    rig.steer(steering.pause)
    whole = list(client.events(rig.id))
    assert [each.data.number for each in whole[:105]] == list(range(1, 106))
    assert [each.data.step for each in whole[105:-1]] == list(range(1, 106))


def test_a_follower_outlives_its_server_and_misses_nothing(replica, rig, secrets):
    port = free_port()
    rig.announce()
    rig.step()
    with betaline.Client(f"http://127.0.0.1:{port}", secrets[Role.VIEWER]) as client:
        with pytest.raises(Unreachable):
            next(client.events(rig.id))
        stream = client.events(rig.id)
        with replica(port):  # which would never stop, if the stream did not end
            heard = list(islice(stream, 2))
        rig.work(OK)
        rig.steer(steering.cancel)
        with replica(port):
            heard += stream
            assert without_results(heard) == without_results(client.events(rig.id))[::-1]
    assert [kind for kind, _ in without_results(heard)] == ["estimate", "evaluation"]


def test_a_stream_ends_when_its_token_is_revoked(client, rig, secrets):
    stream = client.events(rig.id)
    next(stream)
    with rig.database.writing() as tx:
        tokens.revoke(tx, secrets[Role.ENGINEER].split("_")[1])
    with pytest.raises(Unauthorized, match="revoked"):
        next(stream)


def test_a_stream_ends_when_the_database_fails(call, rig, monkeypatch):
    def fail(*_):
        raise Unreachable("down")

    lines = call("GET", f"/v1/studies/{rig.id}/events", stream=True).iter_lines()
    assert next(lines) == "event: result"
    monkeypatch.setattr(rig.database, "_begin", fail)
    assert "event: result" not in list(lines)
    assert call("GET", f"/v1/studies/{rig.id}/events").status_code == 503


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
def test_a_silent_stream_is_kept_alive(call, rig):
    """This waits out the 15 s of silence, since FastAPI has no public setting to shorten them."""
    assert ": ping" in call("GET", f"/v1/studies/{rig.id}/events", stream=True).iter_lines()


def test_a_stream_that_cannot_begin_is_refused_like_any_request(call, client, rig):
    with pytest.raises(NotFound):
        next(client.events("none"))
    refusal = call("GET", f"/v1/studies/{rig.id}/events", headers={"Last-Event-ID": "yesterday"})
    assert (refusal.status_code, refusal.json()["error"]["code"]) == (422, "invalid")


@pytest.mark.parametrize("empty_database", ["postgresql"], indirect=True)
def test_idle_streams_hold_no_thread_and_no_connection(call, rig):
    taken, threads = set(), threading.active_count()
    hooks = {
        "checkout": lambda connection, *_: taken.add(connection),
        "checkin": lambda connection, *_: taken.discard(connection),
    }
    for name, hook in hooks.items():
        event.listen(Pool, name, hook)
    try:
        # More than there are threads for requests, or connections in the pool.
        responses, readers = [], []
        for _ in range(60):
            responses.append(call("GET", f"/v1/studies/{rig.id}/events", stream=True))
            readers.append(responses[-1].iter_lines())
            assert next(readers[-1]) == "event: result"
        assert threading.active_count() < threads + 10
        eventually(lambda: not taken, "no connection is in use")
    finally:
        for name, hook in hooks.items():
            event.remove(Pool, name, hook)
    assert "betaline_http_event_streams 60.0" in call("GET", "/metrics").text
    for response in responses[1:]:
        response.close()
    eventually(lambda: "betaline_http_event_streams 1.0" in call("GET", "/metrics").text)
    rig.steer(steering.cancel)
    assert '"status":"cancelled"' in "".join(readers[0])
