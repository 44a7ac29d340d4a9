"""The sample models and studies from which `facts.py` takes hashes and stored keys.

Their facts are released, so a sample is never edited. Add another under a new name instead.
"""

from betaline_schema.outcomes import Outcome

FILES = {
    "model.py": "import soil\n\ndef evaluate(inputs):\n    return {'fs': soil.fs(inputs)}\n",
    "soil.py": "def fs(inputs):\r\n    return inputs['c'] / 5\r\n",
    "wall.inp": "COHESION {{ c }}\n",
    "wall.p2dx": "a project\n",
    "wall.p2dxdat": "its data\n",
    "mesh.txt": "1 2 3\n",
}

MODELS = {
    "python": {"type": "python", "function": "model.py:evaluate", "files": ["*.txt"], "seats": 2},
    "formula": {"type": "formula", "outputs": {"moment": "q * 6^2 / 8", "g": "c - moment"}},
    "command": {
        "type": "command",
        "command": ["solver", "wall.inp", "mesh.txt"],
        "templates": ["wall.inp"],
        "timeout": 600,
        "exit_codes": [0, 3],
        "outputs": {"fs": {"pattern": "Factor of safety", "take": "max"}},
    },
    "calculix": {
        "type": "calculix",
        "deck": "wall.inp",
        "incompatible_steps": [1],
        "outputs": {"w": {"result": "displacements", "set": "END", "column": "vz", "take": "max"}},
    },
    "plaxis": {
        "type": "plaxis",
        "project": "wall.p2dx",
        "attach": [10000],
        "materials": {"Clay": {"phi": "degrees(phi)", "cRef": "c"}},
        "incompatible_phases": ["Initial phase"],
        "outputs": {"moment": {"phase": "Load", "result": "Plate.M2D", "take": "abs_max"}},
    },
    "sofistik": {
        "type": "sofistik",
        "deck": "wall.inp",
        "outputs": {"ux": {"file": "wall.lst", "pattern": "UX ="}},
    },
    "manual": {"type": "manual"},
    "umbridge": {
        "type": "umbridge",
        "url": "http://127.0.0.1:4242",
        "model": "forward",
        "inputs": ["c", "radians(phi)"],
        "outputs": ["fs"],
        "config": {"level": 2},
    },
}

NORMAL = {"distribution": "normal", "mean": 0, "sd": 1}
PLAIN = {
    "name": "wall",
    "variables": {"x": NORMAL, "y": NORMAL},
    "model": {"name": "wall", "fingerprint": "f1"},
    "failure": "g < 0",
}

STUDIES = {
    "plain": PLAIN,
    "published": PLAIN | {"method": {"name": "ak-mcs", "initial": 12, "population": 10_000}},
    "full": PLAIN
    | {
        "variables": {
            "c": {"distribution": "lognormal", "mean": 9.8, "cov": "30%", "unit": "kPa"},
            "phi": {"distribution": "normal", "mean": 30, "sd": 2, "lower": 20},
            "q": {"distribution": "triangular", "lower": 0, "mode": 1, "upper": 5},
            "gamma": 17.64,
            "tan_phi": "tan(radians(phi))",
        },
        "fields": {
            "cu": {
                "distribution": "lognormal",
                "mean": 50,
                "cov": 0.1,
                "kernel": "exponential",
                "lengths": [2],
                "grid": {"size": [18], "cells": [6]},
            }
        },
        "correlations": [["c", "phi", -0.3]],
        "failure": "moment > 270",
        "observations": [{"output": "early", "value": 4, "sd": 0.5}, {"holds": "early < 9"}],
        "fragility": {"output": "moment", "lower": 200, "upper": 340, "count": 5},
        "target_beta": 3.8,
        "method": {"name": "auto", "extra_probes": 5},
        "accuracy": 0.1,
        "max_evaluations": 80,
        "seed": 7,
        "on_incompatible": "fail",
        "on_non_converged": "fail",
    },
}


def _plane(inputs):
    return Outcome.OK, {"g": 2.2 - 0.6 * inputs["x"] - 0.8 * inputs["y"]}


def _no_solution(inputs):
    return Outcome.INCOMPATIBLE, {}


def _short(method: str, budget: int, failure: str | None = "g < 0", **options) -> dict:
    return PLAIN | {
        "method": {"name": method} | options,
        "max_evaluations": budget,
        "failure": failure,
    }


SHORT_STUDIES = {
    "auto": (_short("auto", 12), _plane),
    "a response surface": (_short("auto", 12, failure=None), _plane),
    **{
        name: (_short(name, 12, population=1000, initial=10), _plane)
        for name in ("ak-mcs", "ak-mcsd", "two-stage", "aegpr")
    },
    "bayesian": (_short("bayesian", 8, population=1000, initial=8, chains=2, draws=10), _plane),
    "subset": (_short("subset", 400, samples=50), _plane),
    "monte-carlo": (_short("monte-carlo", 50), _plane),
    "monte-carlo when nothing solves": (_short("monte-carlo", 200), _no_solution),
    "importance": (_short("importance", 50), _plane),
    "form": (_short("form", 50), _plane),
}
"""Each is a study and its model, with just enough budget for the method to store all its keys."""

KEYED_BY_DATA = {"asked", "below", "hypotheses", "imputed", "sent", "shown"}
"""The keys inside these mappings of a state depend on the points, so they are recorded as `*`."""
