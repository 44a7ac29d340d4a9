"""These tests check rollback, snapshot isolation and reconnection."""

import pytest
from sqlalchemy import text

from betaline_services.store.tables import StudyRow

only_postgresql = pytest.mark.parametrize("empty_database", ["postgresql"], indirect=True)


def rename(rig, name, then=lambda: None):
    with rig.database.writing() as tx:
        tx.lock_study(rig.id).name = name
        tx.flush()
        then()


def test_a_transaction_that_raises_changes_nothing(rig):
    with pytest.raises(ZeroDivisionError):
        rename(rig, "other", then=lambda: 1 / 0)
    assert rig.result().name == "beam"


def test_a_reader_keeps_its_view_while_a_writer_commits(rig):
    with rig.database.reading() as tx:
        assert tx.get_one(StudyRow, rig.id).name == "beam"
        rename(rig, "other")
        assert tx.get_one(StudyRow, rig.id, populate_existing=True).name == "beam"
    assert rig.result().name == "other"


@only_postgresql
def test_a_connection_that_died_in_the_pool_is_replaced_unnoticed(rig):
    with rig.database.reading() as killer:
        with rig.database.reading() as victim:
            pid = victim.scalar(text("SELECT pg_backend_pid()"))
        assert killer.scalar(text("SELECT pg_terminate_backend(:pid, 60000)"), {"pid": pid})
    for name in ("one", "two", "three"):
        rename(rig, name)
        assert rig.result().name == name
