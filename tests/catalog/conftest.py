import pytest

from pygeoportal.settings import Settings


@pytest.fixture
def settings(database):
    """The store's tests run on both databases."""
    return Settings(database=database)
