import os
import signal
from contextlib import closing

import pytest

pytest.register_assert_rewrite("tests.support")

# Tests run side by side, and BLAS threads that wait for each other would spin on every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ.setdefault("OMP_NUM_THREADS", "1")

from betaline_services.store import schema_version  # noqa: E402
from tests.support.rig import DatabaseWithClock, Rig  # noqa: E402
from tests.support.servers import Postgres  # noqa: E402
from tests.support.shell import Shell  # noqa: E402

# Containers often set this. Hundreds of commands would then compile the package anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# A shell's background job ignores Ctrl-C, and so would every process that a test interrupts.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def _no_settings(monkeypatch):
    """A developer's own cluster must never be reached from a test."""
    for name in list(os.environ):
        if name.startswith("BETALINE_"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def postgres():
    """Shared. A test that stops its server starts one of its own."""
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def empty_database(request, tmp_path):
    if request.param == "sqlite":
        url = f"sqlite:///{tmp_path / 'test.db'}"
    else:
        url = request.getfixturevalue("postgres").new_database()
    with closing(DatabaseWithClock(url)) as database:
        yield database


@pytest.fixture
def database(empty_database):
    schema_version.upgrade(empty_database)
    return empty_database


@pytest.fixture
def rig(database):
    return Rig(database)


@pytest.fixture
def shell(tmp_path):
    with Shell(tmp_path) as shell:
        yield shell
