"""The request log, /health and /metrics. Neither of the two tells of private records."""

import json
import os
import time
from collections.abc import Iterator
from logging import INFO, Logger, StreamHandler
from logging.handlers import WatchedFileHandler
from pathlib import Path

from flask import Flask, Response, g, jsonify, request
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from pygeoportal import __version__
from pygeoportal.errors import ConfigurationError, StorageError
from pygeoportal.model.access import ANONYMOUS
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.util.disks import is_full
from pygeoportal.util.loops import loop_states
from pygeoportal.web import context

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)


class Monitor:
    def __init__(self, app: Flask, settings: Settings) -> None:
        self._registry, self._log = CollectorRegistry(), _request_log(settings)
        self._requests = Counter(
            "pygeoportal_requests", "Requests answered", ["route", "status"], registry=self._registry
        )
        self._seconds = Histogram(
            "pygeoportal_request_seconds", "Time to answer", ["route"], registry=self._registry, buckets=_SECONDS
        )
        app.before_request(self._begin)
        app.after_request(self._end)
        app.add_url_rule("/health", "health", self._health)
        app.add_url_rule("/metrics", "metrics", self._metrics)

    def _begin(self) -> None:
        g.started = time.perf_counter()

    def _end(self, response: Response) -> Response:
        seconds, route = time.perf_counter() - g.started, request.url_rule.rule if request.url_rule else "none"
        # The shared counts are in mapped files, and a write to one that finds no room kills the process.
        if not ((shared := os.environ.get("PROMETHEUS_MULTIPROC_DIR")) and is_full(Path(shared))):
            self._requests.labels(route, response.status_code).inc()
            self._seconds.labels(route).observe(seconds)
        if self._log:
            line = {"time": moments.iso(moments.now()), "address": request.remote_addr, "user": context.caller().name}
            line |= {"method": request.method, "path": request.full_path.removesuffix("?")[:2000]}
            outcome = {"status": response.status_code, "bytes": response.content_length, "ms": round(seconds * 1000, 1)}
            self._log.info(json.dumps(line | outcome))
        return response

    def _health(self) -> Response:
        context.view()
        # Only the names: the causes, which are in the server's log, may tell of sites and records.
        if failing := [name for name, fails in loop_states(context.catalog().folder).items() if fails]:
            return jsonify(status="degraded", failing=failing, version=__version__)
        return jsonify(status="ready", version=__version__)

    def _metrics(self) -> Response:
        (shown := CollectorRegistry()).register(_Catalogue())
        # Under `serve`, the workers count into shared files.
        if shared := "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            MultiProcessCollector(shown)  # type: ignore[no-untyped-call]
        own = b"" if shared else generate_latest(self._registry)
        return Response(generate_latest(shown) + own, content_type=CONTENT_TYPE_LATEST)


class _Catalogue(Collector):
    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            count = context.catalog().view(ANONYMOUS).count()
        except StorageError:
            count = None
        yield GaugeMetricFamily("pygeoportal_ready", "Whether the store and the index can be used", count is not None)
        yield GaugeMetricFamily("pygeoportal_public_records", "Records listed to the public", count)
        loops = GaugeMetricFamily("pygeoportal_loop_failing", "Whether a background loop is failing", labels=["loop"])
        for name, fails in loop_states(context.catalog().folder).items():
            loops.add_metric([name], fails)
        yield loops


def _request_log(settings: Settings) -> Logger | None:
    if not (path := settings.request_log):
        return None
    log = Logger("requests", INFO)
    try:
        log.addHandler(StreamHandler() if path.name == "-" else WatchedFileHandler(path))
    except OSError as error:
        raise ConfigurationError(f"request_log: {path}: {error.strerror}") from error
    return log
