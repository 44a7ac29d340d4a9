"""A made-up estimate with several failure modes, two stray results and 60 variables."""

import json

from sqlalchemy import update

import betaline
from betaline.data_folder import DataFolder
from betaline_schema.api.results import Estimate
from betaline_services.store.tables import EstimateRow

MECHANISM = "<b>deep</b> $\\x$\n\x1b[2J"
STATEMENT = "The runs rule out 98% of the unseen ways to fail that were tried, but not all."
REMARK = "The output fs is rounded to 0.001."
IDLE = [f"idle{k}" for k in range(56)]
NAMES = ["sand", "clay", "load", "seam", *IDLE]


def mode(share, evaluations, mechanism=None, beta=None, **factors):
    influence = dict.fromkeys(NAMES, 0.0) | factors
    values = {name: 10 - (beta or 0) * factor for name, factor in influence.items()}
    point = beta and {"values": values, "influence": influence, "beta": beta, "share": share}
    return {
        "share": share,
        "evaluations": evaluations,
        "mechanism": mechanism,
        "design_point": point,
    }


def with_modes(*modes):
    points = [each["design_point"] for each in modes if each["design_point"]]
    return {"modes": modes, "design_points": points}


MODES = [
    mode(0.7, 31, "shallow", 3.2, sand=0.8, load=-0.6),
    mode(0.296, 17, MECHANISM, 3.5, clay=0.96, load=-0.28),
    mode(0.004, 4, None, 4.5, seam=1.0),  # `seam` is unimportant to pf, but not to this mode
    mode(0, 1, "toe"),
]

ESTIMATE = with_modes(*MODES) | {
    "pf": 1e-3,
    "pf_interval": (9.6e-4, 1.04e-3),
    "beta": 3.09,
    "beta_interval": (3.079, 3.102),
    "search": {"remaining": 0.02, "probes": 12, "statement": STATEMENT},
    "strays": [
        {"number": 7, "inputs": dict.fromkeys(NAMES, 10), "outputs": {"fs": 0.412}},
        {"number": None, "inputs": dict.fromkeys(NAMES, 9), "outputs": {"fs": 7.5}},
    ],
    "pf_with_strays": 0.0123,
    "unimportant": ["seam", *IDLE],
    "remarks": [REMARK],
    "warnings": ["Two stray results were set aside."],
}


def stored(data_dir, **changes):
    """Store a short study whose estimates are replaced by the made-up one, and return its id."""
    normal = {"distribution": "normal", "mean": 10, "sd": 1}
    roles = {"sand": normal | {"role": "resistance"}, "load": normal | {"role": "load"}}
    study = {
        "name": "embankment",
        "variables": dict.fromkeys(NAMES, normal) | roles | {"height": 6},
        "model": {"name": "embankment", "type": "formula", "outputs": {"fs": "sand / load"}},
        "failure": "fs < 1",
        "method": "monte-carlo",
        "max_evaluations": 8,
    }
    (file := data_dir / "study.json").write_text(json.dumps(study))
    result = betaline.run(file, data_dir=data_dir)
    estimate = Estimate(**ESTIMATE | changes).model_dump(mode="json")
    with DataFolder(data_dir) as folder, folder.database.writing() as tx:
        tx.execute(update(EstimateRow).values(estimate=estimate))
    return result.id
