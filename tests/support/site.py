"""A web site on loopback whose pages a test writes, and which notes every request."""

import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

HTML = "text/html; charset=utf-8"


def page(text="", *links, head=""):
    anchors = "".join(f'<a href="{link}">→</a>' for link in links)
    return f"<html><head>{head}</head><body><p>{text}</p>{anchors}</body></html>"


def reply(body="", status=200, content_type=HTML, **headers):
    """A route. `retry_after="1"` is the header Retry-After."""

    def answer(handler):
        data = body.encode() if isinstance(body, str) else body
        handler.send_response(status)
        for name, value in {"content_type": content_type, "content_length": len(data), **headers}.items():
            handler.send_header(name.replace("_", "-"), str(value))
        handler.end_headers()
        handler.wfile.write(data)

    return answer


def redirect(location):
    return reply(status=302, location=location)


def robots(*lines):
    return reply("\n".join(("User-agent: *", *lines)), content_type="text/plain")


def in_turn(*routes):
    """Each route answers once, and the last from then on."""
    left = list(routes)
    return lambda handler: _answer(left.pop(0) if len(left) > 1 else left[0], handler)


def _answer(route, handler):
    (route if callable(route) else reply(route))(handler)


@dataclass
class Hit:
    path: str
    headers: object
    at: float


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site = self.server.site
        site.hits.append(Hit(self.path, self.headers, time.monotonic()))
        with suppress(ConnectionError):
            _answer(site.routes.get(self.path, site.otherwise), self)

    def log_message(self, *_):
        pass


class _Server(ThreadingHTTPServer):
    request_queue_size = 128

    def handle_error(self, *_):
        pass


class Site:
    """`routes` maps a path to HTML, or to a function of the request's handler."""

    def __init__(self, routes=None, *, port=0, tls=None):
        self.routes = dict(routes or {})
        self.otherwise = reply(status=404)
        self.hits = []
        self.closing = threading.Event()
        self._server = _Server(("127.0.0.1", port), _Handler)
        self._server.site = self
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()

    @property
    def paths(self):
        """In order, without the two that any crawl asks for."""
        return [hit.path for hit in self.hits if hit.path not in ("/robots.txt", "/sitemap.xml")]

    def times(self, path=None):
        return [hit.at for hit in self.hits if path in (None, hit.path)]

    def close(self):
        self.closing.set()
        self._server.shutdown()
        self._server.server_close()
