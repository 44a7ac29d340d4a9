"""This module reads a study's `correlations`, which are a list of pairs or a matrix.

A study keeps them as pairs, so a matrix and the list of its entries are the same study.
"""

import re
from collections.abc import Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, TypeAdapter, model_validator

from betaline_schema.block import Block, Number, Text
from betaline_schema.errors import StudyError, quote

MAX_CORRELATIONS = 5_000
"""This is enough for every pair of a hundred variables."""

MAX_NAMES = 100
"""A matrix may have this many rows, one for each random variable that a study may have."""

SYMMETRY = 1e-9
"""The two entries of one pair may differ by this, as those of a computed matrix do."""

Pearson = tuple[Text, Text, Number]
Spearman = tuple[Text, Text, Number, Literal["spearman"]]
_PEARSON = TypeAdapter[Pearson](Pearson)


def _pair(value: object) -> Pearson | Spearman:
    """Return [a, b, ρ], with "spearman" after it if that follows ρ after a comma or a space."""
    items = list(value) if isinstance(value, list | tuple) else []
    if len(items) == 3 and isinstance(items[2], str):
        items[2:] = re.split(r"\s+(?=[a-zA-Z])", items[2].strip(), maxsplit=1)
    kind = str(items.pop()).casefold() if len(items) == 4 else "pearson"
    if len(items) != 3 or kind not in ("pearson", "spearman"):
        raise ValueError(
            "expected two names and a number with a decimal point, as in [c, phi, -0.3] "
            "or [c, phi, -0.3, spearman]"
        )
    pair = _PEARSON.validate_python(items)
    return pair if kind == "pearson" else (*pair, "spearman")


Correlation = Annotated[Pearson | Spearman, BeforeValidator(_pair)]


class CorrelationMatrix(Block):
    """A matrix gives the correlation of every pair of the variables that it names."""

    names: Annotated[list[Text], Field(max_length=MAX_NAMES)]
    matrix: Annotated[list[list[Number]], Field(max_length=MAX_NAMES)]
    """There is a row for each name. A row may end at the diagonal."""
    kind: Literal["pearson", "spearman"] = "pearson"

    def pairs(self) -> list[tuple[object, ...]]:
        """Return the entries below the diagonal that are not zero."""
        return [
            (first, second, row[j], self.kind)
            for i, (second, row) in enumerate(zip(self.names, self.matrix, strict=True))
            for j, first in enumerate(self.names[:i])
            if row[j]
        ]

    @model_validator(mode="after")
    def _is_symmetric(self) -> Self:
        names, size = self.names, len(self.names)
        if twice := [name for k, name in enumerate(names) if name in names[:k]]:
            raise StudyError.at(("names",), f"{quote(twice[0])} is listed twice; keep one")
        if len(self.matrix) != size:
            message = f"has {len(self.matrix)} rows for {size} names; give one for each"
            raise StudyError.at(("matrix",), message)
        for i, row in enumerate(self.matrix):
            if len(row) not in (i + 1, size):
                message = f"has {len(row)} numbers; give {size}, and write decimals with a point"
                raise StudyError.at(("matrix", i), message)
            if abs(row[i] - 1) > SYMMETRY:
                message = f"has {row[i]:g} on the diagonal; give correlations, which have 1 there"
                raise StudyError.at(("matrix", i), message)
            for j, other in enumerate(self.matrix[:i]):
                if len(other) > i and abs(other[i] - row[j]) > SYMMETRY:
                    raise StudyError.at(
                        ("matrix", i),
                        f"{quote(names[j])} and {quote(names[i])} have {row[j]:g} here and "
                        f"{other[i]:g} above the diagonal; make them the same",
                    )
        return self


def as_pairs(value: object) -> object:
    """Return a matrix as a list of pairs. A list that is too long is refused before it is read."""
    if isinstance(value, Mapping):
        return CorrelationMatrix.model_validate(value).pairs()
    if isinstance(value, list) and len(value) > MAX_CORRELATIONS:
        raise ValueError(f"there are {len(value)}; the limit is {MAX_CORRELATIONS}")
    return value
