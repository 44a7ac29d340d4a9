"""A random field: one distribution at many points, correlated by their distance."""

import math
from itertools import product
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from betaline_schema.block import Block, Number, Whole, one_or_more
from betaline_schema.errors import StudyError
from betaline_schema.study.variables import Variable

MAX_POINTS = 2_000
"""Of all fields together: their correlation matrix is decomposed, at a cost of its size cubed."""

_PER_AXIS = BeforeValidator(one_or_more), Field(min_length=1, max_length=3)

Coordinates = Annotated[list[Number], *_PER_AXIS]
Lengths = Annotated[list[Annotated[Number, Field(gt=0)]], *_PER_AXIS]
Counts = Annotated[list[Annotated[Whole, Field(ge=1, le=MAX_POINTS)]], *_PER_AXIS]


class Grid(Block):
    """Equal cells, from the origin."""

    size: Lengths
    cells: Counts


class RandomField(Variable):
    kernel: Literal["exponential", "squared_exponential"]
    """Of the physical values: exp(−Σ t/l) or exp(−Σ (t/l)²), with t the distance along an axis."""
    lengths: Lengths
    """l, for each axis."""
    grid: Grid | None = None
    points: Annotated[list[Coordinates], Field(min_length=1, max_length=MAX_POINTS)] | None = None
    terms: Annotated[Whole, Field(ge=1)] | None = None
    """Keep only this many terms of its Karhunen–Loève expansion."""
    nodes: Counts | None = None
    """Expand it on this many nodes along each axis, and estimate the points from those (EOLE)."""

    @property
    def count(self) -> int:
        return math.prod(self.grid.cells) if self.grid else len(self.points or ())

    @property
    def positions(self) -> list[list[float]]:
        """Its points, or the cells' midpoints with the last axis fastest."""
        if self.grid is None:
            return self.points or []
        axes = (
            [(cell + 0.5) * size / cells for cell in range(cells)]
            for size, cells in zip(self.grid.size, self.grid.cells, strict=True)
        )
        return [list(position) for position in product(*axes)]

    def is_like(self, other: "RandomField") -> bool:
        keys = ("kernel", "lengths", "grid", "points", "nodes")
        return all(getattr(self, key) == getattr(other, key) for key in keys)

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if (self.grid is None) == (self.points is None):
            raise ValueError("give either grid, as in {size: [18], cells: [36]}, or points")
        sized: dict[tuple[str | int, ...], int] = {
            ("points", index): len(point) for index, point in enumerate(self.points or ())
        }
        if self.grid:
            sized = {("grid", "size"): len(self.grid.size), ("grid", "cells"): len(self.grid.cells)}
        if self.nodes:
            sized["nodes",] = len(self.nodes)
        for place, axes in sized.items():
            if axes != len(self.lengths):
                message = f"has {axes} axes and lengths has {len(self.lengths)}; give one for each"
                raise StudyError.at(place, message)
        most = math.prod(self.nodes) if self.nodes else self.count
        if most > MAX_POINTS:
            key = "nodes" if self.nodes else "grid"
            raise StudyError.at((key,), f"gives {most} points; the limit is {MAX_POINTS}")
        if self.terms and self.terms > most:
            raise StudyError.at(("terms",), f"there are only {most}; give fewer, or leave it out")
        return self
