"""This module generates the JSON Schema of a study file, for editors and for the OpenAPI document.

Pydantic's own schema describes a study after validation. A file may also use shorthands, such as
"5%" for a number or a method's name for its block, so they are added here. `betaline schema` prints
the result, and docs/study.schema.json is a copy of it.
"""

from collections.abc import Iterable, Iterator
from copy import deepcopy
from typing import Any

from pydantic.json_schema import GenerateJsonSchema
from pydantic_core import core_schema

from betaline_schema.block import one_or_more
from betaline_schema.study.correlations import CorrelationMatrix
from betaline_schema.study.definition import Study
from betaline_schema.study.methods import METHODS

Json = dict[str, Any]

_TESTS_IN_A_FILE = {
    "type": "object",
    "properties": {key: {"type": ["string", "number"]} for key in ("file", "column", "sheet")},
    "required": ["file", "column"],
    "additionalProperties": False,
}


class _AsTyped(GenerateJsonSchema):
    """This generator allows a number or a boolean for text, and a single item for some lists."""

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
    """Return the JSON Schema of a study file.

    It describes only the keys and their types. `betaline check` tells whether a study makes sense.
    """
    study = Study.model_json_schema(schema_generator=_AsTyped)
    blocks = study.pop("$defs")
    # A study keeps neither of these as it was written, so pydantic's schema lacks them.
    matrix = CorrelationMatrix.model_json_schema(schema_generator=_AsTyped)
    blocks["CorrelationMatrix"] = matrix
    _allow(study["properties"]["correlations"], {"$ref": "#/$defs/CorrelationMatrix"})
    _allow(blocks["Variable"]["properties"]["tests"], _TESTS_IN_A_FILE)
    for node in [each for each in nodes(blocks) if each.get("$ref") == "#/$defs/Reading"]:
        _allow(node, _text("A text alone is the pattern."))
    allow_shorthands(blocks | {"Study": study}, [*blocks, "Study"])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **study,
        "title": "Betaline study",
        "$defs": blocks,
    }


def allow_shorthands(schemas: Json, names: Iterable[str]) -> None:
    """Change the named schemas in place, so that they accept a study file's shorthands.

    `schemas` maps class names to their schemas, and must hold `Study` and its blocks.
    """
    for name in names:
        block = schemas[name]
        for node in list(nodes(block)):
            if node.get("type") in ("number", "integer"):
                _allow(node, _text("A number may be written as text, and a ratio as a percentage."))
        for key, node in block.get("properties", {}).items():
            if key not in block.get("required", []):
                _allow(node, {"type": "null"})
    study = schemas["Study"]["properties"]
    _allow(study["model"], _text("This is the name of a model that a worker serves."))
    _allow(study["method"], _text("A method's name alone will do.") | {"examples": list(METHODS)})
    limit_state = study["limit_states"]["anyOf"][0]["additionalProperties"]
    _allow(limit_state, _text("A limit state's condition alone will do."))
    _allow(schemas["TargetClass"]["properties"]["consequence_class"], _text("RC2 is CC2."))
    methods = [(method.__name__, "name") for method in METHODS.values()]
    for block, key in (("Variable", "distribution"), ("RandomField", "distribution"), *methods):
        _allow(schemas[block]["properties"][key], _text("Other spellings are accepted too."))


def nodes(part: object) -> Iterator[Json]:
    """Yield every JSON object within `part`, and `part` itself if it is one."""
    if isinstance(part, dict):
        yield part
        part = list(part.values())
    if isinstance(part, list):
        for child in part:
            yield from nodes(child)


def _text(description: str) -> Json:
    return {"type": "string", "description": description}


def _allow(node: Json, choice: Json) -> None:
    """Add one more alternative to the schema `node`, in place."""
    if "anyOf" not in node:
        rules = [key for key in node if key not in ("title", "description", "default")]
        node["anyOf"] = [{key: node.pop(key) for key in rules}]
    if choice not in node["anyOf"]:
        node["anyOf"].append(choice)
