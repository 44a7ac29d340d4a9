"""These routes serve the dashboard's static files.

They need no token, because the files hold no data: the dashboard fetches all of it from `/v1`.
"""

from collections.abc import Iterator
from functools import cache
from importlib import resources
from importlib.resources.abc import Traversable

from fastapi import APIRouter, Response

from betaline_schema.refusals import NotFound

POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",  # the browser then never parses a string as HTML
    "trusted-types 'none'",
)
HEADERS = {
    "Content-Security-Policy": "; ".join(POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
MEDIA_TYPES = {
    "html": "text/html",
    "css": "text/css",
    "js": "text/javascript",
    "svg": "image/svg+xml",
}
"""The types are listed here because `mimetypes` on Windows may call a script plain text."""

router = APIRouter(include_in_schema=False)


@router.get("/")
def get_dashboard() -> Response:
    return get_dashboard_file("index.html")


@router.get("/dashboard/{file:path}")
def get_dashboard_file(file: str) -> Response:
    if file not in _files():
        raise NotFound("the dashboard has no such file; it starts at /")
    return Response(_files()[file], headers=HEADERS, media_type=MEDIA_TYPES[_extension(file)])


@cache
def _files() -> dict[str, bytes]:
    return dict(_contents(resources.files(__name__) / "static"))


def _contents(folder: Traversable, prefix: str = "") -> Iterator[tuple[str, bytes]]:
    for each in folder.iterdir():
        if each.is_dir():
            yield from _contents(each, f"{prefix}{each.name}/")
        elif _extension(each.name) in MEDIA_TYPES:
            yield prefix + each.name, each.read_bytes()


def _extension(name: str) -> str:
    return name.rpartition(".")[2]
