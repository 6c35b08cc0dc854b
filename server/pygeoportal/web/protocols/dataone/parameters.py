"""The parameters of a call, each of which is obeyed or refused."""

from flask import request

from pygeoportal.errors import RequestError, quoted
from pygeoportal.query.tree import check_length

# jQuery adds this to get past caches.
_WITHOUT_EFFECT = "_"


def accepted(*names: str) -> dict[str, str]:
    """The value of each of these names, empty if it is not given. Any other parameter is an error."""
    for name, values in request.args.lists():
        if name not in (*names, _WITHOUT_EFFECT):
            hint = f"; this call takes {', '.join(names)}" if names else ""
            raise RequestError(f"the parameter {quoted(name)} is not supported{hint}", name)
        if len(values) > 1:
            raise RequestError(f"{name} is given more than once", name)
        check_length(values[0], name)
    return {name: request.args.get(name, "") for name in names}
