"""The manual says what is true: its commands run, its study files are read, its links lead on."""

import re
import shlex
import textwrap
from pathlib import Path

import pytest
import typer
import yaml

from betaline.cli import app
from betaline_schema.study.loader import read_study
from betaline_services.analysis import learning

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *sorted(ROOT.glob("examples/*/*.md"))]

VARIABLE = {"distribution": "lognormal", "mean": 10, "sd": 1}
STUDY = {"name": "s", "variables": {"c": VARIABLE}, "model": "m", "failure": "fs < 1"}
COMMAND = {"name": "m", "type": "command", "command": ["solve"]}


def blocks(page, *languages):
    fenced = re.findall(r"^( *)```(\w*)\n(.*?)^\1```", page.read_text(), re.M | re.S)
    return [textwrap.dedent(text) for _, language, text in fenced if language in languages]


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
def test_every_command_exists_with_its_options(page):
    for line in commands(page):
        command, rest = typer.main.get_command(app), words(line)
        while hasattr(command, "commands"):
            command = command.commands[rest.pop(0)]
        assert command.make_context(command.name, rest).args == []


def test_the_readme_can_be_followed_from_top_to_bottom(shell):
    readme, study = ROOT / "README.md", "ID"
    [shown] = blocks(readme, "text")
    for line in commands(readme):
        output = shell.run(*(study if word == "ID" else word for word in words(line))).stdout
        if line.startswith("betaline run"):
            study = re.search(r"\((\w{8})\)", output)[1]
            assert outline(shown) == outline(output)
    assert "image/svg" in (shell.folder / "slope.html").read_text()
    [written] = blocks(readme, "yaml")
    (shell.folder / "slope" / "readme.yaml").write_text(written)
    shipped, typed = (read_study(shell.folder / "slope" / f"{n}.yaml") for n in ("study", "readme"))
    assert shipped.study == typed.study


def outline(output):
    """Its words. The numbers may differ in their last digits from one machine to the next."""
    return re.sub(r"\(\w{8}\)|evaluations \w{8}|[-+\d.]+", "", output).split()


@pytest.mark.parametrize("page", PAGES, ids=name)
def test_every_link_leads_to_a_file_and_a_heading(page):
    text = re.sub(r"```.*?```|`[^`\n]*`", "x", page.read_text(), flags=re.S)
    links = re.findall(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)", text)
    for file, anchor in links:
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
