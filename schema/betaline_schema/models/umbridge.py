"""`type: umbridge`."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, field_validator

from betaline_schema.block import Formula, Symbol, Text
from betaline_schema.errors import quote
from betaline_schema.models.base import Options, Runnable


def _vectors(value: object) -> object:
    is_flat = isinstance(value, list) and not any(isinstance(item, list) for item in value)
    return [value] if is_flat else value


class UmbridgeModel(Runnable):
    type: Literal["umbridge"] = "umbridge"
    url: Text
    model: Text = "forward"
    """Its name at the server."""
    inputs: Annotated[list[list[Formula]], BeforeValidator(_vectors)]
    """The entries of its input vector, or a list of several such vectors."""
    outputs: Annotated[list[Symbol], Field(min_length=1)]
    """A name for each entry of its output vectors, in order."""
    config: Options = Field(default_factory=dict)

    @property
    def output_names(self) -> list[str]:
        return self.outputs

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
