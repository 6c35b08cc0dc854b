"""Errors whose message is meant for the person who caused them."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager


class GeoportalError(Exception):
    """The base of every expected failure."""


class ConfigurationError(GeoportalError):
    """The configuration, or the way a command was called, is wrong."""


class DocumentError(GeoportalError):
    """A document cannot be read."""


class WriterError(GeoportalError):
    """A plugin cannot write a record."""


class ClashError(GeoportalError):
    """An identifier already belongs to another document."""


class NotFoundError(GeoportalError):
    """There is no such record, or the caller may not read it."""


class SignInError(GeoportalError):
    """The caller's credentials are wrong or missing."""


class ProviderError(GeoportalError):
    """The outside provider of sign-ins is away, or its answer is of no use."""


class ThrottledError(GeoportalError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"too many failed sign-ins; try again in {seconds} seconds")
        self.seconds = seconds


class BusyError(GeoportalError):
    def __init__(self, what: str, seconds: int) -> None:
        super().__init__(f"the server is busy with other {what}; ask for less, or try again in {seconds} seconds")
        self.seconds = seconds


class ForbiddenError(GeoportalError):
    """The caller lacks a permission."""


class StorageError(GeoportalError):
    """The database or the data folder cannot be used."""


class HarvestError(GeoportalError):
    """Something cannot be fetched or listed. `advice` says what to do, and `url` where it happened."""

    def __init__(self, message: str, advice: str = "", url: str = "") -> None:
        super().__init__(message)
        self.advice = advice
        self.url = url


class RequestError(GeoportalError):
    """A request or query is wrong; `parameter` names the part at fault and `code` is an OGC code."""

    def __init__(self, message: str, parameter: str = "", code: str = "InvalidParameterValue") -> None:
        super().__init__(message)
        self.parameter = parameter
        self.code = code


@contextmanager
def located(parameter: str) -> Iterator[None]:
    """Name the parameter in any error that does not name one yet."""
    try:
        yield
    except DocumentError as error:
        raise RequestError(f"in {parameter}: {error}", parameter) from error
    except RequestError as error:
        if error.parameter:
            raise
        raise RequestError(f"in {parameter}: {error}", parameter, error.code) from error


@contextmanager
def reporting_full_disk() -> Iterator[None]:
    """Any write at all may be the one that finds no room."""
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        raise StorageError(f"the disk is full: {error.strerror}") from error


def quoted(value: object, limit: int = 120) -> str:
    """A value as it is shown in a message: in quotes, printable, on one line, and not too long."""
    text = str(value)[: limit + 1]
    if not text.isprintable():
        text = "".join(char if char.isprintable() else " " for char in text)
    return f'"{text[:limit]}…"' if len(text) > limit else f'"{text}"'


class NoRecordError(DocumentError):
    """A file that is no metadata, or rightly holds no record. Among the files of a folder, it is passed over."""
