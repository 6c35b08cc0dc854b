"""Letting the scripts of other sites read what anyone may read."""

from flask import Response, request

from pygeoportal.web import context


def allow(response: Response) -> Response:
    """Runs after every route. Browsers send no credentials where any origin is allowed."""
    # A proxy may hand what is public to any caller, whoever asked first.
    if context.caller().name and not response.cache_control.public:
        return response
    response.headers["Access-Control-Allow-Origin"] = "*"
    response.headers.setdefault("Access-Control-Expose-Headers", "ETag")
    if request.method == "OPTIONS":
        response.headers["Access-Control-Allow-Methods"] = "GET, POST"
        response.headers["Access-Control-Allow-Headers"] = "Content-Type, If-None-Match, SOAPAction, X-Requested-With"
        response.headers["Access-Control-Max-Age"] = "86400"
    return response
