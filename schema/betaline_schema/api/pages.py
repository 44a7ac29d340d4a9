"""Lists are sent a page at a time."""

from collections.abc import Callable
from typing import Generic, TypeVar

from pydantic import ConfigDict

from betaline_schema.record import Record

Item = TypeVar("Item")

PAGE_SIZE = 100
"""Items on a page unless more or fewer are asked for: a long screen."""

MAX_PAGE_SIZE = 1000
"""Keeps the largest reply near a megabyte."""


class Page(Record, Generic[Item]):
    """Pass `next` as `after` to get the following page. On the last it is None."""

    # Pydantic would look for them in the source of whoever writes Page[...], and can fail there.
    model_config = ConfigDict(use_attribute_docstrings=False)

    items: list[Item]
    next: str | None


def every(fetch: Callable[[str | None], Page[Item]]) -> list[Item]:
    """The items of all pages, given a way to fetch the page after a cursor."""
    page = fetch(None)
    items = list(page.items)
    while page.next is not None:
        page = fetch(page.next)
        items += page.items
    return items
