import pytest

from csw_support import client_of
from support import dublin_core, iso


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    lakes = [
        iso(f"lake-{n}", f"Lake survey {n}", "Depths.", ["Water"], [(10 * n, 40, 10 * n + 5, 45)], [("2006", "2008")])
        for n in range(1, 8)
    ]
    layer = '<dc:URI protocol="OGC:WMS" name="reeds">https://example.org/wms</dc:URI>'
    reeds = dublin_core(
        f"<dc:identifier>urn:x:reeds</dc:identifier><dc:title>Reed beds</dc:title><dc:subject>Plants</dc:subject>{layer}"
    )
    with client_of(tmp_path_factory.mktemp("csw30"), *lakes, reeds, private=[iso("secret")]) as client:
        yield client
