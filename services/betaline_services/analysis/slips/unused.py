"""This module finds the inputs that have no effect, because nothing uses them."""

from collections.abc import Collection, Iterator

from betaline_schema.errors import listing
from betaline_schema.models import FormulaModel
from betaline_schema.study.definition import Study
from betaline_services.analysis.slips.slip import Slip


def unused(study: Study, read: Collection[str]) -> list[str]:
    """Return the inputs that have no effect if the model reads only the names in `read`.

    An input has an effect also through `failure`, an observation, or another input that has one.
    """
    used = study.needed_for(study.used_names.union(read))
    return [name for name in study.input_names if name not in used]


def unread(study: Study, read: Collection[str], where: str) -> Iterator[Slip]:
    """Yield one slip for all inputs without an effect. `where` is what should have used them."""
    if names := unused(study, read):
        it, has = ("it", "has") if len(names) == 1 else ("them", "have")
        part = ("variables",) if names[0] in study.variables else ("design", "variables")
        yield Slip(
            ("fields", names[0]) if names[0] in study.fields else (*part, names[0]),
            f"nothing uses {listing(names)}, which therefore {has} no effect; "
            f"use {it} in {where}, or remove {it}",
        )


def slips(study: Study) -> Iterator[Slip]:
    if isinstance(study.model, FormulaModel):
        read = {name for each in study.model.expressions.values() for name in each.names}
        yield from unread(study, read, "a formula")
