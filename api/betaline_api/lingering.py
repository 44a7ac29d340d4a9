"""This middleware lets a client finish sending a body that has been refused.

A connection that is closed with unread data is reset, and the client then never sees the refusal.
"""

from dataclasses import dataclass

import anyio
from starlette.types import ASGIApp, Message, Receive, Scope, Send

LINGER_SECONDS = 10
"""The rest of a refused body is read and dropped for at most this long."""


@dataclass(frozen=True)
class LingeringMiddleware:
    """This sends a refusal at once, but ends it only when the request's body has ended."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") not in ("POST", "PUT"):
            return await self.app(scope, receive, send)
        is_unread, is_refusal = True, False

        async def noting_receive() -> Message:
            nonlocal is_unread
            message = await receive()
            is_unread = message.get("more_body", False)
            return message

        async def lingering_send(message: Message) -> None:
            nonlocal is_refusal
            is_refusal = is_refusal or message.get("status", 0) >= 400
            is_last = message["type"] == "http.response.body" and not message.get("more_body")
            if is_refusal and is_last and is_unread:
                await send({**message, "more_body": True})
                with anyio.move_on_after(LINGER_SECONDS):
                    while is_unread:
                        await noting_receive()
                message = {"type": "http.response.body"}
            await send(message)

        return await self.app(scope, noting_receive, lingering_send)
