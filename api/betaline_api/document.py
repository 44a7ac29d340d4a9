"""The OpenAPI document, corrected where the routes' annotations cannot tell the whole truth."""

from collections.abc import Iterator
from typing import Any

from betaline_schema.events import EVENT_ID, PAYLOADS
from betaline_schema.methods import METHODS
from betaline_schema.refusals import ErrorReply

Json = dict[str, Any]

SCHEMAS = "#/components/schemas/"

EXAMPLE = {
    "name": "slope",
    "variables": {"c": {"distribution": "lognormal", "mean": 9.8, "sd": 3}, "phi": 10},
    "model": "bishop",
    "failure": "fs < 1",
}


def corrected(document: Json) -> Json:
    schemas = document["components"]["schemas"]
    reply = ErrorReply.model_json_schema(ref_template=SCHEMAS + "{model}", mode="serialization")
    schemas |= {**reply.pop("$defs"), "ErrorReply": reply}
    submission = document["paths"]["/v1/studies"]["post"]["requestBody"]["content"]
    schemas["Study"] = submission["application/json"]["schema"]
    submission["application/json"] = {"schema": {"$ref": f"{SCHEMAS}Study"}, "example": EXAMPLE}
    _describe_study(schemas)
    schemas["Report"]["oneOf"] = [
        {"required": [key], "properties": {key: {"type": "string"}}} for key in ("outcome", "fault")
    ]
    _name_pages(document)
    for operations in document["paths"].values():
        for operation in operations.values():
            _describe_responses(operation["responses"])
            for parameter in operation.get("parameters", []):
                _drop_null(parameter["schema"])
    used = _reachable(document["paths"], schemas)
    document["components"]["schemas"] = {name: schemas[name] for name in sorted(used)}
    return document


def _describe_study(schemas: Json) -> None:
    """The API takes no runnable model, but all the shorthands of a study file."""
    study = schemas["Study"]["properties"]
    study["model"] = {"$ref": f"{SCHEMAS}ModelName"}
    for name in {"Study", *_reachable(study, schemas)}:
        block = schemas[name]
        for node in list(_nodes(block)):
            if node.get("type") in ("number", "integer"):
                _allow(node, _text("The number as text; a ratio may be a percentage."))
        for key, node in block.get("properties", {}).items():
            if key not in block.get("required", []):
                _allow(node, {"type": "null"})
    for key in ("model", "method"):
        _allow(study[key], _text("Its name alone."))
    methods = [(method.__name__, "name") for method in METHODS.values()]
    for block, key in (("Variable", "distribution"), *methods):
        _allow(schemas[block]["properties"][key], _text("Another spelling of the same."))


def _name_pages(document: Json) -> None:
    """`ResultPage` for pydantic's `Page_Result_`: generated clients name their types by it."""
    schemas = document["components"]["schemas"]
    for old in [name for name in schemas if name.startswith("Page_")]:
        new = f"{old.split('_')[1]}Page"
        schemas[new] = schemas.pop(old) | {"title": new}
        for node in _nodes(document):
            if node.get("$ref") == SCHEMAS + old:
                node["$ref"] = SCHEMAS + new


def _describe_responses(responses: Json) -> None:
    # FastAPI adds its own form of 422 to every route with a parameter; none of ours sends it.
    if "HTTPValidationError" in _references(responses.get("422")):
        del responses["422"]
    if stream := responses.get("200", {}).get("content", {}).get("text/event-stream"):
        stream["itemSchema"] = {"oneOf": [_event(kind) for kind in PAYLOADS]}


def _event(kind: str) -> Json:
    return {
        "type": "object",
        "required": ["id", "event", "data"],
        "properties": {
            "id": {"type": "string", "pattern": EVENT_ID},
            "event": {"const": str(kind)},
            "data": {
                "type": "string",
                "contentMediaType": "application/json",
                "contentSchema": {"$ref": SCHEMAS + PAYLOADS[kind].__name__},
            },
        },
    }


def _text(description: str) -> Json:
    return {"type": "string", "description": description}


def _allow(node: Json, choice: Json) -> None:
    if "anyOf" not in node:
        rules = [key for key in node if key not in ("title", "description", "default")]
        node["anyOf"] = [{key: node.pop(key) for key in rules}]
    if choice not in node["anyOf"]:
        node["anyOf"].append(choice)


def _drop_null(node: Json) -> None:
    """A header or a query parameter can be left out, but cannot be null."""
    match node.get("anyOf"):
        case [only, {"type": "null"}]:
            del node["anyOf"]
            node.update(only)


def _reachable(start: Json, schemas: Json) -> set[str]:
    found: set[str] = set()
    new = _references(start)
    while new:
        found |= new
        new = _references([schemas[name] for name in new]) - found
    return found


def _references(part: object) -> set[str]:
    return {node["$ref"].removeprefix(SCHEMAS) for node in _nodes(part) if "$ref" in node}


def _nodes(part: object) -> Iterator[Json]:
    if isinstance(part, dict):
        yield part
        part = list(part.values())
    if isinstance(part, list):
        for child in part:
            yield from _nodes(child)
