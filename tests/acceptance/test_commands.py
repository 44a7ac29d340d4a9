import pytest

from tests.support.beam import Beam
from tests.support.servers import free_port


def test_init_copies_an_example_that_checks_and_never_overwrites(shell, tmp_path):
    shell.run("init", "slope", "my slope")
    trial = shell.json("check", "my slope/study.yaml")
    assert trial["inputs"] == pytest.approx({"c": 9.8, "phi": 10, "gamma": 17.64})
    assert trial["report"]["outputs"]["fs"] == pytest.approx(1.343, abs=0.005)

    (tmp_path / "my slope" / "model.py").unlink()
    assert "exists" in shell.run("init", "slope", "my slope", status=2).stderr
    assert not (tmp_path / "my slope" / "model.py").exists()
    assert 'did you mean "slope"' in shell.run("init", "slop", status=2).stderr


def test_a_bad_study_is_refused_with_its_place_before_any_solver_runs(shell, tmp_path):
    beam = Beam(tmp_path, variables={"load": {"distribution": "normal", "mean": 5, "std": 1}})
    done = shell.run("run", "study.json", "--json", status=2)
    assert 'study.json:1: variables.load: unknown key "std"; did you mean "sd"?' in done.stderr
    assert (done.stdout, beam.calls()) == ("", [])


def test_a_missing_output_is_found_by_check_and_stops_a_run_at_once(shell, tmp_path):
    beam = Beam(tmp_path, failure="margins < 0")
    assert 'did you mean "margin"' in shell.run("check", beam.file, status=2).stderr
    result = shell.json("run", beam.file, status=3)
    assert (result["status"], result["evaluations"]["total"]) == ("failed", 1)


def test_check_shows_the_log_of_a_solver_that_crashes(shell, tmp_path):
    beam = Beam(tmp_path, "print('reading mesh'); os._exit(9)")
    assert "reading mesh" in shell.run("check", beam.file, status=1).stderr


def test_names_and_a_solvers_words_stay_text(shell, tmp_path):
    name = "[bold]a[/red] {x} \u202e"
    Beam(tmp_path, r"raise betaline.Incompatible('\x1b]0;title\x07')", name=name, max_evaluations=1)
    run = shell.run("run", "study.json", status=3)
    study = shell.json("list")[0]["id"]
    texts = [run.stderr, run.stdout, shell.run("list").stdout, shell.run("show", study).stdout]
    assert all("[bold]a[/red] {x}" in text for text in texts)
    texts += [shell.run("evaluations", study).stdout, shell.run("workers").stdout]
    assert all(line.isprintable() for text in texts for line in text.splitlines())


def test_looking_creates_no_data_folder(shell, tmp_path):
    assert shell.json("list") == []
    shell.run("show", "abcd", status=2)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("command", "variables", "status", "remedy"),
    [
        ("run absent.yaml", {}, 2, "absent.yaml: cannot be read"),
        ("run study.json --workers 0", {}, 2, "from 1"),
        ("run study.json --seed -1", {}, 2, "seed"),
        ("run study.json", {"BETALINE_LEASE_SECONDS": "nan"}, 2, "BETALINE_LEASE_SECONDS"),
        ("run study.json --data-dir study.json", {}, 1, "study.json"),
        ("list --data-dir new --out absent/a.csv", {}, 1, "error: absent/a.csv: No such file"),
        ("list --data-dir .", {}, 1, "not a database"),
        ("submit study.json", {}, 2, "BETALINE_URL is not set"),
        ("list", {"BETALINE_URL": "localhost"}, 2, "http://HOST"),
        ("list", {"BETALINE_URL": "http://{closed}", "BETALINE_TOKEN": "t"}, 1, "no answer"),
        ("db upgrade", {}, 2, "BETALINE_DATABASE_URL is not set"),
        ("db upgrade", {"BETALINE_DATABASE_URL": "secret"}, 2, "postgresql://"),
        ("db upgrade", {"BETALINE_DATABASE_URL": "postgres://u:secret@{closed}/d"}, 1, "refused"),
        (
            "serve",
            {"BETALINE_DATABASE_URL": "sqlite:///new", "BETALINE_BROKER_URL": "redis://{closed}"},
            1,
            "betaline db upgrade",
        ),
    ],
)
def test_a_mistake_gets_one_line_that_helps(shell, tmp_path, command, variables, status, remedy):
    Beam(tmp_path)
    (tmp_path / "betaline.db").write_text("some other file " * 100)
    closed = f"127.0.0.1:{free_port()}"
    variables = {name: value.format(closed=closed) for name, value in variables.items()}
    [line] = shell.run(*command.split(), status=status, **variables).stderr.splitlines()
    assert remedy in line
    assert "secret" not in line
