"""The cross-section of the dyke and its mesh, in the form that xslope takes.

The river is on the left. The origin is the toe on that side, and lengths are in m.
"""

import numpy as np

HEIGHT, BASE = 5.0, -4.0
RIVER_EDGE, LAND_EDGE = 15.0, 19.0  # of the crest
TOE = 29.0  # on the land side
LEFT, RIGHT = -6.0, 40.0

DYKE = [(0.0, 0.0), (RIVER_EDGE, HEIGHT), (LAND_EDGE, HEIGHT), (TOE, 0.0)]
GROUND = [(LEFT, 0.0), *DYKE, (RIGHT, 0.0)]
CLAY = [(LEFT, 0.0), (RIGHT, 0.0), (RIGHT, BASE), (LEFT, BASE)]

# Mesh lines, closest on the land side and on the firm base, where the slip surfaces run.
UNDER_DYKE = (0.0, 5.0, 9.5, 13.0, 16.0, 19.0, 22.0, 24.5, 27.0, TOE)
COLUMNS = (LEFT, *UNDER_DYKE, 31.5, 34.5, RIGHT)
CLAY_LEVELS = (BASE, -3.75, -2.8, -1.4, 0.0)
DYKE_LEVELS = (0.0, 0.7, 2.0, 3.5, HEIGHT)

QUAD8 = ((0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1))
"""These are an element's nodes in its 3 × 3 points: the corners anticlockwise, then the sides."""


def phreatic_line(river: float) -> list[tuple[float, float]]:
    """Return the water's level: that of the river, then a straight line to the land-side toe."""
    return [(LEFT, river), (RIVER_EDGE * river / HEIGHT, river), (TOE, 0.0), (RIGHT, 0.0)]


def mesh(divisions: int = 1) -> dict[str, np.ndarray]:
    """Return 88 eight-node quadrilaterals, each split into `divisions` × `divisions`.

    Material 1 is the dyke and material 2 the clay. xslope's own mesher would need Gmsh.
    """

    def points(lines: tuple[float, ...]) -> np.ndarray:
        steps = np.linspace(0, len(lines) - 1, 2 * divisions * (len(lines) - 1) + 1)
        return np.interp(steps, range(len(lines)), lines)

    x, y = np.meshgrid(points(UNDER_DYKE), points(DYKE_LEVELS), indexing="ij")
    on_crest = np.interp(x, (0, TOE), (RIVER_EDGE, LAND_EDGE))
    dyke = np.dstack([x + (on_crest - x) * y / HEIGHT, y])
    clay = np.dstack(np.meshgrid(points(COLUMNS), points(CLAY_LEVELS), indexing="ij"))

    corners, materials = [], []
    for material, grid in enumerate((dyke, clay), start=1):
        for i, j in np.ndindex(grid.shape[0] // 2, grid.shape[1] // 2):
            corners += [grid[2 * i + a, 2 * j + b] for a, b in QUAD8]
            materials.append(material)
    nodes, numbers = np.unique(np.round(corners, 6), axis=0, return_inverse=True)
    return {
        "nodes": nodes,
        "elements": np.pad(numbers.reshape(-1, 8), ((0, 0), (0, 1))),  # rows have room for 9 nodes
        "element_types": np.full(len(materials), 8),
        "element_materials": np.array(materials),
    }
