"""This module defines how the API sends a long list one page at a time, and how to read it all."""

from collections.abc import Callable
from typing import Generic, TypeVar

from betaline_schema.record import Record

Item = TypeVar("Item")

PAGE_SIZE = 100
"""A page has this many items, about a long screen, unless the request asks for another number."""

MAX_PAGE_SIZE = 1000
"""This limit keeps the largest reply near a megabyte."""


# Pydantic would look for attribute docstrings in the module that writes Page[...], and can fail.
class Page(Record, Generic[Item], use_attribute_docstrings=False):
    """A page is one part of a list. Pass its `next` as `after` to get the following page.

    On the last page, `next` is None.
    """

    items: list[Item]
    next: str | None


def every(fetch: Callable[[str | None], Page[Item]]) -> list[Item]:
    """Return the items of all pages. `fetch` gets None at first, and then each page's `next`."""
    page = fetch(None)
    items = list(page.items)
    while page.next is not None:
        page = fetch(page.next)
        items += page.items
    return items
