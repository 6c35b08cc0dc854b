"""Waitress puts a large request on the disk before the application sees it, and would hang up if there is no room."""

from contextlib import suppress

from waitress.buffers import OverflowableBuffer
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error


class _NoRoom(Error):  # type: ignore[misc]
    code, reason = 503, "Service Unavailable"


class _Body(OverflowableBuffer):  # type: ignore[misc]
    """After a failure the rest is read and dropped, since a caller listens only once it has sent all."""

    failure: OSError | None = None

    def append(self, s: bytes) -> None:
        if not self.failure:
            try:
                super().append(s)
            except OSError as error:
                self.failure = error

    def close(self) -> None:
        with suppress(OSError):
            super().close()


class Parser(HTTPRequestParser):  # type: ignore[misc]
    _body: _Body | None = None

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self._body = self.body_rcv.buf = _Body(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        consumed: int = super().received(data)
        if self.completed and self._body is not None and (failure := self._body.failure):
            self.error = _NoRoom(f"the request cannot be put on the disk: {failure.strerror}")
        return consumed
