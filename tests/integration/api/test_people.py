"""Owners, deleted studies, the record of actions, and failed sign-ins."""

from contextlib import ExitStack

import httpx
import pytest

import betaline
from betaline_api import sign_ins
from betaline_schema.api.roles import Role
from betaline_schema.refusals import Forbidden
from betaline_services import tokens
from tests.support.rig import OK, STUDY

CHANGES = [
    ("pause",),
    ("resume",),
    ("cancel",),
    ("delete",),
    ("restore",),
    ("end", 1),
    ("retry", 1),
]


@pytest.fixture
def person(rig, url):
    with ExitStack() as clients:

        def person(user, role=Role.ENGINEER):
            with rig.database.writing() as tx:
                token = tokens.create(tx, role, user=user)
            return clients.enter_context(betaline.Client(url, token))

        yield person


def test_only_its_owner_or_an_admin_changes_a_study(person):
    study = person("ann").submit(STUDY)
    assert study.owner == "ann"
    for other in (person("bob"), person("pat", Role.PUBLISHER), person(None)):
        for name, *arguments in CHANGES:
            with pytest.raises(Forbidden, match='belongs to "ann"'):
                getattr(other, name)(study.id, *arguments)
        assert other.result(study.id) == study
    assert person("ann").pause(study.id).message == "paused by ann"
    assert person("root", Role.ADMIN).cancel(study.id).message == "cancelled by root"


def test_a_study_without_an_owner_is_any_engineers(person):
    study = person(None).submit(STUDY).id
    assert person(None).pause(study).status == "paused"
    assert person("bob").cancel(study).status == "cancelled"


def test_a_copy_of_a_colleagues_study_is_ones_own(person):
    bob = person("bob")
    copy = bob.update(person("ann").submit(STUDY).id, threshold=1)
    assert [each.id for each in bob.studies(owner="bob")] == [copy.id]


def test_a_deleted_study_is_hidden_until_it_is_restored_whole(person, rig):
    ann = person("ann")
    rig.announce()
    rig.propose()
    rig.work(OK)
    before, runs = ann.cancel(rig.id), ann.evaluations(rig.id)
    ann.delete(rig.id)
    for look in (ann.result, ann.evaluations, ann.report, ann.delete):
        with pytest.raises(betaline.NotFound, match="restore"):
            look(rig.id)
    with pytest.raises(betaline.NotFound):
        ann.attempt(runs[0].attempts[0].id)
    assert (ann.studies(), [x.id for x in ann.studies(deleted=True)]) == ([], [rig.id])
    assert (ann.restore(rig.id), ann.evaluations(rig.id)) == (before, runs)


def test_deleting_frees_a_key_and_restoring_takes_it_back_only_if_it_is_free(person):
    ann = person("ann")
    first = ann.cancel(ann.submit(STUDY, key="k").id).id
    ann.delete(first)
    ann.restore(first)
    assert ann.submit(STUDY, key="k").id == first
    ann.delete(first)
    second = ann.submit(STUDY, key="k").id
    ann.restore(first)
    assert ann.submit(STUDY, key="k").id == second != first


def test_only_an_admin_purges_and_the_record_outlasts_the_study(person):
    ann, admin = person("ann"), person("root", Role.ADMIN)
    study = ann.submit(STUDY).id
    ann.cancel(study)
    with pytest.raises(betaline.Conflict, match="delete it first"):
        admin.purge(study)
    ann.delete(study)
    with pytest.raises(Forbidden, match="admin"):
        ann.purge(study)
    admin.purge(study)
    with pytest.raises(betaline.NotFound):
        ann.restore(study)
    assert [(each.user, each.action) for each in ann.actions(study[:8])] == [
        ("ann", "submitted"),
        ("ann", "cancelled"),
        ("ann", "deleted"),
        ("root", "purged"),
    ]
    assert [x.detail.split()[0] for x in ann.actions() if not x.study] == ["engineer", "admin"]


def test_guessing_tokens_is_slowed_but_locks_out_no_one_who_has_signed_in(
    replica, secrets, monkeypatch
):
    def status(token):
        return httpx.get(
            f"{url}/v1/workers", headers={"Authorization": f"Bearer {token}"}
        ).status_code

    with replica(failed_sign_ins=3) as url:
        assert [status("stale") for _ in range(4)] == [401, 401, 401, 429]
        assert status(secrets[Role.VIEWER]) == 200
        assert [status(guess) for guess in "abc"] == [401, 401, 429]
        assert (status(secrets[Role.VIEWER]), status(secrets[Role.ENGINEER])) == (200, 429)
        monkeypatch.setattr(sign_ins, "PERIOD", 0)
        assert status(secrets[Role.ENGINEER]) == 200


def test_a_user_with_many_studies_gets_no_more_slots_than_one_with_a_single_study(person, rig):
    person(None).cancel(rig.id)
    ann, bob = person("ann"), person("bob")
    many, single = [ann.submit(STUDY).id for _ in range(8)], bob.submit(STUDY).id
    rig.announce(slots=8)
    assert [rig.step(each).wanted for each in (*many, single)] == [1] * 8 + [4]
    for _ in range(8):
        rig.claim()
    assert bob.result(single).running == 4
