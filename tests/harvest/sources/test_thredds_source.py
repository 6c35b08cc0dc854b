from urllib.parse import quote

import pytest

from pygeoportal import limits
from pygeoportal.harvest.detection import detect
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.model.time import moments
from support import SHARED, need, read, titles

TOP, OCEAN = "/thredds/catalog.xml", "/thredds/catalog/ocean/catalog.xml"
SERVICES = "".join(
    f'<service name="{base}" serviceType="{kind}" base="/thredds/{base}/"/>'
    for kind, base in [("OpenDAP", "dodsC"), ("HTTPServer", "fileServer"), ("WMS", "wms"), ("NetcdfSubset", "ncss")]
)
INHERITED = (
    '<metadata inherited="true"><serviceName>all</serviceName><documentation type="summary">Buoys</documentation>'
    "<geospatialCoverage><name>global</name></geospatialCoverage></metadata><keyword>not inherited</keyword>"
)


def catalogue(*children):
    return (
        '<catalog xmlns="http://www.unidata.ucar.edu/namespaces/thredds/InvCatalog/v1.0" name="Server" '
        f'xmlns:xlink="http://www.w3.org/1999/xlink"><service name="all" serviceType="Compound" base="">{SERVICES}'
        f"</service>{''.join(children)}</catalog>"
    ).encode()


def file(name, identifier=""):
    return f'<dataset name="{name}" ID="{identifier or name}" urlPath="ocean/{name} 1.nc"/>'


def collection(*children, attributes=""):
    return f'<dataset name="Ocean" ID="ocean" {attributes}>{INHERITED}{"".join(children)}</dataset>'


def reference(href, title="More"):
    return f'<catalogRef xlink:href="{href}" xlink:title="{title}"/>'


@pytest.fixture
def options():
    return {"deletion_share": 1}


@pytest.fixture
def url(site):
    site.files[TOP] = catalogue(reference("catalog/ocean/catalog.xml", "The ocean"), file("wind"))
    site.files[OCEAN] = catalogue(collection(file("salt"), file("heat")))
    return site.url + TOP


def stored(client, title):
    name = next(name for name, found in titles(client).items() if found == title)
    return read(client.get(f"/records/{quote(name)}?f=xml").data)


def test_a_stored_data_set_has_what_it_inherits_and_a_link_for_each_service(site, url, harvest, client):
    assert harvest(url, "thredds").run.counts == {"added": 5}
    record, server = stored(client, "salt"), f"thredds:{site.url.removeprefix('http://')}/thredds"
    assert (record.id, record.parent_id) == (f"{server}/salt", f"{server}/ocean")
    assert (record.abstract, record.keywords, record.footprint.envelope()) == (
        "Buoys",
        ["global"],
        (-180, -90, 180, 90),
    )
    assert {link.protocol: link.url.removeprefix(f"{site.url}/thredds/") for link in record.links} == {
        "OPeNDAP:OPeNDAP": "dodsC/ocean/salt%201.nc",
        "WWW:DOWNLOAD": "fileServer/ocean/salt%201.nc",
        "OGC:WMS": "wms/ocean/salt%201.nc?service=WMS&version=1.3.0&request=GetCapabilities",
        "UNIDATA:NCSS": "ncss/ocean/salt%201.nc",
        "WWW:LINK": "catalog/ocean/catalog.html?dataset=salt",
    }
    assert stored(client, "Server").type == "service"


def test_a_new_order_changes_nothing_and_a_removed_file_goes(site, url, harvest):
    harvest(url, "thredds")
    site.files[OCEAN] = catalogue(collection(file("new"), file("heat")))
    assert harvest(url).run.counts == {"added": 1, "unchanged": 4, "deleted": 1}


def test_circles_and_other_hosts_are_not_followed(site, url, harvest):
    other = site.url.replace("127.0.0.1", "localhost") + "/other.xml"
    site.files[OCEAN] = catalogue(reference(TOP), reference("./catalog.xml#top"), reference(other))
    report = harvest(url, "thredds")
    assert report.is_clean
    assert "1 passed over, as catalogues on other hosts" in report.text()
    assert [path for path, _ in site.served] == [TOP, OCEAN]


def test_references_without_end_stop_at_the_limit(site, url, harvest):
    for depth in range(limits.FOLDER_DEPTH + 3):
        site.files[f"/thredds/catalog/ocean/{'a/' * depth}catalog.xml"] = catalogue(reference("a/catalog.xml"))
    assert "nested deeper than the limit" in harvest(url, "thredds").text()


@pytest.mark.parametrize("answer", [500, 404, b"<html><body>Sorry</body></html>", catalogue(file("salt"))[:-30]])
def test_a_catalogue_that_cannot_be_read_hides_no_other_and_deletes_nothing(site, url, harvest, answer):
    harvest(url, "thredds")
    site.files |= {OCEAN: answer, TOP: catalogue(reference(OCEAN), reference("b.xml"), file("wind"))}
    site.files["/thredds/b.xml"] = catalogue(file("rain"))
    counts = harvest(url).run.counts
    assert (counts["added"], counts["errors"], counts["deleted"]) == (1, 1, 0)


@pytest.mark.parametrize("character", ["\x0b", "&#1;"])
def test_a_control_character_costs_no_data_set(site, url, harvest, character):
    site.files[OCEAN] = catalogue(collection(file("salt"), file(f"he{character}at")))
    report = harvest(url, "thredds")
    assert report.run.counts["added"] == 5
    assert "control characters" in report.text()


def test_one_id_for_two_files_gives_two_records_and_one_file_twice_gives_one(site, url, harvest, client):
    site.files[OCEAN] = catalogue(file("salt", "wind"), file("wind"))
    assert "listed twice: wind" in harvest(url, "thredds").text()
    assert sorted(titles(client).values()) == ["Server", "salt", "wind"]


@pytest.mark.parametrize(("items", "count"), [(False, 3), (True, 5)])
def test_a_marked_collection_stands_for_its_granules_unless_items_are_wanted(site, url, harvest, items, count):
    site.files[OCEAN] = catalogue(collection(file("salt"), reference("old.xml"), attributes='harvest="true"'))
    site.files["/thredds/catalog/ocean/old.xml"] = catalogue(file("old"))
    report = harvest(url, "thredds", selection=Selection(items=items))
    assert report.run.counts["added"] == count
    assert ("granules" in report.text()) != items


def test_a_collection_of_very_many_files_stands_for_them(site, url, harvest):
    site.files[OCEAN] = catalogue(collection(*(file(f"f{number}") for number in range(limits.COLLECTION_FILES + 1))))
    report = harvest(url, "thredds")
    assert report.run.counts["added"] == 3
    assert "1001 passed over, as granules" in report.text()


@pytest.mark.parametrize("name", ["the Ocean", "catalog/ocean", OCEAN.replace(".xml", ".html")])
def test_a_set_is_a_sub_catalogue(site, url, harvest, client, name):
    site.files[OCEAN] = catalogue(collection(file("salt")), reference(TOP))
    harvest(url, "thredds", selection=Selection(set=name))
    assert sorted(titles(client).values()) == ["Ocean", "Server", "salt"]


def test_an_unknown_set_fails_and_names_those_that_there_are(url, harvest):
    report = harvest(url, "thredds", selection=Selection(set="Land"))
    assert report.run.state == "failed"
    assert '"The ocean"' in report.text()


@pytest.mark.parametrize(
    ("path", "count"),
    [
        (TOP, 5),
        ("/thredds", 5),
        ("/thredds/catalog.html", 5),
        ("/thredds/catalog/ocean/catalog.html?dataset=salt", 4),
        ("/thredds/dodsC/ocean/salt.nc.html", 4),
    ],
)
def test_any_pasted_address_is_detected_and_harvested(site, url, harvest, settings, path, count):
    site.files |= {name.replace(".xml", ".html"): b"<html><body>Catalog</body></html>" for name in (TOP, OCEAN)}
    site.files["/thredds"] = (302, {"Location": "/thredds/catalog.html"})
    found = detect(site.url + path, settings.harvester, True)
    assert found.type == "thredds"
    assert harvest(found.url, found.type).run.counts["added"] == count


def test_a_real_hyrax_folder_is_harvested_from_its_page(site, harvest, client):
    path = SHARED / "formats/capabilities/cap-thredds-07.xml"
    need(path.exists(), "the folder of real descriptions")
    site.files["/opendap/04/catalog.xml"] = path.read_bytes()
    assert harvest(f"{site.url}/opendap/04/contents.html", "thredds").run.counts == {"added": 163}
    link = stored(client, name := "epic_1b_20240401005515_03.h5").links[1]
    assert (link.url, link.size) == (f"{site.url}/opendap/hyrax/DSCOVR/EPIC/L1B/2024/04/{name}", 340531844)


def test_a_dead_reference_keeps_no_other_catalogue_from_losing_a_data_set(site, url, harvest):
    site.files[TOP] = catalogue(reference("dead.xml"), reference(OCEAN), file("wind"))
    harvest(url, "thredds")
    site.files[OCEAN] = catalogue(collection(file("heat")))
    assert harvest(url).run.counts == {"unchanged": 4, "deleted": 1, "errors": 1}


@pytest.mark.parametrize(("answer", "deleted"), [(404, 3), (500, 0)])
def test_only_a_catalogue_that_stays_missing_loses_what_lay_below_it(site, url, harvest, monkeypatch, answer, deleted):
    def run_after(days):
        later = moments.now() + days * moments.DAY
        monkeypatch.setattr(moments, "now", lambda: later)
        return harvest(url).run.counts["deleted"]

    middle = "/thredds/middle.xml"
    site.files |= {TOP: catalogue(reference(middle), file("wind")), middle: (sound := catalogue(reference(OCEAN)))}
    harvest(url, "thredds")
    for site.files[middle] in (answer, sound, answer):
        assert run_after(7) == 0
    assert (run_after(1), run_after(6)) == (0, deleted)


@pytest.mark.parametrize("second", [404, 500, catalogue(reference(OCEAN), file("wind"))])
def test_a_loss_that_a_second_listing_does_not_confirm_deletes_nothing(site, url, harvest, second):
    harvest(url, "thredds")
    answers = iter([catalogue(reference(OCEAN))])
    site.files[TOP] = lambda _: next(answers, second)
    assert harvest(url).run.counts["deleted"] == 0
