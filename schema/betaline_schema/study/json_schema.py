"""The JSON Schema of a study, with the shorthands that pydantic's own knows nothing of."""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

from betaline_schema.block import one_or_more
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import METHODS

Json = dict[str, Any]


class _AsTyped(GenerateJsonSchema):
    """In a file, `4` will do where text is expected, and one item where several may stand."""

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def str_schema(self, schema: core_schema.StringSchema) -> Json:
        return super().str_schema(schema) | {"type": ["string", "number", "boolean"]}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> Json:
        found = super().function_before_schema(schema)
        if schema["function"]["function"] is one_or_more:
            return {"anyOf": [found, deepcopy(found["items"])]}
        return found


def for_editors() -> Json:
    """It knows the keys and their types. Whether a study makes sense, `betaline check` tells."""
    study = Study.model_json_schema(schema_generator=_AsTyped)
    blocks = study.pop("$defs")
    allow_shorthands(blocks | {"Study": study}, [*blocks, "Study"])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **study,
        "title": "Betaline study",
        "$defs": blocks,
    }


def allow_shorthands(schemas: Json, names: Iterable[str]) -> None:
    """In the blocks of these names, among which is `Study`."""
    for name in names:
        block = schemas[name]
        for node in list(nodes(block)):
            if node.get("type") in ("number", "integer"):
                _allow(node, _text("The number as text; a ratio may be a percentage."))
        for key, node in block.get("properties", {}).items():
            if key not in block.get("required", []):
                _allow(node, {"type": "null"})
    study = schemas["Study"]["properties"]
    _allow(study["model"], _text("Its name alone."))
    _allow(study["method"], _text("Its name alone.") | {"examples": list(METHODS)})
    methods = [(method.__name__, "name") for method in METHODS.values()]
    for block, key in (("Variable", "distribution"), ("RandomField", "distribution"), *methods):
        _allow(schemas[block]["properties"][key], _text("Another spelling of the same."))


def nodes(part: object) -> Iterator[Json]:
    if isinstance(part, dict):
        yield part
        part = list(part.values())
    if isinstance(part, list):
        for child in part:
            yield from nodes(child)


def _text(description: str) -> Json:
    return {"type": "string", "description": description}


def _allow(node: Json, choice: Json) -> None:
    if "anyOf" not in node:
        rules = [key for key in node if key not in ("title", "description", "default")]
        node["anyOf"] = [{key: node.pop(key) for key in rules}]
    if choice not in node["anyOf"]:
        node["anyOf"].append(choice)
