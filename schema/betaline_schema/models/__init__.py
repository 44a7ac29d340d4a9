"""This package defines a study's `model` block, which says how inputs become outputs.

Each value of `type` has a module here with the block's keys. The code that runs such a model is its
driver, in `betaline_worker.drivers`. The keys of a block are hashed in the order in which its class
declares them, and without those at their default, so reordering keys or changing a default changes
the fingerprints of existing models.
"""

from collections.abc import Mapping
from importlib.metadata import entry_points
from typing import get_args

from betaline_schema.errors import StudyError, quote, unknown
from betaline_schema.models.base import ModelName, Runnable
from betaline_schema.models.calculix import CalculixModel
from betaline_schema.models.command import CommandModel
from betaline_schema.models.foreign import DRIVER_GROUP, ForeignModel
from betaline_schema.models.formula import FormulaModel
from betaline_schema.models.manual import ManualModel
from betaline_schema.models.plaxis import PlaxisModel
from betaline_schema.models.python import PythonModel
from betaline_schema.models.sofistik import SofistikModel
from betaline_schema.models.umbridge import UmbridgeModel

__all__ = ["FormulaModel", "Model", "ModelName", "parse_model"]

Model = (
    PythonModel
    | FormulaModel
    | CommandModel
    | CalculixModel
    | PlaxisModel
    | SofistikModel
    | UmbridgeModel
    | ManualModel
    | ForeignModel
)

_TYPES: dict[str, type[Model]] = {
    kind.model_fields["type"].default: kind for kind in get_args(Model) if kind is not ForeignModel
}
"""This gives the class of each built-in `type`."""


def parse_model(value: object) -> ModelName | Runnable:
    """Return the block of the class that `type` selects, or a `ModelName` if there is no `type`.

    Choosing the class first keeps an error from listing the keys of every other type.
    """
    if isinstance(value, ModelName | Runnable):
        return value
    if isinstance(value, str):
        return ModelName(name=value)
    if not isinstance(value, Mapping):
        raise ValueError(f"expected a name, or a mapping with name and type, found {quote(value)}")
    if "type" not in value:
        if any(key in kind.model_fields for kind in _TYPES.values() for key in {*value} - {"name"}):
            raise ValueError(f'the key "type" is missing; choose from {", ".join(_TYPES)}')
        return ModelName.model_validate(value)
    kind = str(value["type"]).casefold()
    if kind in _TYPES:
        return _TYPES[kind].model_validate({**value, "type": kind})
    installed = entry_points(group=DRIVER_GROUP).names
    if kind not in installed:
        raise StudyError.at(("type",), unknown("type", value["type"], [*_TYPES, *installed]))
    return ForeignModel.model_validate({**value, "type": kind})
