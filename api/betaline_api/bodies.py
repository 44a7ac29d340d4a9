"""A request's body is JSON, within the limits of a study file, and of exactly its stated types."""

from collections.abc import AsyncGenerator
from functools import cached_property
from typing import Any

from fastapi import Request
from pydantic import BaseModel, BeforeValidator
from pydantic_core import from_json, to_json
from starlette.requests import ClientDisconnect

from betaline_schema.refusals import Invalid, TooLarge
from betaline_schema.study.loader import MAX_BYTES, MAX_NESTING, MAX_VALUES

TOO_DEEP = f"the body is nested more than {MAX_NESTING} deep"


class LimitedRequest(Request):
    """Starlette's own limit answers in plain text, and knows nothing of depth."""

    async def stream(self) -> AsyncGenerator[bytes, None]:
        _check_size(int(self.headers.get("content-length", 0)))
        size = 0
        try:
            async for chunk in super().stream():
                _check_size(size := size + len(chunk))
                yield chunk
        except ClientDisconnect:
            raise Invalid("the body broke off") from None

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


def exactly(record: type[BaseModel]) -> BeforeValidator:
    """Left to itself, pydantic would take `true` or `"1"` for the number 1."""

    def validate(data: Any) -> Any:
        if data is None:
            return None
        return record.model_validate_json(to_json(_with_integers(data)), strict=True)

    return BeforeValidator(validate)


def _with_integers(data: Any) -> Any:
    """To JSON Schema 4.0 is an integer, and to strict pydantic it is not."""
    if isinstance(data, dict):
        return {key: _with_integers(value) for key, value in data.items()}
    if isinstance(data, list):
        return [_with_integers(value) for value in data]
    return int(data) if isinstance(data, float) and data.is_integer() else data


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"the body is over the limit of {MAX_BYTES // 10**6} MB")


def _check_shape(document: object) -> None:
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
