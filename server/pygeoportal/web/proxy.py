"""Serving behind a reverse proxy."""

from collections.abc import Iterable
from ipaddress import ip_address
from urllib.parse import urlsplit
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask
from werkzeug.middleware.proxy_fix import ProxyFix

from pygeoportal.settings import Settings


class BehindProxy:
    def __init__(self, app: Flask, settings: Settings) -> None:
        self._app, self._proxies = app.wsgi_app, settings.proxies
        self._trusted = ProxyFix(app.wsgi_app, x_for=1, x_proto=1, x_host=1, x_port=1, x_prefix=1)
        # A forged public address misleads only its sender, but a forged caller's address would evade the throttle.
        self._local = ProxyFix(app.wsgi_app, x_for=0, x_proto=1, x_host=1, x_port=1, x_prefix=1)
        prefix = urlsplit(settings.url or "").path
        ambiguous = any(f"{rule.rule}/".startswith(f"{prefix}/") for rule in app.url_map.iter_rules())
        self._prefix = "" if ambiguous else prefix

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        # Some proxies pass the sub-path on, and some take it off.
        if self._prefix and f"{environ['PATH_INFO']}/".startswith(f"{self._prefix}/"):
            environ["PATH_INFO"] = environ["PATH_INFO"].removeprefix(self._prefix) or "/"
        try:
            peer = ip_address(environ.get("REMOTE_ADDR", ""))
        except ValueError:
            return self._app(environ, start)
        trusted = any(peer in network for network in self._proxies)
        return (self._trusted if trusted else self._local if peer.is_loopback else self._app)(environ, start)
