"""Imports written against the release that had no sub-packages still work."""

import pickle
import subprocess
import sys
from importlib import import_module

import pytest

import betaline
from betaline_schema.study.definition import Study

# As in that release: the names of `betaline.__all__`, the types that their fields and the methods
# of `Client` take or return, recursively, and their base classes. Never update it after a move.
RELEASED = {
    "betaline.client": "Client GivenStudy",
    "betaline.follow_ups": "update verify",
    "betaline.one_machine": "run",
    "betaline_schema.errors": "Place Problem StudyError",
    "betaline_schema.events": "Event EventKind Payload",
    "betaline_schema.expressions": "Comparison Condition Expression",
    "betaline_schema.fields": "Coordinates Counts Grid Lengths RandomField",
    "betaline_schema.fragility": "Fragility",
    "betaline_schema.methods": (
        "Aegpr AkMcs AkMcsd Auto Bayesian Form Importance Initial Method MonteCarlo PoolSize "
        "Subset TwoStage"
    ),
    "betaline_schema.models": "Model",
    "betaline_schema.models.base": "InnerPath ModelName Options Runnable Seconds",
    "betaline_schema.models.calculix": "CalculixModel Printed",
    "betaline_schema.models.command": "CommandModel",
    "betaline_schema.models.decks": "Column DeckModel Pattern Reading Readings Rule Take",
    "betaline_schema.models.foreign": "ForeignModel",
    "betaline_schema.models.formula": "FormulaModel",
    "betaline_schema.models.plaxis": "Codes Names PlaxisModel PlaxisResult",
    "betaline_schema.models.python": "PythonModel",
    "betaline_schema.models.sofistik": "SofistikModel",
    "betaline_schema.models.umbridge": "UmbridgeModel",
    "betaline_schema.observations": "Measurement Observation Seen",
    "betaline_schema.outcomes": "Fault Incompatible NonConverged Outcome",
    "betaline_schema.predictions": "Band Prediction",
    "betaline_schema.progress": (
        "Attempt AttemptState Evaluation EvaluationState HistoryEntry LoggedAttempt Worker "
        "WorkerState"
    ),
    "betaline_schema.protocol": "Name ServedModel Unreachable",
    "betaline_schema.record": "Inputs Record Value",
    "betaline_schema.refusals": (
        "Busy Conflict Forbidden Invalid NotFound Refused TooLarge Unauthorized"
    ),
    "betaline_schema.results": (
        "Agreement Counts DesignPoint Estimate Expansion FragilityPoint Interval Moments Origin "
        "Result Status Verification"
    ),
    "betaline_schema.run_tables": "GivenInputs GivenRuns",
    "betaline_schema.runs": "Run",
    "betaline_schema.study": "Budget Correlation Seed Study",
    "betaline_schema.study_block": (
        "Accuracy Block Formula Label Number Ratio Symbol Text Title Whole"
    ),
    "betaline_schema.variables": "Distribution Variable",
}


@pytest.mark.parametrize(("module", "names"), RELEASED.items(), ids=RELEASED)
def test_released_names_are_still_in_their_old_module(module, names):
    imported = import_module(module)
    assert [name for name in names.split() if not hasattr(imported, name)] == []


def test_an_old_path_gives_the_exported_object_and_not_a_copy():
    for module, names in RELEASED.items():
        for name in {*names.split()} & {"Event", "Evaluation", "Result", "Run", "Status", "run"}:
            assert getattr(import_module(module), name) is getattr(betaline, name)


@pytest.mark.parametrize(
    "statement",
    ["from betaline.one_machine import run", "from betaline_schema.results import Result"],
)
def test_an_old_path_works_as_the_first_import_of_a_program(statement):
    subprocess.run([sys.executable, "-c", statement], check=True)


def test_a_pickle_that_names_an_old_path_loads():
    assert pickle.loads(b"cbetaline_schema.results\nResult\n.") is betaline.Result
    assert pickle.loads(b"cbetaline_schema.study\nStudy\n.") is Study


def test_a_module_that_never_existed_is_still_not_found():
    with pytest.raises(ModuleNotFoundError):
        import_module("betaline_schema.resultz")
