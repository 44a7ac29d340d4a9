"""The base of everything that is stored or sent."""

from pydantic import BaseModel, ConfigDict

Value = float | list[float]
"""Of a variable, or of a field."""

Inputs = dict[str, Value]
"""Variables, constants and fields, in physical units."""


class Record(BaseModel):
    """Immutable, and never holds NaN or Infinity, which JSON cannot carry.

    Unknown keys are ignored, so that a client or a worker can talk to a newer coordinator.
    """

    model_config = ConfigDict(
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        json_schema_serialization_defaults_required=True,
    )
