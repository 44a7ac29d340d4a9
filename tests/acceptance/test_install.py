"""The package as it is installed, with this environment's dependencies to save the download."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest
import yaml

from tests.support.pages import ROOT, fenced, outline

LITTER = shutil.ignore_patterns(".git", ".venv", ".betaline", "__pycache__", ".*_cache")


def output(*command, cwd) -> str:
    return subprocess.check_output(command, cwd=cwd, text=True)


def contents(folder: Path) -> set[Path]:
    files = (path for path in folder.rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {path.relative_to(folder) for path in files}


def wheel(source: Path) -> str:
    """Built from the source distribution, which must therefore be whole as well."""
    output(sys.executable, "-m", "build", "--no-isolation", cwd=source)
    return str(next((source / "dist").glob("*.whl")))


def repository(source: Path) -> str:
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "--no-verify", "-m", "all"]):
        output("git", *identity, *words, cwd=source)
    return f"git+{source.as_uri()}"


def install(route, tmp_path):
    """Return the `betaline` of a new environment, and an empty folder."""
    requirement = route(shutil.copytree(ROOT, tmp_path / "source", ignore=LITTER))
    environment, empty = tmp_path / "environment", tmp_path / "empty"
    empty.mkdir()
    venv.create(environment, symlinks=True)
    [packages] = environment.glob("lib/*/site-packages")
    # A plain path: the .pth file in it, which points at the checkout, is not followed.
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    python, betaline = environment / "bin" / "python", environment / "bin" / "betaline"
    offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    output(python, "-m", "pip", "install", *offline, requirement, cwd=empty)
    shutil.rmtree(tmp_path / "source")
    home = output(python, "-c", "import betaline; print(betaline.__file__)", cwd=empty)
    assert home.startswith(str(packages))
    for package in ROOT.glob("*/betaline_*"):  # with its templates, scripts and styles
        assert contents(packages / package.name) == contents(package)
    return betaline, empty


def test_a_wheel_is_enough_to_follow_the_tutorial(tmp_path):
    betaline, empty = install(wheel, tmp_path)
    settings = os.environ | {"PATH": f"{betaline.parent}{os.pathsep}{os.environ['PATH']}"}
    printed = []
    for language, title, text in fenced(ROOT / "docs" / "tutorial.md"):
        if title == "design.yaml, at its end":
            study = yaml.safe_load((empty / "study.yaml").read_text()) | {"name": "footing width"}
            del study["variables"]["width"]
            assert yaml.safe_load((empty / "design.yaml").read_text()) == study | yaml.safe_load(
                text
            )
        elif title:
            assert (empty / title).read_text() == text
        elif language == "sh":
            done = subprocess.run(["sh", "-ec", text], cwd=empty, env=settings, capture_output=True)
            # As the page says, chance makes one check in twenty disagree.
            assert done.returncode in ((0, 3) if "verify" in text else (0,)), done.stderr
            assert b"warning" not in done.stderr
            printed = list(map(outline, done.stdout.decode().splitlines()))
        else:
            assert [line for line in text.splitlines() if outline(line) not in printed] == []
    report = (empty / "footing.html").read_text()
    assert "Warehouse" in report
    assert "Checks with new runs" in report


def test_the_package_installs_from_its_repository_and_runs_the_slope(tmp_path):
    betaline, empty = install(repository, tmp_path)
    output(betaline, "init", "slope", ".", cwd=empty)
    result = json.loads(output(betaline, "run", "study.yaml", "--json", cwd=empty))
    assert result["status"] == "converged"
    assert result["pf"] == pytest.approx(0.0804, rel=0.05)
