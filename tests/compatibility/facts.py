"""Lists what this version of Betaline offers to its users, as facts.

A fact is one line, `SUBJECT: STATEMENT`, such as `command betaline run: --seed is optional`.
`record.py` compares facts as text, so the wording of an existing kind of fact must never change.
"""

import dataclasses
import inspect
import json
import pkgutil
import re
import tempfile
from collections.abc import Iterator
from enum import Enum
from hashlib import sha256
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

import typer
from pydantic import BaseModel

import betaline
from benchmarks.simulation import simulate
from betaline import cli, settings
from betaline_api.app import create_app
from betaline_schema import protocol
from betaline_schema.fingerprint import fingerprint
from betaline_schema.models import DRIVER_GROUP, parse_model
from betaline_schema.study.definition import parse_study
from betaline_schema.study.json_schema import for_editors
from betaline_services.studies.commands import content
from tests.compatibility import samples

Facts = Iterator[str]

REQUIRED, OPTIONAL = " is required", " is optional"

DRIVER = "betaline_worker.drivers.Driver"
FOR_DRIVERS = (
    DRIVER,
    "betaline_worker.reports.with_outputs",
    "betaline_worker.process.run_program",
)
"""These are the names that `docs/solvers.md` offers to the author of a driver."""


def today() -> set[str]:
    kinds = (python, commands, study_file, http, workers, identities, learner_states)
    return {fact for kind in kinds for fact in kind()}


def _need(is_required: bool) -> str:
    return REQUIRED if is_required else OPTIONAL


def python() -> Facts:
    """Yield the exported names with their arguments, methods and fields, and their import paths."""
    classes: set[type] = set()
    for path in (*(f"betaline.{name}" for name in betaline.__all__), *FOR_DRIVERS):
        module, _, name = path.rpartition(".")
        yield f"import {module}: gives {name}"
        offered = pkgutil.resolve_name(path)
        if not inspect.isclass(offered):
            yield from _function(name, offered)
        elif path == DRIVER:
            yield from _class(offered)
            for method, function in _methods(offered):
                # A subclass overrides these, so even an optional new argument would break it.
                arguments = ", ".join(inspect.signature(function).parameters)
                yield f"python Driver.{method}: is called with ({arguments})"
                is_abstract = method in offered.__abstractmethods__
                yield f"python Driver: overriding {method}{_need(is_abstract)}"
        else:
            _collect_classes(offered, classes)
    for each in classes:
        yield f"import {each.__module__}: gives {each.__name__}"
        yield from _class(each)
    for _, function in _methods(betaline.Client):
        returned = inspect.signature(function).return_annotation
        for each in filter(_is_ours, get_args(returned) or [returned]):
            yield f"import {each.__module__}: gives {each.__name__}"


def _is_ours(thing: object) -> bool:
    return (getattr(thing, "__module__", None) or "").startswith("betaline")


def _collect_classes(annotation: object, found: set[type]) -> None:
    """Add our classes in a type annotation to `found`, and then the types of their fields."""
    if inspect.isclass(annotation) and _is_ours(annotation) and annotation not in found:
        found.add(annotation)
        for field in getattr(annotation, "model_fields", {}).values():
            _collect_classes(field.annotation, found)
    for argument in get_args(annotation):
        _collect_classes(argument, found)


def _members(owner: type) -> dict[str, object]:
    """Return the public members that we wrote, leaving out those of pydantic and the like."""
    return {
        name: member
        for base in filter(_is_ours, reversed(owner.__mro__))
        for name, member in vars(base).items()
        if not name.startswith("_") or name in ("__init__", "__enter__", "__exit__")
    }


def _methods(owner: type) -> list[tuple[str, object]]:
    members = _members(owner).items()
    return [(name, each) for name, each in members if inspect.isfunction(each) and _is_ours(each)]


def _class(offered: type) -> Facts:
    subject = f"python {offered.__name__}"
    if issubclass(offered, Enum):
        yield from (f"{subject}: {each.name} equals {each.value!r}" for each in offered)
        return
    if issubclass(offered, Exception):
        yield from (f"{subject}: is caught as {base.__name__}" for base in offered.__mro__[:-2])
    if issubclass(offered, BaseModel):
        for name, field in offered.model_fields.items():
            yield f"{subject}: field {name}{_need(field.is_required())}"
    elif dataclasses.is_dataclass(offered):
        yield from (f"{subject}: has {field.name}" for field in dataclasses.fields(offered))
    for name, member in _members(offered).items():
        if isinstance(member, property):
            yield f"{subject}: has {name}"
    for name, function in _methods(offered):
        yield from _function(f"{offered.__name__}.{name}", function)


def _function(name: str, function) -> Facts:
    subject = f"python {name}"
    yield f"{subject}: can be called"
    arguments = [
        each
        for each in inspect.signature(function).parameters.values()
        if each.name != "self" and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]
    for position, argument in enumerate(arguments, 1):
        yield f"{subject}: {argument.name}{_need(argument.default is argument.empty)}"
        if argument.kind is not argument.KEYWORD_ONLY:
            yield f"{subject}: {argument.name} can be argument {position}"
        if isinstance(argument.default, bool | int | float | str):
            yield f"{subject}: {argument.name} defaults to {argument.default!r}"


def commands() -> Facts:
    """Yield the commands with their arguments and flags, and the environment variables."""
    yield from _command("betaline", typer.main.get_command(cli.app))
    for name in re.findall(r'"(BETALINE_[A-Z_]+)"', inspect.getsource(settings)):
        yield f"environment {name}: is read"


def _command(words: str, command) -> Facts:
    subject = f"command {words}"
    yield f"{subject}: exists"
    position = 0
    for parameter in command.params:
        if parameter.param_type_name == "argument":
            position += 1
            names = [f"argument {position}"]
        else:
            names = [*parameter.opts, *parameter.secondary_opts]
        for name in names:
            yield f"{subject}: {name}{_need(parameter.required)}"
            if getattr(parameter, "is_flag", False):
                yield f"{subject}: {name} takes no value"
            elif isinstance(parameter.default, int | float | str):
                yield f"{subject}: {name} defaults to {json.dumps(parameter.default)}"
            if parameter.multiple or parameter.nargs == -1:
                yield f"{subject}: {name} can be repeated"
            for choice in _choices(get_type_hints(command.callback).get(parameter.name)):
                yield f"{subject}: {name} accepts {json.dumps(choice)}"
    for word, each in getattr(command, "commands", {}).items():
        yield from _command(f"{words} {word}", each)


def _choices(annotation: object) -> list:
    """Return the values that a `Literal` or an enum in the annotation allows."""
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    if inspect.isclass(annotation) and issubclass(annotation, Enum):
        return [each.value for each in annotation]
    return [choice for part in get_args(annotation) for choice in _choices(part)]


def study_file() -> Facts:
    """Yield the keys of each block of a study file, with their types, values and defaults."""
    schema = for_editors()
    for name, block in (schema["$defs"] | {"Study": schema}).items():
        yield from _accepted(f"study-file {name}", block)


def http() -> Facts:
    """Yield the routes, and the JSON of their requests and replies, from the OpenAPI document."""
    document = create_app(None, None).openapi()
    requests, replies = [], []
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield from _route(f"route {method.upper()} {path}", operation)
            requests += [operation.get("parameters"), operation.get("requestBody")]
            replies.append(operation["responses"])
    schemas = document["components"]["schemas"]
    # A study is the same in both directions, and `study_file` lists its inner blocks.
    blocks = _referred_to(schemas["Study"], schemas)
    for name in _referred_to(requests, schemas) - blocks:
        yield from _accepted(f"request {name}", schemas[name])
    for name in _referred_to(replies, schemas) - blocks - {"Study"}:
        yield from _returned(f"reply {name}", schemas[name])


def _route(subject: str, operation: dict) -> Facts:
    yield f"{subject}: is called {operation['operationId']}"
    yield f"{subject}: a token{_need(bool(operation.get('security')))}"
    for parameter in operation.get("parameters", []):
        name = f"{parameter['in']} parameter {parameter['name']}"
        yield from _input(subject, name, parameter["schema"], parameter.get("required", False))
    body = operation.get("requestBody", {})
    for media, form in body.get("content", {}).items():
        yield from _input(subject, f"{media} body", form["schema"], body.get("required", False))
    for status, response in operation["responses"].items():
        yield f"{subject}: may answer {status}"
        for media, form in response.get("content", {}).items():
            for kind in _kinds(form.get("itemSchema") or form.get("schema", {})):
                yield f"{subject}: may answer {status} with {media}, {kind}"


def _accepted(subject: str, schema: dict) -> Facts:
    """Yield what users may write. Each type is a fact of its own, so that more may be allowed."""
    yield f"{subject}: exists"
    yield from (f"{subject}: accepts {json.dumps(value)}" for value in schema.get("enum", ()))
    for key, node in schema.get("properties", {}).items():
        yield from _input(subject, key, node, key in schema.get("required", ()))


def _input(subject: str, name: str, node: dict, is_required: bool) -> Facts:
    yield f"{subject}: {name}{_need(is_required)}"
    yield from (f"{subject}: {name} accepts {kind}" for kind in _kinds(node))
    if node.get("default") is not None:
        yield f"{subject}: {name} defaults to {json.dumps(node['default'])}"


def _returned(subject: str, schema: dict) -> Facts:
    """Yield what users read. A field's types are one fact, since a further one breaks readers."""
    yield from (f"{subject}: may be {json.dumps(value)}" for value in schema.get("enum", ()))
    for key, node in schema.get("properties", {}).items():
        yield f"{subject}: {key} is {' or '.join(sorted(_kinds(node)))}"
        if key in schema.get("required", ()):
            yield f"{subject}: {key} is always sent"


def _kinds(node: dict | bool) -> set[str]:
    """Return the types and values that a node of a JSON Schema allows, in words."""
    if isinstance(node, bool):
        return {"anything"}
    if "$ref" in node:
        return {node["$ref"].rpartition("/")[2]}
    if "contentSchema" in node:
        return _kinds(node["contentSchema"])
    if choices := node.get("anyOf") or node.get("oneOf") or node.get("prefixItems"):
        kinds = {kind for choice in choices for kind in _kinds(choice)}
        return {f"tuple of {kind}" for kind in kinds} if "prefixItems" in node else kinds
    if "const" in node or "enum" in node:
        return set(map(json.dumps, node.get("enum") or [node["const"]]))
    if "items" in node:
        return {f"list of {kind}" for kind in _kinds(node["items"])}
    if "properties" in node:
        fields = [(key, sorted(_kinds(each))) for key, each in sorted(node["properties"].items())]
        return {"{" + ", ".join(f"{key} = {' or '.join(kinds)}" for key, kinds in fields) + "}"}
    if mapped := node.get("additionalProperties"):
        return {f"mapping of {kind}" for kind in _kinds(mapped)}
    kinds = node.get("type", "anything")
    return {kinds} if isinstance(kinds, str) else set(kinds)


def _referred_to(part: object, schemas: dict) -> set[str]:
    """Return the names of the schemas that a part of the document uses, directly or not."""
    found: set[str] = set()
    while new := set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(part))) - found:
        found |= new
        part = [schemas[name] for name in new]
    return found


def workers() -> Facts:
    """Yield what a worker relies on besides its routes, which `http` lists."""
    model = protocol.ServedModel(name="wall", fingerprint="f1")
    yield f"worker: the Celery task is {protocol.TASK}"
    yield f"worker: the queue of model wall with fingerprint f1 is {protocol.queue(model)}"
    yield f"worker: drivers are found under the entry points {DRIVER_GROUP}"


def identities() -> Facts:
    """Yield the hashes by which a data folder knows a model and a study again."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in samples.FILES.items():
            Path(folder, name).write_bytes(text.encode())
        for name, block in samples.MODELS.items():
            model = parse_model({"name": "wall"} | block)
            yield f"sample model {name}: has the fingerprint {fingerprint(model, Path(folder))}"
    for name, study in samples.STUDIES.items():
        identity = sha256(content(parse_study(study)).encode()).hexdigest()
        yield f"sample study {name}: has the identity {identity}"


def learner_states() -> Facts:
    """Yield the keys that each method stores between its steps, as seen in a short study."""
    for name, (study, solve) in samples.SHORT_STUDIES.items():
        for path in _key_paths(_states(study, solve)):
            yield f"learner state of {name}: has {path}"


def _states(study: dict, solve) -> list[dict]:
    """Return the state after each step. Many slots make for few steps."""
    steps = []
    simulate(parse_study(study), solve, 50, lambda _, step: steps.append(step), share=1)
    return json.loads(json.dumps([step.state for step in steps]))


def _key_paths(part: object, above: tuple[str, ...] = ()) -> Facts:
    if isinstance(part, list):
        for item in part:
            yield from _key_paths(item, above)
    elif isinstance(part, dict):
        for key, value in part.items():
            path = (*above, "*" if above and above[-1] in samples.KEYED_BY_DATA else key)
            yield ".".join(path)
            yield from _key_paths(value, path)
