"""Bearer tokens. Only their hashes are stored."""

import secrets
from hashlib import sha256
from uuid import uuid4

from sqlalchemy import select

from betaline_schema.refusals import Forbidden, Unauthorized
from betaline_schema.roles import Role
from betaline_services.database import Transaction
from betaline_services.tables import TokenRow


def create(tx: Transaction, role: Role, name: str = "") -> str:
    """A new token, which cannot be shown again."""
    token = f"bl_{secrets.token_urlsafe(32)}"
    tx.add(TokenRow(id=uuid4().hex, digest=_digest(token), role=role, name=name, created_at=tx.now))
    return token


def authorize(tx: Transaction, token: str | None, needed: Role) -> None:
    if not token:
        raise Unauthorized("no token was sent; set BETALINE_TOKEN, or send `Authorization: Bearer`")
    role = tx.scalar(
        select(TokenRow.role).where(
            TokenRow.digest == _digest(token), TokenRow.revoked_at.is_(None)
        )
    )
    if role is None:
        raise Unauthorized("the token is unknown; `betaline token create` makes one")
    if not Role(role).includes(needed):
        raise Forbidden(f"this needs a token of the role {needed}, not {role}")


def _digest(token: str) -> str:
    """Unsalted and quick, as 256 random bits cannot be guessed."""
    return sha256(token.encode()).hexdigest()
