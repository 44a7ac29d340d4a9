"""The `method` block: how the points are chosen, and when to stop."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import BeforeValidator, Field

from betaline_schema.errors import Place, unknown
from betaline_schema.study_block import Block, whole_number

if TYPE_CHECKING:
    from betaline_schema.study import Study

MAX_PROBES = 1_000
"""Twice the default budget."""


class Auto(Block):
    """Noisy kriging, a classifier for points with no result, and adaptive importance sampling."""

    name: Literal["auto"] = "auto"
    extra_probes: Annotated[int, Field(ge=0, le=MAX_PROBES), BeforeValidator(whole_number)] = 0
    """More evaluations in search of a failure region that nothing so far hints at."""


Method = Auto

_METHODS: dict[str, type[Method]] = {"auto": Auto}


def parse_method(value: object) -> Method:
    if isinstance(value, Method):
        return value
    options = value if isinstance(value, Mapping) else {"name": value}
    name = str(options.get("name", "auto")).casefold()
    if name not in _METHODS:
        raise ValueError(unknown("method", options["name"], _METHODS))
    return _METHODS[name].model_validate({**options, "name": name})


def method_flaws(study: "Study") -> Iterator[tuple[Place, str]]:
    """What the study asks that its method cannot do."""
    if study.failure is None:
        yield (), 'the key "failure" is missing'
