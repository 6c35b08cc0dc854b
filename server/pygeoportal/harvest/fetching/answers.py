"""What a server answers."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from email.utils import parsedate_to_datetime
from typing import Any

from pygeoportal.errors import HarvestError
from pygeoportal.formats.syntaxes import read_json
from pygeoportal.model.text.encoding import decode

SUCCESS = (200, 203)


@dataclass(frozen=True)
class Answer:
    # After any redirects.
    url: str
    status: int
    headers: Mapping[str, str]
    content: bytes
    # Whether its length or its encoding shows that all of it arrived.
    is_framed: bool = True

    @property
    def media_type(self) -> str:
        return self.headers.get("Content-Type", "").partition(";")[0].strip().lower()

    def json(self) -> Any:
        """Raises DocumentError."""
        return read_json(decode(self.content)[0])[0]

    def time(self, header: str = "Date") -> float | None:
        """In seconds since 1970."""
        with suppress(ValueError, OverflowError):
            return parsedate_to_datetime(self.headers.get(header, "")).timestamp()
        return None

    def conditions(self) -> dict[str, str]:
        """The header with which to ask whether it has changed, if there is one to go by."""
        if tag := self.headers.get("ETag"):
            return {"If-None-Match": tag}
        # A file may change again within the second in which it was fetched.
        changed, now = self.time("Last-Modified"), self.time()
        return {"If-Modified-Since": self.headers["Last-Modified"]} if changed and changed != now else {}


class StatusError(HarvestError):
    """The server answered, but not with success. `answer` holds the start of what it said."""

    def __init__(self, message: str, advice: str, answer: Answer) -> None:
        super().__init__(message, advice, answer.url)
        self.answer = answer


class GoneError(StatusError):
    """The server says that there is no such thing."""


class TooLargeError(HarvestError):
    """The answer is beyond the limit on a document."""
