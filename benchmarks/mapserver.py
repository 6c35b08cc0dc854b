"""MapServer as a peer: one long-lived FastCGI process, drawing our shapefile with its spatial index."""

import os
import socket
import struct
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

_MAP = """MAP NAME "peer" EXTENT -180 -90 180 90 PROJECTION "init=epsg:4326" END
  WEB METADATA "wms_enable_request" "*" "wms_srs" "EPSG:4326" END END
  LAYER NAME "data_bounds" TYPE POLYGON STATUS ON DATA "data_bounds" PROJECTION "init=epsg:4326" END
    CLASS STYLE OUTLINECOLOR 13 63 120 WIDTH 1 END END
  END
END"""
_BEGIN, _END, _PARAMS, _STDIN, _STDOUT = 1, 3, 4, 5, 6


def _record(kind, content=b""):
    return struct.pack(">BBHHBx", 1, kind, 1, len(content), 0) + content


def _ask(path, query):
    values = {b"REQUEST_METHOD": b"GET", b"QUERY_STRING": query.encode()}
    pairs = b"".join(struct.pack(">BI", len(name), len(text) | 1 << 31) + name + text for name, text in values.items())
    with socket.socket(socket.AF_UNIX) as connection:
        connection.connect(path)
        connection.sendall(
            _record(_BEGIN, b"\0\1" + bytes(6)) + _record(_PARAMS, pairs) + _record(_PARAMS) + _record(_STDIN)
        )
        stream, output = connection.makefile("rb"), b""
        while (head := struct.unpack(">BBHHBx", stream.read(8)))[1] != _END:
            output += stream.read(head[3] + head[4])[: head[3]] * (head[1] == _STDOUT)
    return output.partition(b"\r\n\r\n")[2]


@contextmanager
def mapserver(archive):
    """Gives a function from a query string to the answer."""
    with tempfile.TemporaryDirectory() as name, socket.socket(socket.AF_UNIX) as listener:
        folder = Path(name)
        archive.extractall(folder)
        subprocess.run(["shptree", folder / "data_bounds.shp"], check=True, stdout=subprocess.DEVNULL)
        (folder / "peer.map").write_text(_MAP)
        (folder / "conf").write_text(f'CONFIG ENV MS_MAPFILE "{folder}/peer.map" END END')
        listener.bind(path := str(folder / "socket"))
        listener.listen()
        process = subprocess.Popen(
            "mapserv", stdin=listener, env={**os.environ, "MAPSERVER_CONFIG_FILE": str(folder / "conf")}
        )
        try:
            yield lambda query: _ask(path, query)
        finally:
            process.kill()
            process.wait()
