"""`betaline.run` takes a dict and a function, and never serves the runs of another function."""

import io
import os
import signal
import subprocess
import sys
import threading
import traceback
from pathlib import Path

import numpy as np
import pandas as pd
import psutil
import pytest
from scipy import stats

import betaline
from betaline.data_folder import DataFolder
from tests.support.beam import PF
from tests.support.waiting import eventually

STUDY = {
    "variables": {"strength": stats.norm(10, 1.5), "load": stats.norm(5, 1)},
    "failure": "margin < 0",
}
RESERVE = 0.0


def margin(strength, load):
    return {"margin": strength - load + RESERVE}


def exact(reserve):
    return stats.norm.cdf(-(5 + reserve) / np.sqrt(3.25))


@pytest.mark.parametrize(("name", "workers"), [(None, 1), ("beam", 1), (None, 2)])
def test_changing_a_global_changes_the_answer(name, workers, monkeypatch):
    for reserve in (0.0, 1.0):
        monkeypatch.setitem(globals(), "RESERVE", reserve)
        result = betaline.run(STUDY, model=margin, name=name, workers=workers)
        assert result.pf == pytest.approx(exact(reserve), rel=0.05)
        assert (result.status, result.evaluations.reused) == ("converged", 0)


def test_a_module_that_the_function_imports_itself_is_followed(tmp_path, monkeypatch, caplog):
    def importing(strength, load):
        from own_package import settings

        return strength - load + settings.RESERVE

    (tmp_path / "own_package").mkdir()
    (tmp_path / "own_package" / "__init__.py").touch()
    (tmp_path / "own_package" / "settings.py").write_text("RESERVE = 0")
    monkeypatch.syspath_prepend(tmp_path)
    first = betaline.run(STUDY, model=importing, name="beam")
    sys.modules["own_package.settings"].RESERVE = 1
    result = betaline.run(STUDY, model=importing, name="beam", workers=2)
    assert result.pf == pytest.approx(exact(1), rel=0.05)
    assert f"betaline export {first.id[:8]}" in caplog.text


def test_runs_are_reused_only_under_a_name(caplog):
    calls = []

    def counted(inputs):
        calls.append(inputs)
        return inputs["strength"] - inputs["load"] + float(Path("reserve").read_text())

    for reserve in (0, 1):
        Path("reserve").write_text(str(reserve))
        assert betaline.run(STUDY, model=counted).pf == pytest.approx(exact(reserve), rel=0.05)
    first = betaline.run(STUDY, model=counted, name="beam")
    calls.clear()
    assert betaline.run(STUDY, model=counted, name="beam") == first
    assert calls == []
    assert "add fresh=True: a file, a package" in caplog.text
    edited = betaline.run(STUDY | {"failure": "margin < 1"}, model=counted, name="beam")
    assert edited.evaluations.reused == first.evaluations.total
    assert edited.pf == pytest.approx(PF, rel=0.05)


def test_an_interrupt_keeps_every_run_and_says_how_to_go_on():
    calls = []

    def interrupted(strength, load):
        calls.append((strength, load))
        if len(calls) == 5:
            raise KeyboardInterrupt
        return strength - load

    with pytest.raises(KeyboardInterrupt) as stop:
        betaline.run(STUDY, model=interrupted)
    name = stop.value.__notes__[-1].split("'")[1]
    result = betaline.run(STUDY, model=interrupted, name=name)
    assert result.pf == pytest.approx(PF, rel=0.05)
    assert len(set(calls)) == len(calls) - 1 == result.evaluations.total


@pytest.mark.parametrize("workers", [1, 2])
def test_the_users_exception_comes_back_with_its_traceback(workers):
    def faulty(strength, load):
        return {"margin": (strength - load) / (0 if strength > 11 else 1)}

    with pytest.raises(ZeroDivisionError) as raised:
        betaline.run(STUDY, model=faulty, workers=workers)
    printed = "".join(traceback.format_exception(raised.value))
    assert "in faulty" in printed
    assert "(0 if strength > 11 else 1)" in printed
    assert "raised by faulty() at strength=1" in printed
    with DataFolder(Path(".betaline")) as folder:
        counts = folder.studies()[0].evaluations
    assert counts.total == counts.ok > 0


def test_a_function_says_where_no_result_exists():
    def difficult(strength, load):
        if strength > 13:
            raise betaline.Incompatible("too strong")
        return float("nan") if load < 2.5 else np.float32(strength - load)

    result = betaline.run(STUDY | {"max_evaluations": 8}, model=difficult)
    for row in result.table():
        expected = "non_converged" if row["load"] < 2.5 else "ok"
        assert row["outcome"] == ("incompatible" if row["strength"] > 13 else expected)
    assert result.evaluations.incompatible
    assert result.evaluations.non_converged


@pytest.mark.parametrize(
    ("model", "error", "words"),
    [
        (lambda strenght, load: 1, betaline.StudyError, 'did you mean "strength"'),
        (lambda strength, load: None, betaline.Refused, "give a dict with margin"),
        (lambda strength, load: {"margni": 1}, betaline.Refused, "does not give"),
        (lambda strength, load: {"margin": [1, 2]}, betaline.Refused, "must be one number"),
        (lambda strength, load: strength < load, betaline.Refused, "gave False"),
        (lambda strength, load: "diverged", betaline.Refused, "betaline.NonConverged"),
        (None, betaline.StudyError, "give model=function"),
        ("model.py", betaline.Refused, "must be a function"),
    ],
)
def test_a_model_that_does_not_fit_is_refused(model, error, words):
    with pytest.raises(error, match=words):
        betaline.run(STUDY, model=model)


def test_what_cannot_go_to_another_process_or_dies_there_gets_a_remedy():
    lock = threading.Lock()
    with pytest.raises(betaline.Refused, match="workers=1"):
        betaline.run(STUDY, model=lambda strength, load: lock.locked(), workers=2)
    with pytest.raises(RuntimeError, match="process died"):
        betaline.run(STUDY, model=lambda strength, load: os._exit(1), workers=2)


SCRIPT = """
import subprocess, betaline
def slow(strength, load):
    solver = subprocess.Popen(["sleep", "0" if strength == 10 else "600"])
    with open("pids", "a") as pids:
        print(solver.pid, file=pids)
    if solver.wait():
        raise betaline.NonConverged
    return strength - load
normal = lambda mean, sd: {"distribution": "normal", "mean": mean, "sd": sd}
study = {"variables": {"strength": normal(10, 1.5), "load": normal(5, 1)}, "failure": "g < 0"}
betaline.run(study, model=slow, workers=2)
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_script_without_a_main_guard_leaves_no_process_and_loses_no_run(number):
    Path("script.py").write_text(SCRIPT)
    (pids := Path("pids")).touch()
    command = [sys.executable, "script.py"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, process_group=0) as script:
        eventually(lambda: len(pids.read_text().split()) == 3 or script.poll())
        children = psutil.Process(script.pid).children(recursive=True)
        os.killpg(script.pid, number)
    eventually(lambda: all(not x.is_running() or x.status() == "zombie" for x in children))
    with DataFolder(Path(".betaline")) as folder:
        counts = folder.studies()[0].evaluations
    assert counts.total == counts.ok == 1


def test_a_result_gives_its_runs_its_plots_and_its_follow_ups():
    seen = []
    name = "<script>alert(1)</script> $x$"
    study = STUDY | {"name": name, "outputs": {"margin": {"unit": "<b>kN"}}, "target_beta": 2}
    result = betaline.run(study, model=margin, progress=seen.append)
    assert isinstance(result, betaline.Result)
    assert betaline.Result.model_validate_json(result.model_dump_json()) == result == seen[-1]
    assert [x.evaluations.total for x in seen] == list(range(result.evaluations.total + 1))

    frame = pd.DataFrame(result.table())
    assert len(frame) == result.evaluations.total
    np.testing.assert_allclose(frame.margin, frame.strength - frame.load)

    shown = result._repr_html_()
    assert "&lt;script&gt;alert(1)" in shown
    assert "<script" not in shown
    assert "<b>" not in shown
    assert "Target β = 2: met" in shown
    assert "<code>margin &lt; 0</code>" in shown
    assert "`" not in shown

    figure = result.plot(x="load", y="strength")
    assert figure.axes[0].get_xlabel() == "load"
    figure.savefig(io.BytesIO(), format="png")
    assert {"progress", "slice", "influence"} <= result.plots().keys()
    with pytest.raises(betaline.NotFound, match="unknown plot"):
        result.plot("fragility")
    assert "function" in result.report("note.html").read_text()

    moved = betaline.update(result.id, model=margin, threshold=1)
    assert moved.pf == pytest.approx(exact(-1), rel=0.05)
    check = betaline.verify(result.id, 40, model=margin)
    assert check.verification.agreement != "disagree"
    assert f"({check.id[:8]}): ended" in check._repr_html_()
    with pytest.raises(betaline.Refused, match="not that which the study ran"):
        betaline.verify(result.id, 40, model=lambda strength, load: 1)


def test_a_lognormal_with_its_mean_in_place_of_its_shape_gets_a_warning(caplog):
    variables = {"strength": stats.lognorm(10, 2), "load": stats.norm(6, 1)}
    result = betaline.run(STUDY | {"variables": variables, "max_evaluations": 1}, model=margin)
    assert "first argument of SciPy's lognorm" in caplog.text
    assert result.evaluations.ok
