"""This module corrects the OpenAPI document where FastAPI cannot infer it from annotations.

The application calls `corrected` once, on the first request for `/openapi.json`.
"""

from betaline_schema.api.events import EVENT_ID, PAYLOADS
from betaline_schema.refusals import ErrorReply
from betaline_schema.study.json_schema import Json, allow_shorthands, nodes

SCHEMAS = "#/components/schemas/"

EXAMPLE = {
    "name": "slope",
    "variables": {"c": {"distribution": "lognormal", "mean": 9.8, "sd": 3}, "phi": 10},
    "model": "bishop",
    "failure": "fs < 1",
}


def corrected(document: Json) -> Json:
    """Correct the generated document in place, drop the schemas it does not use, and return it."""
    schemas = document["components"]["schemas"]
    reply = ErrorReply.model_json_schema(ref_template=SCHEMAS + "{model}", mode="serialization")
    schemas |= {**reply.pop("$defs"), "ErrorReply": reply}
    submission = document["paths"]["/v1/studies"]["post"]["requestBody"]["content"]
    schemas["Study"] = submission["application/json"]["schema"]
    submission["application/json"] = {"schema": {"$ref": f"{SCHEMAS}Study"}, "example": EXAMPLE}
    _describe_study(schemas)
    definition = document["paths"]["/v1/studies/{id}/definition"]["get"]["responses"]["200"]
    definition["content"]["application/json"]["schema"] = {"$ref": f"{SCHEMAS}Study"}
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
    """Restrict a study's `model` to a name, and allow the shorthands of a study file."""
    study = schemas["Study"]["properties"]
    study["model"] = {"$ref": f"{SCHEMAS}ModelName"}
    allow_shorthands(schemas, {"Study", *_reachable(study, schemas)})


def _name_pages(document: Json) -> None:
    """Rename `Page_Result_` to `ResultPage`, and so on, for the sake of generated clients."""
    schemas = document["components"]["schemas"]
    for old in [name for name in schemas if name.startswith("Page_")]:
        new = f"{old.split('_')[1]}Page"
        schemas[new] = schemas.pop(old) | {"title": new}
        for node in nodes(document):
            if node.get("$ref") == SCHEMAS + old:
                node["$ref"] = SCHEMAS + new


def _describe_responses(responses: Json) -> None:
    # FastAPI adds its own form of 422 to every route with a parameter; none of ours sends it.
    if "HTTPValidationError" in _references(responses.get("422")):
        del responses["422"]
    if stream := responses.get("200", {}).get("content", {}).get("text/event-stream"):
        stream["itemSchema"] = {"oneOf": [_event(kind) for kind in PAYLOADS]}


def _event(kind: str) -> Json:
    """Return the schema of one kind of server-sent event."""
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


def _drop_null(node: Json) -> None:
    """Remove null from a parameter's schema: it can be left out, but it cannot be null."""
    match node.get("anyOf"):
        case [only, {"type": "null"}]:
            del node["anyOf"]
            node.update(only)


def _reachable(start: Json, schemas: Json) -> set[str]:
    """Return the names of the schemas that `start` refers to, directly or through others."""
    found: set[str] = set()
    new = _references(start)
    while new:
        found |= new
        new = _references([schemas[name] for name in new]) - found
    return found


def _references(part: object) -> set[str]:
    return {node["$ref"].removeprefix(SCHEMAS) for node in nodes(part) if "$ref" in node}
