from contextlib import ExitStack, closing

import pytest

from pygeoportal.gazetteer.gazetteer import Gazetteer
from pygeoportal.settings.places import PlacesSettings


@pytest.fixture(scope="session")
def world(tmp_path_factory):
    with closing(Gazetteer(tmp_path_factory.mktemp("world"), PlacesSettings())) as gazetteer:
        yield gazetteer


@pytest.fixture
def with_file(tmp_path, data):
    """Writes a file of the operator's places; gives a gazetteer that has it."""
    with ExitStack() as opened:

        def with_file(content, name="places.csv"):
            (tmp_path / name).write_bytes(content.encode())
            return opened.enter_context(closing(Gazetteer(data, PlacesSettings(files=[tmp_path / name]))))

        yield with_file
