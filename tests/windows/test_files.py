"""Windows' files may be read-only or in use, and their names ignore letter case."""

import logging
import stat
from pathlib import Path

from betaline.cli.windows import expanded
from betaline_schema.fingerprint import used_files
from betaline_schema.models.python import PythonModel
from betaline_schema.protocol import Report
from betaline_worker.spool import Spool
from betaline_worker.workspace import Workspace


def test_a_dead_workers_folder_is_removed_with_its_read_only_files(tmp_path):
    dead, alive = Workspace(tmp_path, "dead"), Workspace(tmp_path, "alive")
    (dead.folder / "attempt").mkdir(parents=True)
    dead.folder.with_suffix(".lock").touch()
    (dead.folder / "attempt" / "deck").touch()
    (dead.folder / "attempt" / "deck").chmod(stat.S_IREAD)
    alive.sweep()
    assert list(tmp_path.iterdir()) == []


def test_a_folder_that_was_in_use_is_removed_by_a_later_sweep(tmp_path):
    dead, alive = Workspace(tmp_path, "dead"), Workspace(tmp_path, "alive")
    dead.folder.mkdir()
    dead.folder.with_suffix(".lock").touch()
    with (dead.folder / "log").open("w"):
        alive.sweep()
    alive.sweep()
    assert list(tmp_path.iterdir()) == []


def test_a_report_that_is_refused_for_a_moment_is_read_later(tmp_path, monkeypatch, caplog):
    def refuse(path):
        raise PermissionError(13, "The file is being used by another process", str(path))

    spool, report = Spool(tmp_path), Report(outcome="ok", outputs={"g": 1})
    spool.put("attempt", report)
    with monkeypatch.context() as patch, caplog.at_level(logging.WARNING):
        patch.setattr(Path, "read_bytes", refuse)
        assert spool.reports() == {}
    assert spool.reports() == {"attempt": report}
    assert caplog.text == ""


def test_a_class_is_not_taken_for_the_module_of_the_same_name(tmp_path):
    """The module would be fingerprinted under another name than on Linux."""
    (tmp_path / "ground").mkdir()
    (tmp_path / "model.py").write_text("from ground import Soil")
    (tmp_path / "ground" / "__init__.py").write_text("from .soil import Soil")
    (tmp_path / "ground" / "soil.py").write_text("class Soil: ...")
    model = PythonModel(name="m", function="model.py:evaluate")
    names = [path.name for path in used_files(model, tmp_path)]
    assert names == ["__init__.py", "soil.py", "model.py"]


def test_only_the_home_folder_and_patterns_of_files_are_expanded(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("x", "expanded")
    for name in ("wall1.yaml", "wall[1].yaml", "w2"):
        Path(name).touch()
    text = ["wall[1].yaml", "$x", "%x%", "w*2", "~5", "absent*.yaml"]
    assert expanded(text) == text
    assert expanded(["wall*.yaml", "wall[1]*.yaml"]) == ["wall1.yaml", *["wall[1].yaml"] * 2]
    assert [Path(word) for word in expanded(["~/wall.yaml"])] == [Path.home() / "wall.yaml"]
