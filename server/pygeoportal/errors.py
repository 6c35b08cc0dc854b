"""Errors whose message is meant for the person who caused them."""


class GeoportalError(Exception):
    """The base of every expected failure."""


class ConfigurationError(GeoportalError):
    """The configuration, or the way a command was called, is wrong."""


class DocumentError(GeoportalError):
    """A document cannot be read."""


class ClashError(GeoportalError):
    """An identifier already belongs to another document."""


class NotFoundError(GeoportalError):
    """There is no such record, or the caller may not read it."""


class StorageError(GeoportalError):
    """The database or the data folder cannot be used."""


class RequestError(GeoportalError):
    """A request or query is wrong; `parameter` names the part at fault and `code` is an OGC code."""

    def __init__(self, message: str, parameter: str = "", code: str = "InvalidParameterValue") -> None:
        super().__init__(message)
        self.parameter = parameter
        self.code = code


def quoted(value: object, limit: int = 120) -> str:
    """A value as it is shown in a message: in quotes, printable, on one line, and not too long."""
    text = "".join(char if char.isprintable() else " " for char in str(value)[: limit + 1])
    return f'"{text[:limit]}…"' if len(text) > limit else f'"{text}"'
