"""This module defines the `model` block of `type: umbridge`.

UM-Bridge is an HTTP protocol by which a server offers a model that maps vectors to vectors.
"""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from betaline_schema.block import Formula, Symbol, Text
from betaline_schema.errors import quote
from betaline_schema.models.base import Options, Runnable


def _vectors(value: object) -> object:
    """Return a flat list as a list of one vector, and anything else as it is."""
    is_flat = isinstance(value, list) and not any(isinstance(item, list) for item in value)
    return [value] if is_flat else value


class UmbridgeModel(Runnable):
    """This model is evaluated by a UM-Bridge server, over HTTP."""

    type: Literal["umbridge"] = "umbridge"
    url: Text
    model: Text = "forward"
    """This is the model's name at the server."""
    inputs: Annotated[list[list[Formula]], BeforeValidator(_vectors)]
    """This lists a formula for each entry of the input vector, or several such lists."""
    outputs: Annotated[list[Symbol], Field(min_length=1)]
    """This lists a name for each entry of the output vectors, in order."""
    config: Options = Field(default_factory=dict)
    """These settings are sent to the server with each request."""

    @field_validator("url")
    @classmethod
    def _is_a_url(cls, url: str) -> str:
        if not url.startswith(("http://", "https://")):
            raise ValueError(f"expected an address such as http://HOST:4242, found {quote(url)}")
        return url.removesuffix("/")

    @field_validator("outputs")
    @classmethod
    def _are_distinct(cls, names: list[str]) -> list[str]:
        if twice := [name for name in names if names.count(name) > 1]:
            raise ValueError(f"{quote(twice[0])} is listed twice; give each entry its own name")
        return names
