"""Running the application under Gunicorn."""

import socket
from pathlib import Path
from typing import Any

from flask import Flask
from gunicorn.app.base import BaseApplication

from pygeoportal.catalog.catalog import Catalog
from pygeoportal.harvest.schedule import start_in_background
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app


class _Server(BaseApplication):  # type: ignore[misc]
    def __init__(self, data: Path, settings: Settings, options: dict[str, Any]) -> None:
        self._data, self._settings, self._options = data, settings, options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:
                self.cfg.set(name, value)

    def load(self) -> Flask:
        """Runs in each worker: connections and index threads do not survive a fork."""
        catalog = Catalog(self._data, self._settings)
        if self._settings.harvester.in_server:
            start_in_background(catalog)
        return create_app(catalog)


def run_server(data: Path, settings: Settings, listener: socket.socket, workers: int) -> None:
    options = {
        "bind": f"fd://{listener.detach()}",
        "workers": workers,
        "worker_class": "gthread",
        "threads": 8,
        "timeout": 120,
        "loglevel": "warning",
        "limit_request_line": 0,
        "control_socket_disable": True,
    }
    _Server(data, settings, options).run()
