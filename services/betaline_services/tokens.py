"""This module creates, checks and revokes the bearer tokens of the HTTP API.

The `betaline token` commands manage tokens, and the API calls `authorize` on every guarded request.
The database holds only a hash of each token.
"""

import re
import secrets
from hashlib import sha256
from uuid import uuid4

from sqlalchemy import select

from betaline_schema.api.roles import Role
from betaline_schema.api.tokens import Token
from betaline_schema.refusals import Forbidden, Invalid, NotFound, Unauthorized
from betaline_services.store.database import Transaction
from betaline_services.store.tables import TokenRow


def create(tx: Transaction, role: Role, name: str = "") -> str:
    """Store a new token and return its text, which cannot be recovered later.

    The text holds the start of the token's id, so that whoever finds a leaked token can revoke it.
    """
    token_id = uuid4().hex
    token = f"bl_{token_id[:8]}_{secrets.token_urlsafe(32)}"
    tx.add(TokenRow(id=token_id, digest=_digest(token), role=role, name=name, created_at=tx.now))
    return token


def listed(tx: Transaction) -> list[Token]:
    """Return all tokens, revoked ones included, newest first."""
    rows = tx.scalars(select(TokenRow).order_by(TokenRow.created_at.desc(), TokenRow.id))
    return [_record(row) for row in rows]


def revoke(tx: Transaction, short_id: str) -> Token:
    """Revoke the token whose id starts with `short_id`. Revoking it again changes nothing."""
    if not re.fullmatch("[0-9a-fA-F]{4,32}", short_id):
        # The message leaves the argument out, because it may be the secret token itself.
        raise Invalid("give 4 or more characters of the token's id, from `betaline token list`")
    match tx.scalars(select(TokenRow).where(TokenRow.id.startswith(short_id.lower()))).all():
        case [row]:
            row.revoked_at = row.revoked_at or tx.now
            return _record(row)
        case []:
            raise NotFound(f"there is no token {short_id}; `betaline token list` shows the ids")
        case _:
            raise Invalid(f"several ids start with {short_id}; give more characters")


def in_force(tx: Transaction) -> frozenset[str]:
    """Return the ids of the tokens that have not been revoked."""
    return frozenset(tx.scalars(select(TokenRow.id).where(TokenRow.revoked_at.is_(None))))


def authorize(tx: Transaction, token: str | None, needed: Role) -> str:
    """Return the token's id if its role includes `needed`.

    Raises `Unauthorized` for a missing, unknown or revoked token, and `Forbidden` for another role.
    """
    if not token:
        raise Unauthorized("no token was sent; set BETALINE_TOKEN, or send `Authorization: Bearer`")
    row = tx.scalar(select(TokenRow).where(TokenRow.digest == _digest(token)))
    if row is None or row.revoked_at:
        state = "has been revoked" if row else "is unknown"
        raise Unauthorized(f"the token {state}; `betaline token create` makes a new one")
    if not Role(row.role).includes(needed):
        raise Forbidden(f"this needs a token of the role {needed}, not {row.role}")
    return row.id


def _record(row: TokenRow) -> Token:
    return Token.model_validate(row, from_attributes=True)


def _digest(token: str) -> str:
    """Return the token's hash. It needs no salt, because 256 random bits cannot be guessed."""
    return sha256(token.encode()).hexdigest()
