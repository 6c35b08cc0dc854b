import itertools
import time

import pytest

from mock_catalogues import CSW, DC, MockCsw, exception_report, numbered
from pygeoportal import limits
from pygeoportal.catalog import Catalog
from pygeoportal.harvest.run import documents
from pygeoportal.model.time import moments
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms
from pygeoportal_plugins.sources.csw import source
from support import iso, serving, store, sysmeta, titles


@pytest.fixture
def csw(site):
    site.files["/csw"] = mock = MockCsw(numbered(35))
    mock.url = f"{site.url}/csw"
    return mock


def test_whole_records_come_in_pages_and_a_change_needs_no_new_stamp(csw, harvest, client):
    assert harvest(csw.url, "csw").run.counts == {"added": 35}
    csw.records["r07"] = iso("r07", "Edited").decode()
    assert harvest(csw.url).run.counts == {"updated": 1, "unchanged": 34}
    assert titles(client)["r07"] == "Edited" and "GetRecordById" not in csw.asked and len(csw.asked) < 15


@pytest.mark.parametrize("failure", [500, exception_report("NullPointerException"), b"<a>\x0b</a>"], ids=str)
@pytest.mark.parametrize("bad", ["r01", "r13", "r35"])
def test_a_page_that_throws_is_narrowed_to_its_bad_record(csw, harvest, failure, bad):
    csw.before_page = lambda _, names: failure if bad in names else None
    report = harvest(csw.url, "csw")
    assert (report.run.state, report.run.counts) == ("done", {"added": 34, "errors": 1}) and bad in report.text()


def test_a_record_that_begins_to_throw_is_kept(csw, harvest, client):
    harvest(csw.url, "csw")
    csw.before_page = lambda _, names: 500 if "r13" in names else None
    del csw.records["r30"]
    assert harvest(csw.url).run.counts == {"unchanged": 33, "errors": 1, "deleted": 1} and "r13" in titles(client)


@pytest.mark.parametrize("failure", [500, 503, b"<html>Down for maintenance</html>"], ids=str)
def test_a_catalogue_that_breaks_down_fails_the_run_with_one_error_and_deletes_nothing(csw, harvest, client, failure):
    harvest(csw.url, "csw")
    csw.before_page = lambda start, _: failure if start > 10 else None
    run = harvest(csw.url).run
    assert (run.state, run.counts["errors"], len(titles(client))) == ("failed", 1, 35)


def test_a_record_that_is_counted_and_never_served_is_a_warning_and_deletions_go_on(csw, harvest, client):
    harvest(csw.url, "csw")
    csw.unserved = {"r13"}
    del csw.records["r20"]
    report = harvest(csw.url)
    assert report.is_clean and report.run.counts == {"unchanged": 33, "deleted": 1}
    assert "counts 34 records, but its pages gave only 33" in report.text() and "r13" in titles(client)


def test_a_record_missed_because_the_pages_shifted_is_asked_for_and_kept(csw, harvest, client):
    def shift(start, _):
        if start > 10 and csw.records.pop("r02", None):
            csw.records["r99"] = iso("r99").decode()

    harvest(csw.url, "csw")
    csw.before_page = shift
    report = harvest(csw.url)
    assert "deleted" not in report.run.counts and "lacks r11, but the site still serves it" in report.text()
    assert harvest(csw.url).run.counts == {"unchanged": 35, "deleted": 1} and "r11" in titles(client)


def test_a_catalogue_that_cannot_say_whether_a_record_is_gone_loses_it_after_a_week(csw, harvest, monkeypatch):
    harvest(csw.url, "csw")
    del csw.records["r02"]
    csw._GetRecordById, later = lambda _: 500, moments.now() + 7 * moments.DAY
    assert [harvest(csw.url).run.counts["deleted"] for _ in range(2)] == [0, 0]
    monkeypatch.setattr(moments, "now", lambda: later)
    assert harvest(csw.url).run.counts["deleted"] == 1


@pytest.mark.parametrize(("method", "path"), [("Post", "/operations"), ("Get", "/operations"), ("Get", "/csw")])
def test_the_addresses_and_methods_in_the_capabilities_are_used(site, harvest, method, path):
    def door(request):
        is_right = (request.command, request.path.partition("?")[0]) == (method.upper(), path)
        return mock(request) if is_right or "GetCapabilities" in request.path else 405

    mock = MockCsw(numbered(12), {method: site.url + path})
    site.files = {"/csw": door, "/operations": door}
    assert harvest(f"{site.url}/csw", "csw").run.counts == {"added": 12}
    del mock.records["r03"]
    assert harvest(f"{site.url}/csw").run.counts == {"unchanged": 11, "deleted": 1}


def test_an_address_in_the_capabilities_is_under_the_address_rule(site, harvest):
    mock = MockCsw(numbered(2), {"Post": f"http://localhost:{site.server_port}/inner"})
    site.files = {"/csw": lambda request: mock(request) if "GetCapabilities" in request.path else 405, "/inner": mock}
    assert "localhost is not allowed" in harvest(f"{site.url}/csw", "csw").text()
    site.files["/csw"] = mock
    assert harvest(f"{site.url}/csw").run.counts == {"added": 2} and "/inner" not in dict(site.served)


def test_a_catalogue_that_gives_only_summaries_in_pages_is_asked_for_each_record_and_now_and_then_for_all(
    csw, harvest, client, monkeypatch
):
    def summaries(start, names):
        record = (
            f"<SummaryRecord {DC}><dc:identifier>{{}}</dc:identifier><dct:modified>2020</dct:modified></SummaryRecord>"
        )
        results = f'<SearchResults numberOfRecordsMatched="35">{"".join(map(record.format, names))}</SearchResults>'
        return f'<GetRecordsResponse xmlns="{CSW}">{results}</GetRecordsResponse>'.encode()

    csw.before_page, later = summaries, moments.now() + 31 * moments.DAY
    assert harvest(csw.url, "csw").run.counts == {"added": 35}
    csw.records["r01"] = iso("r01", "Edited").decode()
    assert harvest(csw.url).run.counts == {"unchanged": 35}
    assert harvest(csw.url, full=True).run.counts == {"unchanged": 34, "updated": 1}
    csw.records["r02"] = iso("r02", "Edited").decode()
    monkeypatch.setattr(moments, "now", lambda: later)
    assert harvest(csw.url).run.counts == {"unchanged": 34, "updated": 1}


def test_records_that_lead_with_one_issn_are_kept_apart(csw, harvest, client):
    record = f"<Record {DC}><dc:identifier>ISSN 1234-5678</dc:identifier>{{}}<dc:title>Paper {{}}</dc:title></Record>"
    csw.schema = CSW
    csw.records = {f"p{n}": record.format(f"<dc:identifier>p{n}</dc:identifier>" * (n < 3), n) for n in range(1, 5)}
    assert [harvest(csw.url, "csw").run.counts for _ in range(2)] == [{"added": 4}, {"unchanged": 4}]
    assert {"p1", "p2"} < titles(client).keys() and not any("ISSN" in name for name in titles(client))


def test_a_second_record_with_one_identifier_is_reported(csw, harvest):
    csw.records["r20"] = iso("r01", "Another").decode()
    assert harvest(csw.url, "csw").run.counts == {"added": 34, "errors": 1}


@pytest.mark.parametrize(("step", "said"), [(0, "first page whichever"), (10, "limit of twice that")])
def test_pages_that_repeat_or_never_end_stop_the_run(csw, harvest, client, monkeypatch, step, said):
    def endless(*_):
        first = next(calls) * step
        records = "".join(iso(f"n{first + n}").decode() for n in range(10))
        results = f'<SearchResults numberOfRecordsMatched="{first + 30}">{records}</SearchResults>'
        return f'<GetRecordsResponse xmlns="{CSW}">{results}</GetRecordsResponse>'.encode()

    harvest(csw.url, "csw")
    monkeypatch.setattr(limits, "SURPLUS_DOCUMENTS", 10)
    csw.before_page, calls = endless, itertools.count()
    report = harvest(csw.url)
    assert report.run.state == "failed" and said in report.text() and csw.records.keys() < titles(client).keys()


def test_another_pygeoportal_is_not_listed_while_unchanged_and_its_old_versions_go(tmp_path, harvest, client):
    def version(name, **more):
        system = other.reader.submissions(sysmeta(name, "FGDC-STD-001", **more), f"test:{name}.sysmeta")[0]
        with other.edit() as editor:
            editor.put(other.reader.submissions(iso(name), f"test:{name}")[0].described_by(system), Terms())

    other = Catalog(tmp_path / "other", Settings())
    store(other, iso("a"), iso("b"))
    version("v1")
    with serving(tmp_path / "other") as server:
        time.sleep(2.1)
        harvest(url := f"{server.url}/csw", "csw")
        run = harvest(url).run
        assert (run.counts, run.done) == ({"unchanged": 3}, 0)
        version("v2", obsoletes="v1")
        assert harvest(url).run.counts == {"unchanged": 2, "added": 1, "deleted": 1}


@pytest.mark.parametrize("names", [("Roads of Kent 2020",), ("1234-5679",), ("Li, A. (2001). Ice.", "doi:10.1234/x")])
def test_a_record_that_is_stored_under_a_citation_or_an_issn_keeps_it(csw, harvest, client, monkeypatch, names):
    terms = "".join(f"<dc:identifier>{name}</dc:identifier>" for name in names)
    csw.schema, csw.records = CSW, {names[0]: f"<Record {DC}>{terms}<dc:title>Old</dc:title></Record>"}
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(source, "names_one_thing", bool)
        earlier_release.setattr(documents, "with_stable_identifier", lambda document, *_: document)
        harvest(csw.url, "csw")
    csw.records[names[0]] = csw.records[names[0]].replace("Old", "New")
    assert [harvest(csw.url).run.counts for _ in range(2)] == [{"updated": 1}, {"unchanged": 1}]
    assert titles(client) == {names[0]: "New"}


def test_an_iso_document_with_no_identifier_has_the_catalogues_and_keeps_it_when_edited(csw, harvest, client):
    csw.records["r13"] = iso("", "Old").decode()
    harvest(csw.url, "csw")
    csw.records["r13"] = iso("", "New").decode()
    assert harvest(csw.url).run.counts == {"updated": 1, "unchanged": 34} and titles(client)["r13"] == "New"


def test_a_record_with_no_identifier_is_looked_for_in_a_second_listing(csw, harvest, client):
    def shift(start, _):
        if start > 10 and csw.records.pop("r02", None):
            csw.records["r99"] = record.format("r99")

    record = f"<Record {DC}><dc:title>{{}}</dc:title></Record>"
    csw.schema, csw.records = CSW, {name: record.format(name) for name in csw.records}
    harvest(csw.url, "csw")
    csw.before_page = shift
    assert "deleted" not in harvest(csw.url).run.counts and "r11" in titles(client).values()
    assert harvest(csw.url).run.counts == {"unchanged": 35, "deleted": 1}


def test_a_count_far_beyond_the_last_record_is_a_warning(csw, site, harvest):
    site.files["/csw"] = lambda request: csw(request).replace(b'Matched="35"', b'Matched="5000"')
    report = harvest(csw.url, "csw")
    assert report.is_clean and "counts 5,000 records, but its pages gave only 35" in report.text()
