"""The package as it is installed, with this environment's dependencies to save the download."""

import json
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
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


@pytest.mark.parametrize("route", [wheel, repository])
def test_the_installed_package_runs_the_slope_in_an_empty_folder(route, tmp_path):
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

    output(betaline, "init", "slope", ".", cwd=empty)
    result = json.loads(output(betaline, "run", "study.yaml", "--json", cwd=empty))
    assert result["status"] == "converged"
    assert result["pf"] == pytest.approx(0.0804, rel=0.05)
