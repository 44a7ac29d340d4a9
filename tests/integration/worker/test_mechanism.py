"""Each type of model can name its governing mechanism, and a bad name costs no outputs."""

import math
import sys

import numpy as np
import pytest

from betaline.check import try_at_mean
from betaline.cli.formats.wording import check_lines
from betaline_schema.errors import StudyError
from betaline_worker.reports import with_outputs
from betaline_worker.spool import Spool
from tests.integration.worker.studies import ending

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="its solver is cat")

LOG = "FS = 1.5\nSurface: 2a shallow (trial)\nSurface: infinite slope (final)\n"
NOT_KEPT = "the mechanism's name was not kept: "


def python(folder, mechanism):
    source = f"def evaluate(inputs):\n    return {{'g': 1.5, 'mechanism': {mechanism}}}\n"
    folder.write("model.py", source)
    return {"type": "python", "function": "model.py:evaluate"}


def deck(folder, reading, log=LOG, name="mechanism"):
    folder.write("log.txt", log)
    outputs = {"g": "FS", name: reading | {"text": True}}
    return {"type": "command", "command": ["cat", "log.txt"], "outputs": outputs}


def replying(folder, reply):
    folder.write("reply.json", reply)
    return folder.run(folder.load(type="command", command=["cp", "reply.json", "outputs.json"]))


@pytest.mark.parametrize(
    ("given", "name", "numbers"),
    [("'Böschung  tief '", "Böschung tief", {}), ("None", None, {}), ("2", None, {"mechanism": 2})],
)
def test_a_python_model_names_its_mechanism(folder, given, name, numbers):
    report = folder.run(folder.load(**python(folder, given)))
    assert (report.outputs, report.mechanism, report.reason) == ({"g": 1.5} | numbers, name, "")


@pytest.mark.parametrize(
    ("given", "name", "why"),
    [
        ('"deep"', "deep", ""),
        ('"nan"', "nan", ""),
        ('" "', None, ""),
        (f'"{"x" * 80}"', "x" * 80, ""),
        (f'"{"x" * 81}"', None, "it has 81 characters; shorten it to 80"),
        (r'"a\u0000"', None, "cannot be printed"),
        (r'"a\ud800"', None, "cannot be printed"),
        ("[1, 2]", None, "neither a text nor one number"),
        ("true", None, "neither a text nor one number"),
    ],
)
def test_the_outputs_reach_the_spool_whatever_the_name(folder, tmp_path, given, name, why):
    spool = Spool(tmp_path / "spool")
    spool.put("a", replying(folder, f'{{"g": 1.5, "mechanism": {given}}}'))
    report = spool.reports()["a"]
    assert (ending(report), report.outputs, report.mechanism) == ("ok", {"g": 1.5}, name)
    assert why in report.reason
    assert report.reason.startswith(NOT_KEPT) == bool(why)


@pytest.mark.parametrize(
    ("reply", "ends"),
    [
        ('{"mechanism": "deep"}', "crash"),
        ('{"mechanism": null}', "non_converged"),
        ('{"g": null, "mechanism": "deep"}', "non_converged"),
        ('{"g": 1, "mechanism": NaN}', "non_converged"),
        ('{"g": 1, "surface": "deep"}', "crash"),
    ],
)
def test_a_name_does_not_stand_in_for_a_number(folder, reply, ends):
    report = replying(folder, reply)
    assert (ending(report), report.mechanism) == (ends, None)


def test_a_driver_of_ones_own_gives_the_name_among_its_outputs():
    assert with_outputs({"g": 1, "mechanism": np.str_("3")}).mechanism == "3"
    assert with_outputs({"g": 1, "mechanism": np.int64(3)}).outputs == {"g": 1, "mechanism": 3}
    assert with_outputs({"g": math.inf, "mechanism": "deep"}).mechanism is None
    assert with_outputs({"g": 1, "mechanism": np.ones(2)}).reason.startswith(NOT_KEPT)


@pytest.mark.parametrize(
    ("reading", "name", "why"),
    [
        ({"pattern": "Surface", "take": "last"}, "infinite slope (final)", ""),
        ({"pattern": r"(?i)surface: (\w+)", "take": "first"}, "2a", ""),
        ({"pattern": r"Surface: (.*) \(", "after": "trial"}, "infinite slope", ""),
        ({"pattern": "Surface"}, None, "several names that differ; add take"),
        ({"pattern": "Stage"}, None, 'the log has no match for "Stage"'),
        ({"pattern": "Surface", "file": "absent"}, None, "wrote no absent"),
    ],
)
def test_a_name_is_read_from_what_a_solver_prints(folder, reading, name, why):
    report = folder.run(folder.load(**deck(folder, reading)))
    assert (report.outputs, report.mechanism) == ({"g": 1.5}, name)
    assert why in report.reason


@pytest.mark.parametrize(("value", "name"), [('"deep"', "deep"), ("3", "3")])
def test_a_name_is_read_from_json(folder, value, name):
    log = f'FS = 1.5\n{{"stages": [{{"name": "first"}}, {{"name": {value}}}]}}'
    model = deck(folder, {"path": "stages[-1].name", "after": "FS"}, log)
    assert folder.run(folder.load(**model)).mechanism == name


@pytest.mark.parametrize(
    ("name", "reading", "message"),
    [
        ("surface", {"pattern": "Surface"}, 'only the output "mechanism" may be a text'),
        ("mechanism", {"column": 2}, "find a text by pattern or path"),
        ("mechanism", {"pattern": "Surface", "take": "min"}, "take first or last"),
    ],
)
def test_a_reading_of_text_that_cannot_work_is_refused(folder, name, reading, message):
    with pytest.raises(StudyError, match=message):
        folder.load(**deck(folder, reading, name=name))


def test_check_shows_the_name_or_warns_that_it_is_not_kept(folder):
    named = try_at_mean(folder.study(python(folder, "'deep'")))
    assert ["mechanism", "deep"] in [line.split() for line in check_lines(named)]
    unused, warning = try_at_mean(folder.study(python(folder, "object()"))).warnings
    assert "nothing uses x" in unused
    assert warning.startswith(NOT_KEPT + "it is neither a text nor one number")
