import pytest
from lxml import etree

from wms_support import Wms, map_service


@pytest.fixture(scope="session")
def map_client(tmp_path_factory):
    with map_service(tmp_path_factory.mktemp("wms")) as client:
        yield client


@pytest.fixture(params=["1.1.1", "1.3.0"])
def wms(request, map_client):
    return Wms(map_client, request.param)


@pytest.fixture
def validate(schemas):
    """Validates a document against the official schema or DTD that it names."""

    def validate(content):
        root = etree.fromstring(content)
        dtd = root.getroottree().docinfo.system_url
        address = dtd or root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation").split()[1]
        path = str(schemas / address.removeprefix("http://schemas.opengis.net/"))
        (etree.DTD(path) if dtd else etree.XMLSchema(file=path)).assertValid(root)

    return validate
