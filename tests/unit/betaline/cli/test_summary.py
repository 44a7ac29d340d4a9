import pytest

from betaline.cli.summary import summary
from betaline_schema.api.results import Result

RESULT = {
    "id": "3f2a9c41d07e",
    "name": "wall",
    "status": "converged",
    "evaluations": {"total": 4, "ok": 4, "reused": 20},
    "running": 0,
    "max_evaluations": 500,
    "model": "wall",
    "fingerprint": "f",
    "created_at": "2024-05-01T00:00:00Z",
    "pf": 1e-4,
    "pf_interval": (9e-5, 1.1e-4),
    "beta": 3.719,
    "beta_interval": (3.695, 3.746),
}


def lines(**changes):
    text = summary(Result(**RESULT | changes), is_local=True)
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_summary_has_each_part_only_if_the_result_has_it():
    point = {key: RESULT[key] for key in ("pf", "pf_interval", "beta", "beta_interval")}
    full = lines(
        pf_prior=0.002,
        updated={"c": {"mean": 11.25, "sd": 1.5}, "cu": {"mean": [48, 52], "sd": [4, 5]}},
        fragility=[point | {"threshold": 0.12, "pf_imputed": None, "beta_imputed": None}],
        fields={"cu": {"terms": 12, "lost_variance": 0.034}},
        leave_one_out={"w": 0.021},
    )
    parts = {
        "pf_prior 0.00200 pf before the observations",
        "c mean 11.25 sd 1.5",
        "cu mean 48 to 52 sd 4 to 5",
        "0.12 1.00e-04 [9.00e-05, 1.10e-04] 3.719 [3.695, 3.746]",
        "cu 12 terms 3.4% of the variance lost",
        "w 2.1%",
    }
    assert parts <= {*full}
    assert lines()[0] == "wall (3f2a9c41): converged, 4 evaluations (4 ok) and 20 reused"
    assert len([line for line in lines() if line]) == 4


@pytest.mark.parametrize(
    ("points", "titles"),
    [
        ([(4.55, 1)], ["the most likely way to fail (beta 4.55)"]),
        (
            [(3, 0.7), (3.2, 0.3)],
            [
                "the most likely way to fail (beta 3.00, 70% of pf)",
                "another way to fail (beta 3.20, 30% of pf)",
            ],
        ),
        ([(-0.8, 1)], ["a way to stay safe, as the median fails (beta -0.80)"]),
    ],
)
def test_a_design_point_is_titled_by_what_it_means(points, titles):
    given = [
        {"values": {"c": 6}, "influence": {"c": 1}, "beta": beta, "share": share}
        for beta, share in points
    ]
    assert [line for line in lines(design_points=given) if "(beta" in line] == titles


@pytest.mark.parametrize(
    ("target", "changes", "verdict"),
    [
        (3.6, {}, "met"),
        (3.7, {}, "too close to call"),
        (3.8, {}, "not met"),
        (3.8, {"beta_interval": (None, 0.5)}, "not met"),
        (
            3.8,
            {"beta_interval": (7, None), "status": "budget_exhausted"},
            "undecided",
        ),
    ],
)
def test_the_whole_interval_is_held_against_the_target(target, changes, verdict):
    assert f"target_beta {target}: {verdict}." in "\n".join(lines(target_beta=target, **changes))
