from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import text

import betaline_migrations
from betaline_schema.protocol import Unreachable
from betaline_services.store.database import Database
from betaline_services.store.schema_version import WrongRevision, require_current, upgrade
from betaline_services.store.tables import Row
from tests.support.servers import free_port


def test_the_named_head_is_the_last_revision():
    scripts = ScriptDirectory(str(betaline_migrations.FOLDER))
    assert scripts.get_heads() == [betaline_migrations.HEAD]


def test_the_head_equals_the_tables(database):
    with database.reading() as tx:
        context = MigrationContext.configure(tx.connection())
        assert compare_metadata(context, Row.metadata) == []


def test_a_database_without_tables_is_refused_with_the_command_that_mends_it(empty_database):
    with pytest.raises(WrongRevision, match="betaline db upgrade"):
        require_current(empty_database)
    assert upgrade(empty_database)
    require_current(empty_database)
    assert not upgrade(empty_database)


def test_upgrades_at_the_same_time_take_turns(empty_database):
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(upgrade, [empty_database] * 2))
    require_current(empty_database)


@pytest.mark.parametrize("action", [require_current, upgrade])
def test_a_database_from_a_newer_version_is_left_alone(database, action):
    with database.writing() as tx:
        tx.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(WrongRevision, match="newer Betaline"):
        action(database)


def test_a_database_that_is_down_is_named_without_its_password():
    database = Database(f"postgresql://me:secret@127.0.0.1:{free_port()}/db?password=secret")
    with pytest.raises(Unreachable, match=r"127\.0\.0\.1") as raised:
        require_current(database)
    assert "secret" not in str(raised.value)
