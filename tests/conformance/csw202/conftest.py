import pytest
from lxml import etree

from csw_support import client_of, schema_2


@pytest.fixture(scope="module")
def client(corpus, tmp_path_factory):
    """Serves the twelve records of OGC's suite."""
    with client_of(tmp_path_factory.mktemp("csw202"), folders=[corpus / "dublincore" / "cite"]) as client:
        yield client


@pytest.fixture
def valid(schemas):
    """The root of an answer, which must be XML by the official schema."""

    def valid(response):
        assert response.status_code == 200 and response.mimetype.endswith("/xml")
        schema_2(schemas).assertValid(root := etree.fromstring(response.data))
        return root

    return valid
