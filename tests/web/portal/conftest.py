import pytest
from lxml import html


@pytest.fixture
def submit(client):
    """Posts a form with the token that the site's pages carry."""

    def submit(path, **fields):
        token = html.fromstring(client.get("/sign-in").data).xpath("//*[@name='csrf_token']/@value")[0]
        return client.post(path, data={"csrf_token": token, **fields}, follow_redirects=True)

    return submit


@pytest.fixture
def sign_in(catalog, submit):
    def sign_in(name, admin=False):
        catalog.accounts.add(name, "secret", admin)
        submit("/sign-in", name=name, password="secret", next="/health")

    return sign_in
