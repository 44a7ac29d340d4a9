"""These are the `betaline token` commands, which create, list and revoke the API's tokens.

They work on the database directly and not through the API, so that no token can make another.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from betaline.cli.options import Json, argument, example
from betaline.cli.terminal import answer, answer_text_or_json
from betaline_schema.api.roles import Role

if TYPE_CHECKING:
    from betaline_services.store.database import Transaction

commands = typer.Typer(
    help="Manage the API's tokens, in BETALINE_DATABASE_URL.",
    no_args_is_help=True,
    epilog=example("token create --role engineer"),
)


@commands.command(
    epilog=example("token create --role engineer --user ann", "token create --role worker")
)
def create(
    role: Annotated[Role, typer.Option(help="What the token allows.")],
    name: Annotated[str, typer.Option(help="Who or what will use the token.")] = "",
    user: Annotated[
        str | None, typer.Option(help="Who will own the studies that it submits.")
    ] = None,
) -> None:
    """Print a new token, which cannot be shown again."""
    from betaline_services import tokens

    with _transaction() as tx:
        secret = tokens.create(tx, role, name, user)
    answer(secret)


@commands.command("list", epilog=example("token list"))
def list_tokens(as_json: Json = False) -> None:
    """List the tokens, newest first, without their secrets."""
    from betaline.cli.formats.listings import token_table
    from betaline_services import tokens

    with _transaction() as tx:
        found = tokens.listed(tx)
    answer_text_or_json(token_table(found), found, as_json)


@commands.command(epilog=example("token revoke 9c41d07e"))
def revoke(
    token: Annotated[str, argument("ID", "A token's id, or the start of it.")],
    as_json: Json = False,
) -> None:
    """Revoke a token, at once and on every server."""
    from betaline.cli.formats.wording import short
    from betaline_services import tokens

    with _transaction() as tx:
        revoked = tokens.revoke(tx, token)
    text = f"The {revoked.role} token {short(revoked.id)} is revoked."
    answer_text_or_json(text, revoked, as_json)


@contextmanager
def _transaction() -> "Iterator[Transaction]":
    from betaline import settings
    from betaline_services.store import schema_version
    from betaline_services.store.database import Database

    with closing(Database(settings.database_url())) as database:
        schema_version.require_current(database)
        with database.writing() as tx:
            yield tx
