"""Serves the page and its routes."""

import errno
import mimetypes
import re
import secrets
import socket
from importlib.util import find_spec
from pathlib import Path
from typing import Self

import uvicorn
from starlette.applications import Starlette
from starlette.responses import FileResponse, PlainTextResponse
from starlette.routing import Mount, Route
from starlette.staticfiles import StaticFiles

from ..errors import InputError
from .core import Workbench
from .guard import Guard, is_loopback
from .routes import ROUTES

_STATIC = Path(__file__).with_name("static")
_LAST_PORT = 65535
_CLOSING_S = 2
_WSAEACCES = 10013
# `os.strerror` has no words for the errors of Windows' sockets.
_REFUSALS = {
    errno.EADDRINUSE: "that port is already in use; choose another",
    **dict.fromkeys((errno.EACCES, _WSAEACCES), "the system reserves that port; choose another"),
}


class Server(uvicorn.Server):
    """Listens as soon as it is made, so that `address` can be opened before `run` is called.

    `listen` is `HOST:PORT`, and `port` the instrument's. Raises InputError if it cannot listen.
    """

    def __init__(self, listen: str, port: str | None = None) -> None:
        host, self._socket = _listening(listen)
        token = secrets.token_urlsafe(18)
        self.is_shared = not is_loopback(host)
        self.address = f"http://{_shown(host)}:{self._socket.getsockname()[1]}/?token={token}"
        self.workbench = Workbench(port)
        super().__init__(
            uvicorn.Config(
                Guard(_application(self.workbench, token), token, host),
                log_config=None,
                log_level="error",
                access_log=False,  # It would hold the token.
                lifespan="off",
                ws="none",
                proxy_headers=False,
                server_header=False,
                timeout_graceful_shutdown=_CLOSING_S,
            )
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.workbench.close()
        self._socket.close()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup([self._socket])

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # Uvicorn waits for every response to end, and a stream of events never would.
        self.workbench.state.close()
        await super().shutdown(sockets)
        # After SIGTERM it ends the process at once, so the job has to be stopped here.
        self.workbench.close()


def _application(workbench: Workbench, token: str) -> Starlette:
    # Windows takes these from its registry, where other programs leave wrong ones.
    for ending, kind in {".js": "text/javascript", ".css": "text/css"}.items():
        mimetypes.add_type(kind, ending)
    routes = [
        *ROUTES,
        Route("/plotly.js", lambda _: FileResponse(_plotly_script())),
        Route("/map-styles-id", lambda _: PlainTextResponse(_map_styles_id())),
        Mount("/", StaticFiles(directory=_STATIC, html=True)),
    ]
    application = Starlette(routes=[Mount(f"/{token}", routes=routes)])
    application.state.workbench = workbench
    return application


def _plotly_script() -> Path:
    """Found without importing the package, which is slow."""
    package = find_spec("plotly")
    assert package
    return Path(str(package.origin)).with_name("package_data") / "plotly.min.js"


def _map_styles_id() -> bytes:
    """It is a hash, which changes with Plotly's version."""
    found = re.search(rb'getElementById\("([0-9a-f]{64})"\)', _plotly_script().read_bytes())
    return found[1] if found else b""


def _listening(listen: str) -> tuple[str, socket.socket]:
    host, _, number = listen.rpartition(":")
    host = host.strip("[]")
    if not (host and number.isdecimal() and int(number) <= _LAST_PORT):
        raise InputError(f"--listen needs an address and a port, as in 127.0.0.1:8000: '{listen}'")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        opened = socket.create_server((host, int(number)), family=family)
    except (OSError, TypeError) as error:
        cause = _REFUSALS.get(getattr(error, "errno", 0), "this PC has no such address")
        raise InputError(f"cannot listen on {listen}: {cause}") from None
    # Otherwise a point can wait 40 ms for the one before it to be acknowledged.
    opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return host, opened


def _shown(host: str) -> str:
    """A browser cannot open the address that stands for all of a PC's."""
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"[{host}]" if ":" in host else host
