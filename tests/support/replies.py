"""A loopback HTTP server whose every reply comes from one function."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@contextmanager
def replying(answer):
    """`answer(request)` returns (status, headers, body), or a dict to send as JSON. Yields the URL."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            self.query = dict(parse_qsl(urlsplit(self.path).query))
            reply = answer(self)
            status, headers, body = (200, {}, reply) if isinstance(reply, dict) else reply
            body = json.dumps(body).encode() if isinstance(body, dict) else body
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **headers}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
