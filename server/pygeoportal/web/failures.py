"""The HTTP status and headers of each expected error."""

import logging

from pygeoportal.errors import (
    BusyError,
    ClashError,
    DocumentError,
    ForbiddenError,
    GeoportalError,
    NotFoundError,
    RequestError,
    SignInError,
    ThrottledError,
    WriterError,
)

log = logging.getLogger(__name__)

_STATUS = {RequestError: 400, DocumentError: 400, SignInError: 401, ForbiddenError: 403, NotFoundError: 404}
_STATUS |= {ClashError: 409, ThrottledError: 429, WriterError: 500}


def status_of(error: GeoportalError) -> tuple[int, dict[str, str]]:
    status = next((_STATUS[kind] for kind in type(error).__mro__ if kind in _STATUS), 503)
    if status >= 500 and not isinstance(error, BusyError):
        log.error("%s", error)
    headers = {"WWW-Authenticate": 'Basic realm="pygeoportal", charset="UTF-8"'} if status == 401 else {}
    return status, headers | (
        {"Retry-After": str(error.seconds)} if isinstance(error, ThrottledError | BusyError) else {}
    )
