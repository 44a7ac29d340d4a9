"""The stability of a dry, homogeneous bank, by Chen's log-spiral mechanism through the toe.

The spiral r = r₀ exp((θ − θ₀) tan φ) enters the ground behind the crest at θ₀ and leaves it at the
toe at θ₁. Angles are measured downwards from the horizontal, and lengths are in units of r₀.
"""

import numpy as np

# One degree apart, which finds the critical height to about 0.1%.
ENTRY, EXIT = np.meshgrid(np.radians(np.arange(10, 75)), np.radians(np.arange(55.5, 140)))


def critical_height(slope: float, c: float, phi: float, gamma: float) -> float:
    """The least height at which the weight does as much work as the cohesion dissipates."""
    t = np.tan(np.radians(phi))
    radius = np.exp((EXIT - ENTRY) * t)
    x0, z0, x1, z1 = np.cos(ENTRY), np.sin(ENTRY), radius * np.cos(EXIT), radius * np.sin(EXIT)
    height = z1 - z0
    crest = x1 + height / np.tan(np.radians(slope))
    # First moments about the pole: the spiral's sector, less the two triangles above the ground.
    sector = (radius**2 * (3 * t * x1 + z1) - (3 * t * x0 + z0)) / (3 + 27 * t**2)
    over_top = z0 * (x0**2 - crest**2) / 6
    over_face = (crest * z1 - x1 * z0) * (crest + x1) / 6
    work = gamma * (sector - over_top - over_face)
    dissipation = c * (radius**2 - 1) / (2 * t)
    possible = (radius > 1) & (height > 0) & (crest < x0) & (work > 0)
    return float(np.min((height * dissipation)[possible] / work[possible], initial=np.inf))
