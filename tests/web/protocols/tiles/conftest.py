import pytest

from wms_support import map_service


@pytest.fixture(scope="module")
def maps(tmp_path_factory):
    with map_service(tmp_path_factory.mktemp("tiles")) as client:
        yield client
