import subprocess
import sys

import pytest

import betaline

HEAVY = {"scipy", "numpy", "sqlalchemy", "fastapi"}


@pytest.mark.parametrize(
    ("code", "unwanted"),
    [
        ("import betaline; betaline.Incompatible", HEAVY | {"pydantic", "httpx"}),
        ("import betaline.cli", HEAVY | {"pydantic", "httpx", "celery"}),
        ("import betaline; betaline.Client", HEAVY),
        ("import betaline.cli, betaline.settings, betaline_worker.celery_app", HEAVY),
        ("import betaline.data_folder", {"scipy", "fastapi", "alembic", "celery"}),
    ],
)
def test_no_more_is_loaded_than_is_needed(code, unwanted):
    command = [sys.executable, "-c", f"{code}; import sys; print(*sys.modules)"]
    assert not unwanted & set(subprocess.check_output(command, text=True).split())


def test_every_exported_name_loads():
    assert [getattr(betaline, name).__name__ for name in betaline.__all__] == betaline.__all__
