"""An entity tag for all the pages of a listing at once."""

from hashlib import sha256

import numpy as np
from flask import request

from pygeoportal import __version__
from pygeoportal.query.fields import BY_NAME
from pygeoportal.query.tree import EVERYTHING
from pygeoportal.web import context


def listing_tag() -> str:
    """From the change times of what the caller may read. The log's own number would betray private changes."""
    catalog = context.catalog()
    times = np.sort(context.view().numbers(BY_NAME["dateChanged"], EVERYTHING))
    service = catalog.settings.service.model_dump_json()
    setting = (__version__, catalog.reader.fingerprint, service, context.base_url(), request.full_path)
    return f"all-pages-{sha256(repr(setting).encode() + times.tobytes()).hexdigest()[:32]}"
