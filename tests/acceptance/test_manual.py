"""The manual says what is true: its commands run, its study files are read, its links lead on."""

import json
import re
import shlex
import subprocess
import sys
from html import unescape
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
import typer
import yaml
from nbclient import NotebookClient
from scipy import integrate, stats

from betaline import examples
from betaline.cli import app
from betaline_schema.study.loader import read_study
from betaline_services.analysis import learning
from tests.support.pages import ROOT, blocks, outline

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*/*.md"))]

VARIABLE = {"distribution": "lognormal", "mean": 10, "sd": 1}
STUDY = {"name": "s", "variables": {"c": VARIABLE}, "model": "m", "failure": "fs < 1"}
COMMAND = {"name": "m", "type": "command", "command": ["solve"]}


def commands(page):
    lines = (line for text in blocks(page, "sh", "") for line in text.splitlines())
    return [line for line in lines if line.startswith("betaline ")]


def words(line):
    return shlex.split(line.partition(" > ")[0], comments=True)[1:]


def name(page):
    return str(page.relative_to(ROOT))


def completed(part):
    """A study around a part of one, with whatever that part refers to."""
    if part.keys() <= {"outputs", "rules"}:
        part = {"model": COMMAND | part}
    study = STUDY | part
    if "limit_states" in part:
        del study["failure"]
    model = study["model"]
    if isinstance(model, dict) and "failure" not in part:
        study["failure"] = f"{next(iter(model.get('outputs', ['fs'])))} < 1"
        study["variables"] = dict.fromkeys(["q", "span", "capacity"], VARIABLE)
    return study


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "yaml")], ids=name)
def test_every_study_file_and_part_of_one_is_accepted(page, tmp_path):
    for text in blocks(page, "yaml"):
        if "services" in (part := yaml.load(text, yaml.BaseLoader)):
            continue  # of a compose file
        study = completed(part)
        (tmp_path / "study.yaml").write_text(yaml.safe_dump(study, sort_keys=False))
        learning.check(read_study(tmp_path / "study.yaml").study)


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=name)
def test_every_command_exists_with_its_options(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in commands(page):
        command, rest = typer.main.get_command(app), words(line)
        while hasattr(command, "commands"):
            command = command.commands[rest.pop(0)]
        assert command.make_context(command.name, rest).args == []


def test_the_readme_can_be_followed_from_top_to_bottom(shell):
    readme = ROOT / "README.md"
    [shown] = blocks(readme, "text")
    for line in commands(readme):
        output = shell.run(*words(line)).stdout
        if line.startswith("betaline run"):
            assert outline(shown) == outline(output)
    assert "image/svg" in (shell.folder / "slope.html").read_text()
    [written] = blocks(readme, "yaml")
    (shell.folder / "slope" / "readme.yaml").write_text(written)
    shipped, typed = (read_study(shell.folder / "slope" / f"{n}.yaml") for n in ("study", "readme"))
    assert shipped.study == typed.study


def test_every_example_is_listed(shell):
    listed, page = shell.run("init").stdout, (ROOT / "docs" / "examples.md").read_text()
    assert [line.split()[0] for line in listed.splitlines()] == list(examples.shipped())
    assert [each for each in examples.shipped() if f"[`{each}`]" not in page] == []


def test_the_page_on_python_runs_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    strength, load, names = stats.lognorm(0.15, scale=10), stats.gumbel_r(5, 0.6), {}
    pf, _ = integrate.quad(lambda x: strength.pdf(x) * load.sf(x), 2, 30)
    for text in blocks(ROOT / "docs" / "python.md", "python"):
        exec(text, names)
        assert names["result"].pf == pytest.approx(pf, rel=0.05)
    assert names["stricter"].evaluations.reused == names["first"].evaluations.total


def test_the_notebook_runs_in_a_kernel(tmp_path):
    book = nbformat.read(ROOT / "docs" / "tutorial.ipynb", as_version=4)
    checks = """
assert designed.design.values == {"width": 1.7}
HORIZONTAL, markup = 60.0, "<img src=x onerror=alert(1)>"
pushed = betaline.run(study | {"name": markup}, model=footing, name="footing", workers=2)
assert pushed.pf > 1.5 * result.pf
display(pushed)
try:
    betaline.run(study, model=lambda **inputs: inputs["a slip"], workers=2)
except KeyError as error:
    assert 'inputs["a slip"]' in str(error.__cause__)
"""
    book.cells.append(nbformat.v4.new_code_cell(checks))
    NotebookClient(book, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [each.get("data", {}) for cell in book.cells for each in cell.get("outputs", [])]
    html = [each["text/html"] for each in shown if "text/html" in each]
    assert "footing: converged" in html[0]  # This is the line of progress, as it was left.
    assert "Target β = 3.8: not met" in html[1]
    assert "&lt;img src=x" in "".join(html)
    assert "<img" not in "".join(html)
    assert sum("image/png" in each for each in shown) == 2
    assert "Warehouse" in (tmp_path / "footing.html").read_text()


def test_the_site_builds_with_a_search_and_without_a_broken_link(tmp_path):
    build = [sys.executable, "-m", "mkdocs", "build", "--strict", "--site-dir", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True)
    index = json.loads((tmp_path / "search" / "search_index.json").read_text())
    indexed = {each["location"].partition("#")[0] for each in index["docs"]}
    assert indexed >= {re.sub("README$", "index", name(x)[:-3]) + ".html" for x in PAGES}
    pages = {x: x.read_text() for x in tmp_path.rglob("*.html") if x.name != "404.html"}
    for page, html in pages.items():
        assert not re.search(r'<(script|link|img)[^>]* (src|href)="(https?:)?//', html)
        for link in map(urlsplit, map(unescape, re.findall(r' (?:href|src)="([^"]*)"', html))):
            target = (page.parent / link.path).resolve() if link.path else page
            assert link.scheme or target.is_file(), (page, link)
            if link.fragment and not link.scheme:
                assert f'id="{unquote(link.fragment)}"' in pages[target], (page, link)
