"""This module defines what is shown of an API token when tokens are listed."""

from datetime import datetime

from betaline_schema.api.roles import Role
from betaline_schema.record import Record


class Token(Record):
    """This record describes an API token. It never holds the secret."""

    id: str
    """The secret starts with `bl_` and the first eight characters of this id."""
    role: Role
    name: str
    user: str | None = None
    """The studies that are submitted with the token belong to this user."""
    created_at: datetime
    revoked_at: datetime | None


class Holder(Record):
    """This is the reply to GET /v1/me, which says what the request's token may do."""

    role: Role
    user: str | None
    is_local: bool
    """This is true if the server is a `betaline dashboard`, which runs no study."""
