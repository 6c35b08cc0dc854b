"""Stock pycsw, as a peer: `load DATABASE FOLDER...` or `serve DATABASE PORT`.

It needs an older SQLAlchemy than ours, which `make` puts into .venv/peer; run this with that on PYTHONPATH.
"""

import logging
import sys
import warnings
from configparser import ConfigParser
from pathlib import Path
from wsgiref.simple_server import WSGIRequestHandler, make_server

warnings.simplefilter("ignore")
logging.disable()

import pycsw  # noqa: E402
from pycsw.core import admin, config  # noqa: E402
from pycsw.server import Csw  # noqa: E402

_HOME = str(Path(pycsw.__file__).parents[1])


def load(database, *folders):
    admin.setup_db(database, "records", _HOME, create_plpythonu_functions=False)
    for folder in folders:
        admin.load_records(config.StaticContext(), database, "records", folder)


def serve(database, port):
    def application(environ, start):
        settings = ConfigParser()
        settings["server"] = {
            "home": _HOME,
            "url": f"http://127.0.0.1:{port}/",
            "maxrecords": "10",
            "profiles": "apiso",
        }
        settings["repository"] = {"database": database, "table": "records"}
        settings["metadata:main"] = {
            "identification_title": "Stock pycsw",
            "identification_keywords": "peer",
            "identification_keywords_type": "theme",
            "contact_email": "peer@example.org",
        }
        settings["metadata:inspire"] = {"enabled": "false"}
        status, body = Csw(settings, environ).dispatch_wsgi()
        start(status, [("Content-Type", "application/xml"), ("Content-Length", str(len(body)))])
        return [body]

    WSGIRequestHandler.log_message = lambda *_: None
    make_server("127.0.0.1", int(port), application).serve_forever()


if __name__ == "__main__":
    {"load": load, "serve": serve}[sys.argv[1]](*sys.argv[2:])
