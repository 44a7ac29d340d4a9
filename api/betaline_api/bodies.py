"""This module checks that a request's body is JSON of limited size and of the declared types.

The limits on bytes, nesting and the number of values are those of a study file. `GuardedRoute`
wraps each request in `LimitedRequest`, and routes annotate their bodies with `Exact`.
"""

from collections.abc import AsyncGenerator
from functools import cached_property
from typing import Annotated, Any, TypeVar

from fastapi import Depends, Request, Response
from pydantic import BaseModel, GetCoreSchemaHandler, GetPydanticSchema
from pydantic_core import CoreSchema, core_schema, from_json, to_json
from starlette.requests import ClientDisconnect

from betaline_schema.refusals import Invalid, TooLarge
from betaline_schema.study.loader import MAX_BYTES, MAX_NESTING, MAX_VALUES

AnyBody = TypeVar("AnyBody", bound=BaseModel)

TOO_DEEP = f"the body is nested more than {MAX_NESTING} deep"

SANDBOX = {
    "Content-Security-Policy": (
        "default-src 'none'; img-src data:; style-src 'unsafe-inline'; sandbox"
    ),
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
"""Plots and reports hold users' text, so a browser must run no script and load nothing for them."""


class LimitedRequest(Request):
    """This request refuses a body that is too large, too deeply nested, or not JSON.

    Starlette's own size limit would answer in plain text, and does not check the nesting.
    """

    async def stream(self) -> AsyncGenerator[bytes, None]:
        _check_size(int(self.headers.get("content-length", 0)))
        size = 0
        try:
            async for chunk in super().stream():
                _check_size(size := size + len(chunk))
                yield chunk
        except ClientDisconnect:
            raise Invalid("the connection closed before the whole body was sent") from None

    async def json(self) -> Any:
        await self.body()
        return self._document

    @cached_property
    def _document(self) -> Any:
        media_type = self.headers.get("content-type", "").partition(";")[0]
        if media_type.strip().lower() != "application/json":
            raise Invalid("send the body as JSON, with `Content-Type: application/json`")
        try:
            document = from_json(self._body, allow_inf_nan=False)
        except ValueError as error:
            is_deep = str(error).startswith("recursion limit")
            raise Invalid(TOO_DEEP if is_deep else f"the body is not JSON: {error}") from None
        _check_shape(document)
        return document


class BytesResponse(Response):
    """This reply holds a user's file, which no browser may take for a page."""

    media_type = "application/octet-stream"

    def __init__(self, content: bytes, status_code: int = 200) -> None:
        headers = {"X-Content-Type-Options": "nosniff", "Content-Disposition": "attachment"}
        super().__init__(content, status_code, headers)


async def _bytes(request: Request) -> bytes:
    return await request.body()


Bytes = Annotated[bytes, Depends(_bytes)]
"""This is a body that is not JSON. `BYTES_BODY` describes it in the OpenAPI document."""

BYTES_BODY: dict[str, Any] = {
    "requestBody": {
        "content": {BytesResponse.media_type: {"schema": {"type": "string", "format": "binary"}}}
    }
}


def _strictly(record: type[BaseModel], handler: GetCoreSchemaHandler) -> CoreSchema:
    """Return the schema of `record`, with a validator in front that parses it as strict JSON."""

    def validate(data: Any) -> Any:
        return record.model_validate_json(to_json(_with_integers(data)), strict=True)

    return core_schema.no_info_before_validator_function(validate, handler(record))


Exact = Annotated[AnyBody, GetPydanticSchema(_strictly)]
"""A body of the type `Exact[Claim]` is parsed strictly, so that `true` or `"1"` is no number."""


def _with_integers(data: Any) -> Any:
    """Replace whole floats by integers: JSON Schema takes 4.0 as one, and strict pydantic not."""
    if isinstance(data, dict):
        return {key: _with_integers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_integers(value) for value in data]
    return int(data) if isinstance(data, float) and data.is_integer() else data


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"the body is over the limit of {MAX_BYTES // 10**6} MB")


def _check_shape(document: object) -> None:
    """Refuse a document that is nested too deeply or that holds too many values."""
    level, values = [document], 0
    for _ in range(MAX_NESTING + 1):
        parents, level = level, []
        for parent in parents:
            if isinstance(parent, dict | list):
                level += parent.values() if isinstance(parent, dict) else parent
        if not level:
            return
        if (values := values + len(level)) > MAX_VALUES:
            raise TooLarge(f"the body is over the limit of {MAX_VALUES} values")
    raise Invalid(TOO_DEEP)
