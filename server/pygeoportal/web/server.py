"""Running the application: Gunicorn keeps the worker processes, and in each Waitress keeps the connections.

Gunicorn's own workers give a connection a thread before its request has arrived, so a few slow ones starve the rest.
"""

import logging
import os
import resource
import socket
import sys
import time
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication
from gunicorn.workers.base import Worker
from waitress import create_server, wasyncore

from pygeoportal import limits
from pygeoportal.harvest.schedule import start_in_background
from pygeoportal.web import upkeep
from pygeoportal.web.channel import Channel
from pygeoportal.web.context import Services
from pygeoportal.web.heavy import lanes_of

# It warns whenever a request has to wait for a thread.
logging.getLogger("waitress.queue").setLevel(logging.ERROR)

# For ordinary requests. Each heavy one, served or waiting, adds its own.
_THREADS = 8
# A search lets go of Python's lock dozens of times, and each time a busy thread may keep it for this long.
_SWITCH_SECONDS = 0.001
# How long a request that has begun to arrive may pause, once the server is stopping.
_LAST_PATIENCE = 3


class _Worker(Worker):  # type: ignore[misc]
    def run(self) -> None:
        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = 4 * limits.CONNECTIONS if hard == resource.RLIM_INFINITY else min(4 * limits.CONNECTIONS, hard)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
        sys.setswitchinterval(_SWITCH_SECONDS)
        sockets: dict[int, Any] = {}
        server: Any = create_server(
            self.wsgi,
            sockets,
            sockets=[self.sockets[0].sock],
            threads=_THREADS,
            connection_limit=limits.CONNECTIONS + 100,
            channel_timeout=limits.IDLE_SECONDS,
            cleanup_interval=5,
            max_request_body_size=limits.DOCUMENT_BYTES + 2**20,
            max_request_header_size=limits.HEADER_BYTES,
            recv_bytes=65536,
            # No thread is to wait for a reader. What is not yet read goes to a file, and `_close_stalled` bounds that.
            outbuf_high_watermark=sys.maxsize,
            outbuf_overflow=2**18,
            # Only by reading on does it notice that a caller has gone.
            channel_request_lookahead=1,
            clear_untrusted_proxy_headers=False,
            log_socket_errors=False,
            ident="pygeoportal",
        )
        server.channel_class = Channel
        notified, lanes = 0.0, lanes_of(self.wsgi)
        while self.alive and self.ppid == os.getppid():
            wasyncore.loop(0.1, True, sockets, 1)
            server.task_dispatcher.set_thread_count(_THREADS + lanes.threads)
            _close_stalled(server)
            _make_room(server)
            if time.monotonic() - notified > 5:
                notified = time.monotonic()
                self.notify()
        server.accepting, deadline = False, time.monotonic() + self.cfg.graceful_timeout
        wasyncore.loop(0.05, True, sockets, 2)
        while time.monotonic() < deadline and any(map(_is_busy, list(server.active_channels.values()))):
            wasyncore.loop(0.05, True, sockets, 1)


def _is_busy(channel: Any) -> bool:
    arriving = channel.request is not None and time.time() - channel.last_activity < _LAST_PATIENCE
    return bool(channel.requests or channel.total_outbufs_len or arriving)


def _close_stalled(server: Any) -> None:
    """Waitress closes a connection only when it can write to it, which is never if the other end reads nothing."""
    # With just one request left, its thread is handing the answer over at this moment.
    sending = [one for one in server.active_channels.values() if one.total_outbufs_len and len(one.requests) != 1]
    unsent, cutoff = sum(channel.total_outbufs_len for channel in sending), time.time() - limits.IDLE_SECONDS
    # First go those that have asked for still more.
    sending.sort(key=lambda channel: (not channel.requests, channel.last_activity))
    for channel in sending:
        # One answer alone may be of any size.
        crowded = unsent > limits.UNSENT_BYTES and (channel.requests or channel is not sending[-1])
        if crowded or channel.will_close or (channel.last_activity < cutoff and not channel.requests):
            unsent -= channel.total_outbufs_len
            channel.handle_close()


def _make_room(server: Any) -> None:
    """At the limit, close the oldest connections that are not being answered."""
    if len(server.active_channels) > limits.CONNECTIONS:
        waiting = [channel for channel in server.active_channels.values() if not channel.requests]
        for channel in sorted(waiting, key=lambda channel: channel.creation_time)[:100]:
            channel.will_close = True


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: Flask, options: dict[str, Any]) -> None:
        self._app, self._options = app, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        """Runs in each worker, since threads do not survive a fork."""
        services: Services = self._app.extensions["pygeoportal"]
        upkeep.start_in_background(services)
        if services.catalog.settings.harvester.in_server:
            start_in_background(services.catalog)
        return self._app


def run_server(app: Flask, listener: socket.socket, workers: int) -> None:
    """The workers are forks of this process, so the application's catalogue must be closed."""
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": _Worker,
        "timeout": 120,
        "graceful_timeout": 60,
        "loglevel": "warning",
        "control_socket_disable": True,
    }
    _Server(app, options).run()
