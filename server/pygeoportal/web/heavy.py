"""Requests for many records or many pixels take turns, so that they leave time and memory to the others."""

import ctypes
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import cast

from flask import Flask, current_app, g, request

from pygeoportal import limits
from pygeoportal.errors import BusyError, RequestError

_RETRY_SECONDS = 10
_LOOK_SECONDS = 0.2
# Only glibc has it, and only glibc keeps so much of what was freed.
_malloc_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)


class Lane:
    """A queue, of which the first few are served."""

    def __init__(self, what: str, at_once: int) -> None:
        self._what, self._at_once = what, at_once
        self._tickets: list[object] = []
        self._moved = threading.Condition()

    def __len__(self) -> int:
        return len(self._tickets)

    @contextmanager
    def turn(self) -> Iterator[None]:
        ticket = object()
        with self._moved:
            if len(self._tickets) >= self._at_once + limits.HEAVY_QUEUE:
                raise BusyError(self._what, _RETRY_SECONDS)
            self._tickets.append(ticket)
        try:
            self._wait(ticket)
            yield
        finally:
            with self._moved:
                self._tickets.remove(ticket)
                self._moved.notify_all()

    def _wait(self, ticket: object) -> None:
        deadline = time.monotonic() + limits.HEAVY_WAIT_SECONDS
        with self._moved:
            while self._tickets.index(ticket) >= self._at_once:
                if time.monotonic() >= deadline:
                    raise BusyError(self._what, _RETRY_SECONDS)
                self._moved.wait(_LOOK_SECONDS)
                _end_if_gone()


class Lanes:
    """Pictures have their own, since one takes a moment and a download may take a minute."""

    def __init__(self, app: Flask) -> None:
        self.records = Lane("requests for many records", limits.HEAVY_PAGES)
        self.pictures = Lane("requests for large maps", limits.HEAVY_MAPS)
        self.sign_ins = Lane("sign-ins", limits.PROVIDER_SIGN_INS)
        app.extensions["lanes"] = self
        app.teardown_request(_end_turn)

    @property
    def threads(self) -> int:
        """How many are being served or are waiting."""
        return len(self.records) + len(self.pictures) + len(self.sign_ins)


def lanes_of(app: Flask) -> Lanes:
    return cast(Lanes, app.extensions["lanes"])


def admit_records(count: int) -> None:
    """If these are many, wait for a turn, which lasts until the request ends."""
    if count > limits.LIGHT_RECORDS:
        _take_turn(lanes_of(current_app).records)


def admit_picture(width: int, height: int) -> None:
    if width * height > limits.LIGHT_PIXELS:
        _take_turn(lanes_of(current_app).pictures)


def admit_sign_in() -> None:
    """A provider that hangs would otherwise hold every thread."""
    _take_turn(lanes_of(current_app).sign_ins)


def check_caller() -> None:
    """End a heavy request if nobody is left to answer."""
    if "turn" in g:
        _end_if_gone()


def return_memory() -> None:
    """Give the system what a heavy request has freed."""
    if _malloc_trim and "turn" in g:
        _malloc_trim(0)


def _end_if_gone() -> None:
    if (has_gone := request.environ.get("waitress.client_disconnected")) and has_gone():
        raise RequestError("the caller has closed the connection", code="NoApplicableCode")


def _take_turn(lane: Lane) -> None:
    _end_if_gone()
    if "turn" not in g:
        turn = ExitStack()
        turn.enter_context(lane.turn())
        g.turn = turn


def _end_turn(_: object) -> None:
    return_memory()
    if turn := g.pop("turn", None):
        turn.close()
