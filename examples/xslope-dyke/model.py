"""The factor of safety of a river dyke on soft clay, by xslope's finite elements.

This file describes the two stages and reads their results. The stresses, the equilibrium
iterations and the search for the factor of safety are all xslope's. Units are kN, m and degrees.
"""

import section

import betaline

try:
    from shapely import LineString, Polygon
    from xslope import fem
except ModuleNotFoundError as missing:
    raise ModuleNotFoundError(
        f"this example needs the finite-element program xslope ({missing}); "
        'install it with: pip install "xslope>=1.1.1,<2"'
    ) from None

MESH = section.mesh()
DAILY_RIVER = 1.0

BRACKET = {"F_min": 0.8, "F_max": 2.0, "tolerance": 0.01}
"""The bisection starts from these factors. xslope widens them if the answer lies outside."""

WIDEST_DOUBT = 0.05
"""A trial that still creeps at the iteration limit is undecided, and leaves only a lower bound.

That bound counts as the factor of safety if a trial at most this much higher collapses. Where the
bisection has made no such trial, one is added.
"""


def evaluate(inputs: dict[str, float]) -> dict[str, float]:
    """Return the factor of safety in a flood, if the dyke stands on an ordinary day."""
    stand(inputs)
    return {"fs": factor_of_safety(inputs)}


def stand(inputs: dict[str, float]) -> None:
    """Load the dyke with its own weight, at the daily river level and with full strength."""
    daily = fem.build_fem_data(slope_data(inputs, DAILY_RIVER, traffic=0.0), MESH)
    result = fem.solve_fem(daily, F=1.0, max_disp_factor=None, **iteration(inputs))
    ending = f"{result['exit_reason']} after {result['iterations']} iterations"
    if collapsed(result):
        raise betaline.Incompatible(f"the dyke collapses under its own weight ({ending})")
    if not result["stable"]:
        raise betaline.NonConverged(f"the dyke still creeps under its own weight ({ending})")


def factor_of_safety(inputs: dict[str, float], mesh: dict = MESH) -> float:
    """Return the factor by which c and tan φ can be divided, at high water and with traffic."""
    flood = fem.build_fem_data(slope_data(inputs, inputs["river"], inputs["traffic"]), mesh)
    result = fem.solve_ssrm(flood, capture_failure_state=False, **BRACKET, **iteration(inputs))
    if not result["converged"]:
        raise betaline.NonConverged(result["error"])
    beyond = result["final_interval"][0] + WIDEST_DOUBT
    if not any(collapsed(trial) and trial["F"] <= beyond for trial in result["trials"]):
        extra = fem.solve_fem(flood, F=beyond, max_disp_factor=None, **iteration(inputs))
        if not collapsed(extra):
            raise betaline.NonConverged(
                f"the dyke stands at a factor of {result['FS']:.3f}, "
                f"and has not collapsed at {beyond:.3f}"
            )
    return result["FS"]


def collapsed(trial: dict) -> bool:
    """Return whether xslope takes a trial as failed, and not as standing or as undecided."""
    return not trial["stable"] and trial["exit_reason"] not in fem.SSRM_UNDECIDED_EXITS


def iteration(inputs: dict[str, float]) -> dict:
    """Return the settings of the viscoplastic iteration, whose limit xslope may not extend."""
    limit = round(inputs["max_iterations"])
    return {
        "fem_solver": "viscoplastic",
        "force_tol": inputs["tolerance"],
        "max_iterations": limit,
        "max_iterations_ceiling": limit,
    }


def slope_data(inputs: dict[str, float], river: float, traffic: float) -> dict:
    """Return one stage as xslope's model: a drained dyke on undrained clay, both Mohr-Coulomb."""
    dyke = {"c": inputs["c_dyke"], "phi": inputs["phi_dyke"], "gamma": inputs["gamma_dyke"]}
    clay = {"c": inputs["su_clay"], "phi": 0.0, "gamma": 15.0}
    crest = (section.RIVER_EDGE, section.LAND_EDGE)
    return {
        "materials": [
            {"name": "dyke", "option": "mc", "E": 10_000.0, "nu": 0.3, "u": "piezo", **dyke},
            {"name": "clay", "option": "mc", "E": 5_000.0, "nu": 0.49, "u": "none", **clay},
        ],
        "ground_surface": LineString(section.GROUND),
        "domain_polygon": Polygon(section.GROUND + section.CLAY[2:]),
        "gamma_water": 9.81,
        "piezo_line": section.phreatic_line(river),
        "water_loads": "auto",  # the river presses on the ground that it covers
        "dloads": [[{"X": x, "Y": section.HEIGHT, "Normal": traffic} for x in crest]],
    }
