import pytest
from lxml import html

from pygeoportal.harvest.harvester import Harvester
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from support import iso


@pytest.fixture
def settings(site):
    return Settings(harvester={"retries": 0, "smtp_server": "127.0.0.1", "smtp_port": site.server_port})


def test_sites_stand_worst_first_with_their_owner_runs_and_records(catalog, client, site, user, monkeypatch):
    root, _, _, harvester = user("root", admin=True), user("ana"), user("gone"), Harvester(catalog)
    site.files = {"/good/a.xml": iso("a"), "/good/b.xml": iso("b"), "/flawed/c.xml": b"<", "/broken/": 500}
    site.files |= {"/late/d.xml": iso("d"), "/flawed/e.xml": iso("e")}
    owners = {"good": "ana", "new": "", "flawed": "ana", "orphan": "gone", "late": "ana", "broken": "ana"}
    sites = {
        name: harvester.sites.add(f"{site.url}/{name}/", "waf", [], "1w", who, True) for name, who in owners.items()
    }
    long_ago = moments.now() - 10 * moments.DAY
    with monkeypatch.context() as clock:
        clock.setattr(moments, "now", lambda: long_ago)
        harvester.harvest([sites["late"], sites["flawed"]], only_due=False)
    harvester.harvest([sites[name] for name in ("good", "flawed", "broken")], only_due=False)
    # As a run leaves it that holds documents back.
    harvester.sites.change(sites["flawed"], due=long_ago)
    # Due, but the schedule's daily look may be still to come.
    harvester.sites.change(sites["good"], due=moments.now() - moments.DAY // 2)
    catalog.accounts.remove("gone")
    rows = []
    for card in html.fromstring(client.get("/admin/sites", headers=root).text).xpath("//article"):
        owner, last, following, records = (cell.text_content().strip() for cell in card.iter("dd"))
        assert client.get(card.find("h2/a").get("href"), headers=root).status_code == 200
        name = card.findtext("h2/a").split("/")[3]
        rows.append((name, card.findtext("p/span"), owner, last.endswith("UTC"), following[:4], records))
    assert rows == [
        ("broken", "failing", "ana", True, "from", "0"),
        ("late", "overdue", "ana", True, "from", "1"),
        ("orphan", "suspended", "gone (removed)", False, "none", "0"),
        ("flawed", "errors", "ana", True, "from", "1"),
        ("new", "never run", "the operator", False, "from", "0"),
        ("good", "healthy", "ana", True, "from", "2"),
    ]
