"""A web server on loopback, for the harvester to fetch from."""

import hashlib
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site, path = self.server, urlsplit(self.path).path
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        below = sorted(
            {"".join(name.removeprefix(path).partition("/")[:2]) for name in site.files if name.startswith(path)}
        )
        listing = '<a href="../">Up</a> <a href="?C=N">Name</a>' + "".join(
            f'<a href="{name}">{name}</a>' for name in below
        )
        found = site.files.get(path, listing.encode() if path.endswith("/") else 404)
        with suppress(OSError):
            found = found(self) if callable(found) else found
            if found is not None:
                self._answer(*found if isinstance(found, tuple) else (found, {}), path)

    do_POST = do_GET

    def _answer(self, found, headers, path):
        status, body = (found, b"") if isinstance(found, int) else (200, found)
        tag = f'"{hashlib.md5(body).hexdigest()}"'
        if status == 200 and self.headers.get("If-None-Match") == tag:
            status, body = 304, b""
        self.server.served.append((path, status))
        self.send_response(status)
        for name, value in {"ETag": tag, "Content-Length": len(body), **headers}.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def running_site(tls=None):
    """`files` maps a path to bytes or a status, alone or paired with headers, or to a function that gives one."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as site:
        site.files, site.served, site.ended = {}, [], threading.Event()
        site.url = f"{'https' if tls else 'http'}://127.0.0.1:{site.server_port}"
        site.hang = lambda _: site.ended.wait(60) and None
        site.socket = tls.wrap_socket(site.socket, server_side=True) if tls else site.socket
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        yield site
        site.ended.set()
        site.shutdown()
