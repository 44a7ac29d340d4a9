"""This module opens the listening socket of `betaline serve` and `betaline dashboard`."""

import socket


def listen(host: str, port: int) -> socket.socket:
    try:
        family, *_, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        listener = socket.create_server(address[:2], family=family)
    except (OSError, UnicodeError) as error:
        raise OSError(f"cannot listen on {host}:{port}: {error}") from None
    # Accepted connections inherit this. Without it every reply waits 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
