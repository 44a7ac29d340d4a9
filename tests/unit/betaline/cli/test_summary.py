import pytest

from betaline.cli.formats.summary import summary
from betaline_schema.api.results import Result
from tests.support.several_modes import ESTIMATE, MODES, NAMES, REMARK, STATEMENT, mode, with_modes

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


def test_scenarios_are_listed_with_their_pf_and_share():
    blocked = {"values": {"drain": 1, "soil": 2}, "probability": 0.05, "pf": 0.002, "share": 1}
    safe = {"values": {"drain": 0, "soil": 2}, "probability": 0.095, "pf": None, "share": 0}
    shown = lines(scenarios=[blocked, *[safe] * 10])
    assert "drain = 1, soil = 2 0.0500 0.00200 100%" in shown
    assert shown.count("drain = 0, soil = 2 0.0950 no failure found 0%") == 7
    assert "and 3 more; see --json" in shown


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


def test_each_mode_is_shown_once_with_its_design_point():
    shown = lines(**ESTIMATE)
    assert [line for line in shown if "% of pf" in line] == [
        'failure mode 1 "shallow": 70% of pf, governed 31 evaluations, beta 3.20',
        'failure mode 2 "<b>deep</b> $\\x$ \x1b[2J": 30% of pf, governed 17 evaluations, beta 3.50',
        "failure mode 3: 0.4% of pf, governed 4 evaluations, beta 4.50",
        'failure mode 4 "toe": 0% of pf, governed 1 evaluation, no design point',
    ]
    assert shown.count("sand 7.44 influence +0.80") == 1


def test_a_single_mode_is_shown_as_its_design_point():
    alone = with_modes(MODES[0])
    assert lines(**alone) == lines(design_points=alone["design_points"])


def test_modes_beyond_the_fourth_get_one_line_each():
    shown = lines(**with_modes(*[mode(0.2, 5, beta=3, sand=1)] * 5))
    assert shown.count("sand 7 influence +1.00") == 4
    assert any(line.startswith("failure mode 5: 20% of pf") for line in shown)


def test_unimportant_variables_are_counted_and_left_out_unless_they_drive_a_mode():
    shown = lines(**ESTIMATE)
    assert not any("idle" in line for line in shown)
    assert "seam 5.5 influence +1.00" in shown
    assert "left out: 56 variables that hardly affect pf; see --json" in shown
    few = "\n".join(lines(**ESTIMATE | {"unimportant": NAMES[-1:]}))
    assert "1 variable that hardly affects pf, and all but the 10 most influential" in few


def test_strays_and_the_search_are_shown_near_pf_and_a_remark_is_no_warning():
    shown = [line for line in lines(**ESTIMATE) if line]
    assert shown[3:5] == ["pf_with_strays 0.0123 pf if the stray results were right", STATEMENT]
    assert {"evaluation 7 fs = 0.412", "unnumbered fs = 7.5", REMARK} <= {*shown}


def test_more_tests_are_listed_with_what_they_would_give():
    more = [{"variable": "su", "tests": 10, "pf": 2e-5, "beta": 4.107}]
    assert "su 10 tests pf 2.00e-05 beta 4.107" in lines(more_tests=more)
