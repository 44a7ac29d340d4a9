"""What may be known about a token: everything but its secret."""

from datetime import datetime

from betaline_schema.api.roles import Role
from betaline_schema.record import Record


class Token(Record):
    id: str
    """The token itself starts with `bl_` and the first eight characters of this."""
    role: Role
    name: str
    created_at: datetime
    revoked_at: datetime | None
