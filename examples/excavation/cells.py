"""Which cells of a field each spring feels, as weights with a row per node and a column per cell.

x runs from the retained side to the trench, with the wall halfway, and z runs downwards.
"""

import numpy as np

SIZE, CELLS = (30.0, 15.0), (12, 12)
"""As `grid` in study.yaml."""

SHARES = (np.arange(40) + 0.5) / 40


def along_slip(z: np.ndarray, surface: float, reach: float) -> np.ndarray:
    """The mean over the line from each node up to the surface, which moves `reach` in x per m."""
    rise = np.maximum(z - surface, 0.01)[:, None] * SHARES
    return _mean_at(reach * rise, z[:, None] - rise)


def within_wedge(z: np.ndarray, surface: float, reach: float) -> np.ndarray:
    """The mean over the triangle between that line, the wall and the surface."""
    up, out = (grid.ravel() for grid in np.meshgrid(np.sqrt(SHARES), SHARES))
    rise = np.maximum(z - surface, 0.01)[:, None] * up
    return _mean_at(reach * rise * out, z[:, None] - rise)


def beside(z: np.ndarray, distance: float) -> np.ndarray:
    """The mean over a level line from each node. A node between two rows of cells feels both."""
    lines = [np.broadcast_arrays(distance * SHARES, z[:, None] + dz) for dz in (-0.01, 0.01)]
    return sum(_mean_at(*line) for line in lines) / 2


def _mean_at(from_wall: np.ndarray, z: np.ndarray) -> np.ndarray:
    column = np.clip((from_wall / SIZE[0] + 0.5) * CELLS[0], 0, CELLS[0] - 1).astype(int)
    row = np.clip(z / SIZE[1] * CELLS[1], 0, CELLS[1] - 1).astype(int)
    counts = [np.bincount(cell, minlength=np.prod(CELLS)) for cell in column * CELLS[1] + row]
    return np.array(counts) / z.shape[1]
