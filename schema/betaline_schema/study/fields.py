"""This module defines an entry of a study's `fields`, a random property that varies in space.

Only the keys and their checks are here. `betaline_surrogate.inputs.random_fields` turns a field
into standard normal variables.
"""

import math
from itertools import product
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from betaline_schema.block import Block, Number, Whole, one_or_more
from betaline_schema.errors import StudyError
from betaline_schema.study.variables import Variable

MAX_POINTS = 2_000
"""All fields together may have this many points, as decomposing their correlations costs n³."""

_PER_AXIS = BeforeValidator(one_or_more), Field(min_length=1, max_length=3)

Coordinates = Annotated[list[Number], *_PER_AXIS]
Lengths = Annotated[list[Annotated[Number, Field(gt=0)]], *_PER_AXIS]
Counts = Annotated[list[Annotated[Whole, Field(ge=1, le=MAX_POINTS)]], *_PER_AXIS]


class Grid(Block):
    """A grid divides a line, a rectangle or a box into equal cells, starting at the origin."""

    size: Lengths
    """This is the total length along each axis."""
    cells: Counts
    """This is the number of cells along each axis."""


class RandomField(Variable):
    """A random field has one distribution at many points, and nearby points have similar values."""

    kernel: Literal["exponential", "squared_exponential"]
    """The kernel gives the correlation of the physical values at two points.

    `exponential` is exp(−Σ t/l) and `squared_exponential` is exp(−Σ (t/l)²). The sum is over the
    axes, t is the distance along an axis, and l is that axis's entry in `lengths`.
    """
    lengths: Lengths | None = None
    """This is the correlation length l of the kernel, for each axis."""
    scales_of_fluctuation: Lengths | None = None
    """In place of `lengths`, this is the integral of the correlation along each axis.

    It is 2 l for `exponential`, and √π l for `squared_exponential`.
    """
    grid: Grid | None = None
    """The field has a value at the midpoint of each cell, with the last axis varying fastest."""
    points: Annotated[list[Coordinates], Field(min_length=1, max_length=MAX_POINTS)] | None = None
    """In place of `grid`, this lists the coordinates at which the field has a value."""
    terms: Annotated[Whole, Field(ge=1)] | None = None
    """Only this many terms of the Karhunen–Loève expansion are kept. By default, all are."""
    nodes: Counts | None = None
    """The field is expanded on a lattice with this many nodes along each axis.

    The values at the points are then estimated from the nodes, by expansion optimal linear
    estimation (EOLE).
    """

    @property
    def correlation_lengths(self) -> list[float]:
        """Return the length l for each axis, in whichever way it is given."""
        factor = 2 if self.kernel == "exponential" else math.sqrt(math.pi)
        return self.lengths or [scale / factor for scale in self.scales_of_fluctuation or ()]

    @property
    def count(self) -> int:
        """Return the number of points, which is the number of values that the model gets."""
        return math.prod(self.grid.cells) if self.grid else len(self.points or ())

    @property
    def positions(self) -> list[list[float]]:
        """Return the coordinates of the points. On a grid, the last axis varies fastest."""
        if self.grid is None:
            return self.points or []
        axes = (
            [(cell + 0.5) * size / cells for cell in range(cells)]
            for size, cells in zip(self.grid.size, self.grid.cells, strict=True)
        )
        return [list(position) for position in product(*axes)]

    def is_like(self, other: "RandomField") -> bool:
        """Return whether both have the same points and kernel, as correlated fields must."""
        keys = ("kernel", "correlation_lengths", "grid", "points", "nodes")
        return all(getattr(self, key) == getattr(other, key) for key in keys)

    @model_validator(mode="after")
    def _can_vary_in_space(self) -> Self:
        if self.distribution == "discrete":
            raise StudyError.at(
                ("distribution",),
                "a field cannot be discrete; let the model compare a normal field with thresholds",
            )
        if self.tests is not None:
            raise StudyError.at(
                ("tests",),
                "what few tests leave unknown is the same at every point, so it is no part of a "
                "field; make it a variable with averaging: 0, and let the model multiply that by "
                "a field with a mean of 1",
            )
        return self

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        if (self.lengths is None) == (self.scales_of_fluctuation is None):
            raise ValueError("give either lengths or scales_of_fluctuation, with one for each axis")
        stated, wanted = (
            "lengths" if self.lengths else "scales_of_fluctuation",
            len(self.correlation_lengths),
        )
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
            if axes != wanted:
                message = f"has {axes} axes and {stated} has {wanted}; give one for each"
                raise StudyError.at(place, message)
        most = math.prod(self.nodes) if self.nodes else self.count
        if most > MAX_POINTS:
            key = "nodes" if self.nodes else "grid"
            raise StudyError.at((key,), f"gives {most} points; the limit is {MAX_POINTS}")
        if self.terms and self.terms > most:
            raise StudyError.at(("terms",), f"there are only {most} terms; give fewer, or omit it")
        return self
