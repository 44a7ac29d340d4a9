"""A Python function gets the inputs in one dict or by name, and a mismatch is explained."""

import json
import textwrap
from threading import Event

import pytest

from betaline_schema.errors import StudyError
from betaline_schema.outcomes import Fault
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import Solver
from tests.integration.worker.bench import write_study

INPUTS = {"c": 10.0, "phi": 3.0}

PRELUDE = """
import functools, math

def logged(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        print(args, kwargs)
        return function(*args, **kwargs)
    return wrapper

def unpacked(function):
    @functools.wraps(function)
    def wrapper(inputs):
        return function(**inputs)
    return wrapper

def picked(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        return function(*args[0].values(), **kwargs)
    return wrapper

def with_phi(function):
    @functools.wraps(function)
    def wrapper(*args, **kwargs):
        return function(*args, phi=3, **kwargs)
    return wrapper

def difference(inputs):
    return {"g": inputs["c"] - inputs["phi"]}
"""


def load(folder, source, variables=INPUTS, failure="g < 0"):
    path = write_study(folder, PRELUDE + textwrap.dedent(source))
    normal = {"distribution": "normal", "mean": 0, "sd": 1}
    given = {name: each if isinstance(each, str) else normal for name, each in variables.items()}
    study = json.loads(path.read_text()) | {"variables": given, "failure": failure}
    path.write_text(json.dumps(study, indent=1))
    return Solver.load(read_study(path))


def run(folder, source, inputs=INPUTS, **study):
    return load(folder, source, inputs, **study).run(inputs, folder / "attempt", Event())


@pytest.mark.parametrize(
    "source",
    [
        "def evaluate(phi, c): return {'g': c - phi}",
        "def evaluate(phi, /, *, c, factor=2): return {'g': (c - phi) * factor / 2}",
        "def evaluate(c, phi=99): return {'g': c - phi}",
        "def evaluate(c=99, phi=99): return difference(locals())",
        "def evaluate(c: float, **rest): return difference({'c': c, **rest})",
        "def evaluate(c, **rest): return {'g': math.fabs(c) - sum(rest.values())}",
        "def evaluate(**inputs): return difference(inputs)",
        "evaluate = lambda c, phi=99: {'g': c - phi}",
        "@logged\n@functools.lru_cache\ndef evaluate(phi, c): return {'g': c - phi}",
        "evaluate = functools.partial(logged(lambda k, c, phi: {'g': c - k * phi}), 1)",
        """
        class Wall:
            @logged
            def __call__(self, c, phi=99): return {'g': c - phi}
        evaluate = Wall()
        """,
    ],
)
def test_inputs_are_passed_by_name(tmp_path, source):
    assert run(tmp_path, source).outputs == {"g": 7}


@pytest.mark.parametrize(
    "source",
    [
        "def evaluate(c): return {'g': c['c'] - c['phi']}",
        "def evaluate(c): return difference(c)",
        "def evaluate(c: float): return {'g': c.get('c') - 3}",
        "def evaluate(c, phi=1): return {'g': difference(c)['g'] * phi}",
        "def evaluate(c, **options): return difference(c | options)",
        "def evaluate(c):\n c = difference(c)['g']\n return {'g': c * 1}",
        "def evaluate(inputs=None, phi=1): return {'g': difference(inputs)['g'] * phi}",
        "def evaluate(*args, **kwargs): return difference(*args)",
        "@logged\n@unpacked\ndef evaluate(c, phi): return {'g': c - phi}",
        "@picked\ndef evaluate(c, phi): return {'g': c - phi}",
        "@with_phi\ndef evaluate(inputs, phi): return {'g': difference(inputs)['g'] * phi / 3}",
        "@with_phi\ndef evaluate(c, phi): return {'g': c['c'] - phi}",
        "def evaluate(c, phi): return {'g': c - phi}\nevaluate = unpacked(evaluate)",
        "evaluate = functools.partial(lambda c, phi: {'g': c['c'] - phi}, phi=3)",
        "class Wall:\n def __call__(self, c): return difference(c)\nevaluate = Wall()",
    ],
)
def test_a_function_of_one_dict_gets_it_whatever_its_argument_is_called(tmp_path, source):
    assert run(tmp_path, source).outputs == {"g": 7}


def test_the_only_argument_is_a_number_if_the_function_computes_with_it(tmp_path):
    assert run(tmp_path, "def evaluate(c): return {'g': c - 3}", {"c": 10}).outputs == {"g": 7}


def test_an_only_argument_that_may_be_either_gets_the_dict_and_a_crash_says_so(tmp_path):
    report = run(tmp_path, "def evaluate(c): return {'g': abs(c)}", {"c": -7})
    assert report.fault is Fault.CRASH
    assert "was given a dict of all inputs" in report.reason
    assert "def evaluate(*, c" in report.reason
    assert run(tmp_path, "def evaluate(*, c): return {'g': abs(c)}", {"c": -7}).outputs == {"g": 7}


def test_names_that_python_respells_or_reserves_reach_the_function(tmp_path):
    source = "def evaluate(\u00b5, cu, **rest): return {'g': \u00b5 * sum(cu) + rest['lambda']}"
    assert run(tmp_path, source, {"\u00b5": 2, "cu": [1, 2], "lambda": 1}).outputs == {"g": 7}


def test_inputs_that_only_the_study_uses_need_no_argument(tmp_path):
    variables = {"degrees_": 0, "c": 0, "load": 0, "phi": "radians(degrees_)"}
    solver = load(tmp_path, "def evaluate(c, phi): return {'g': c - phi}", variables, "g < load")
    inputs = INPUTS | {"degrees_": 1, "load": 2}
    assert solver.run(inputs, tmp_path / "attempt", Event()).outputs == {"g": 7}


MISMATCHES = [
    ("c, phii", 'takes "phii", which the study lacks; did you mean "phi"'),
    ("c, phi, *, weight", 'takes "weight", which the study lacks; its inputs are c, phi'),
    ("*, c, Phi=30", 'would keep the default of "Phi", which the study lacks; did you mean "phi"'),
    ("*, c", 'has no argument "phi", so that input would have no effect'),
    ("cc: float", 'takes "cc", which the study lacks; did you mean "c"'),
]


@pytest.mark.parametrize(("arguments", "message"), MISMATCHES)
def test_a_mismatch_is_refused_before_any_run(tmp_path, arguments, message):
    with pytest.raises(StudyError, match=rf"study.json:\d+: model.function: evaluate.. {message}"):
        load(tmp_path, f"def evaluate({arguments}): ...")


@pytest.mark.parametrize(("arguments", "message"), MISMATCHES[:4])
def test_a_mismatch_behind_a_decorator_ends_the_run_with_that_message(tmp_path, arguments, message):
    report = run(tmp_path, f"@logged\ndef evaluate({arguments}): return {{'g': 1}}")
    assert report.fault is Fault.CRASH
    assert message in report.reason


def test_a_misspelt_default_is_refused_even_if_the_study_uses_the_input_too(tmp_path):
    with pytest.raises(StudyError, match='did you mean "phi"'):
        load(tmp_path, "def evaluate(c, phii=30): return {'g': c - phii}", failure="g < phi")


def test_a_submitted_study_that_lacks_an_argument_is_told_which(tmp_path):
    solver = load(tmp_path, "def evaluate(c, phi): return {'g': c - phi}")
    report = solver.run({"c": 1, "phi_": 2}, tmp_path / "attempt", Event())
    assert report.fault is Fault.CRASH
    assert 'did you mean "phi_"' in report.reason
