"""One connection, as Waitress keeps it."""

import socket
from contextlib import suppress

from waitress.channel import HTTPChannel

from pygeoportal.web.request_bodies import Parser


class Channel(HTTPChannel):  # type: ignore[misc]
    """A caller who has stopped sending may have gone or may be listening, and nothing tells which.

    Waitress would hang up. Here it is answered, unless the request is heavy and asks `check_client_disconnected`.
    """

    parser_class = Parser
    _has_ended = False

    def check_client_disconnected(self) -> bool:
        return self._has_ended or not self.connected

    def readable(self) -> bool:
        return bool(super().readable()) and not (self._has_ended and self.requests)

    def handle_read(self) -> None:
        # An answer may have been finished since `readable` was asked.
        if self.requests or self.total_outbufs_len:
            with suppress(OSError):
                if not self.socket.recv(1, socket.MSG_PEEK):
                    self._has_ended = True
                    return
        super().handle_read()
