"""The listening socket, and the HTTP server on it."""

import errno
import socket

import uvicorn
from starlette.types import ASGIApp

from yinyi_pipeline.errors import YinyiError


def listen(host: str, port: int) -> socket.socket:
    """Bound here, so that a taken port is one clear line and port 0 can be told to the user."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host.strip("[]"), port), family=family)
    except (OSError, TypeError) as error:
        taken = getattr(error, "errno", None) == errno.EADDRINUSE
        cause = "another program does; choose another --port" if taken else getattr(error, "strerror", error)
        raise YinyiError(f"cannot listen on {host}:{port}: {cause}") from error
    # Connections inherit this. Without it, a response's body waits 40 ms for its head to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def make_server(app: ASGIApp) -> uvicorn.Server:
    config = uvicorn.Config(
        app, log_config=None, access_log=False, server_header=False, ws="none", timeout_graceful_shutdown=5
    )
    return uvicorn.Server(config)
