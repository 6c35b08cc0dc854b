import pytest
from sqlalchemy import make_url

from pygeoportal.settings import Settings


@pytest.fixture
def read(tmp_path, monkeypatch):
    def read(text, **variables):
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        (path := tmp_path / "portal.yml").write_text(text)
        return Settings.read(path)

    return read


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        *((password, password) for password in ("p@ss", "a/b:c?d#e", "100%", "%zz", "50%ab", "a@%41", "ż +${HOST}")),
        ("p%40ss%2Fword", "p@ss/word"),
        ("100%25/", "100%/"),
    ],
)
def test_a_database_password_from_the_environment_arrives_whole(read, given, meant):
    text = "database: postgresql://${NAME}:${PASSWORD}@${HOST}/catalogue"
    url = make_url(read(text, NAME="ana", PASSWORD=given, HOST="db.invalid:5433").database)
    assert (url.username, url.password, url.host, url.port) == ("ana", meant, "db.invalid", 5433)


def test_a_whole_url_from_the_environment_is_left_as_it_is(read):
    url = "postgresql://ana:p%40ss@db.invalid/catalogue"
    assert read("database: ${URL}", URL=url).database == url
