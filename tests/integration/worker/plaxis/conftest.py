import os
import tempfile
from contextlib import chdir, redirect_stdout
from io import StringIO
from unittest import mock

import pytest

from betaline_worker.drivers import plaxis as driver
from betaline_worker.process import Exit


@pytest.fixture
def plaxis(monkeypatch, tmp_path):
    from tests.integration.worker import plaxis_stand_in  # This needs the extra.

    monkeypatch.setenv("BETALINE_PLAXIS_PASSWORD", "open sesame")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))  # for the locks on ports
    program, servers = plaxis_stand_in.serve("open sesame")
    yield program
    program.released.set()
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture
def in_process(monkeypatch):
    """This saves the start of an interpreter, where the process is not what is tested."""
    from betaline_worker.drivers.plaxis import output, session  # These need the extra.

    def run_program(command, folder, timeout, cancel, settings):
        with chdir(folder), mock.patch.dict(os.environ, settings), redirect_stdout(StringIO()):
            session.main(*command[-3:])
        return Exit(code=0, log="")

    monkeypatch.setattr(driver, "run_program", run_program)
    monkeypatch.setattr(output, "PAUSE_SECONDS", 0)


@pytest.fixture
def run(folder, plaxis, in_process):
    from tests.integration.worker.plaxis.projects import MODEL, write_project

    def run(quirks=None, **model):
        write_project(folder, **(quirks or {}))
        return folder.run(folder.load(**MODEL | {"attach": plaxis.port} | model))

    return run
