"""The deployment files that no test can run must at least name what exists."""

import json
import re
import tomllib
from pathlib import Path

import pytest
import typer.main
import yaml

from betaline.cli import app
from tests.acceptance.compose import SERVICES, VARIABLE, example_settings

ROOT = Path(__file__).parents[2]

WITH_COMMANDS = [
    "docker-compose.yml",
    "deploy/Dockerfile",
    "deploy/kubernetes/api.yaml",
    "deploy/kubernetes/worker.yaml",
    "deploy/slurm/worker.sbatch",
    "deploy/systemd/betaline-server.service",
    "deploy/systemd/betaline-worker@.service",
    "docs/deployment.md",
    "docs/windows.md",
    ".env.example",
]


def text(name: str) -> str:
    return (ROOT / name).read_text()


def commands(name: str) -> list[list[str]]:
    """The words after `betaline`, wherever a file runs it."""
    content = text(name)
    if name.endswith((".yaml", ".yml")):
        lists = map(yaml.safe_load, re.findall(r"command: (\[betaline,.*\])", content))
        return [words[1:] for words in lists]
    if name.endswith("Dockerfile"):
        return [json.loads(words)[1:] for words in re.findall(r"^CMD (.*)", content, re.MULTILINE)]
    before, words = r"(?:^|`|/bin/|-T api | -- )", r"[^\n`)>&#|]+"
    lines = re.findall(f"{before}betaline ({words})", content.replace("\\\n", " "), re.MULTILINE)
    return [line.split() for line in lines]


@pytest.mark.parametrize("name", WITH_COMMANDS)
def test_every_command_and_flag_exists(name):
    assert commands(name)
    for words in commands(name):
        command = typer.main.get_command(app)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        flags = {flag for parameter in command.params for flag in parameter.opts}
        assert {word for word in words if word.startswith("-")} <= flags


@pytest.mark.parametrize("name", WITH_COMMANDS)
def test_every_setting_is_one_that_betaline_reads(name):
    source = "".join(path.read_text() for path in (ROOT / "betaline").rglob("*.py"))
    known = set(re.findall(r'"(BETALINE_[A-Z_]+)"', source))
    assert set(re.findall(r"BETALINE_[A-Z_]+", text(name))) <= known


def test_the_example_settings_are_those_of_the_compose_file():
    used = {match["name"] for match in VARIABLE.finditer(text("docker-compose.yml"))} - {None}
    assert set(re.findall(r"^#?(\w+)=", text(".env.example"), re.MULTILINE)) == used


def test_no_password_has_a_default():
    uses = VARIABLE.finditer(text("docker-compose.yml"))
    assert {use["kind"] for use in uses if "PASSWORD" in use[0]} == {"?"}
    assert not any(example_settings().values())


def test_only_the_api_is_published_and_only_on_loopback():
    [(name, port)] = [(name, p) for name, each in SERVICES.items() for p in each.get("ports", [])]
    assert name == "api"
    assert port.startswith("127.0.0.1:")


@pytest.mark.parametrize("name", [name for name in WITH_COMMANDS if "worker" in name])
def test_a_worker_is_not_given_the_database(name):
    assert "DATABASE" not in text(name)


def test_the_image_is_built_from_all_that_the_wheel_holds():
    pyproject = tomllib.loads(text("pyproject.toml"))
    wheel = pyproject["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = [*wheel["packages"], *wheel["force-include"], pyproject["project"]["readme"]]
    let_in = re.findall(r"^!(.*)", text(".dockerignore"), re.MULTILINE)
    assert {Path(path).parts[0] for path in needed} <= set(let_in)


def test_the_image_has_what_the_examples_import():
    extras = tomllib.loads(text("pyproject.toml"))["project"]["optional-dependencies"]
    [installed] = re.findall(r'pip install .*"\.\[(.*)\]"', text("deploy/Dockerfile"))
    assert any("scikit-fem" in each for extra in installed.split(",") for each in extras[extra])


def test_kubernetes_starts_redis_as_the_compose_file_does():
    deployment, _ = yaml.safe_load_all(text("deploy/kubernetes/redis.yaml"))
    [container] = deployment["spec"]["template"]["spec"]["containers"]
    tested = [word.replace("$$", "$") for word in SERVICES["redis"]["command"]]
    assert container["command"] == tested
