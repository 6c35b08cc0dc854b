import pytest

from mock_catalogues import DC, MockRepository, numbered, with_status
from pygeoportal import limits
from pygeoportal.harvest.fetching.selection import Selection
from pygeoportal.harvest.run import documents
from support import iso, titles


@pytest.fixture
def oai(site):
    site.files["/oai"] = mock = MockRepository(numbered(9))
    mock.url = f"{site.url}/oai"
    return mock


def paper(title, *identifiers):
    terms = "".join(f"<dc:identifier>{one}</dc:identifier>" for one in identifiers)
    return f'<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" {DC}><dc:title>{title}</dc:title>{terms}</dc>'


@pytest.mark.parametrize("damage", ["\x0b", "&#1;", "<b>", "R&D", "&nbsp;"], ids=repr)
def test_a_record_that_is_no_xml_costs_only_itself_and_is_named_and_tried_again(oai, harvest, damage):
    oai.deletions, oai.records["r05"] = "persistent", iso("r05", "HERE").decode().replace("HERE", damage)
    report = harvest(oai.url, "oaipmh")
    assert (report.run.state, report.run.counts) == ("done", {"added": 8, "errors": 1}) and "r05" in report.text()
    oai.records["r05"] = iso("r05").decode()
    assert harvest(oai.url).run.counts == {"added": 1, "unchanged": 8}


@pytest.mark.parametrize("status", [500, 502, 504])
def test_past_a_page_that_throws_the_records_are_fetched_one_by_one(oai, harvest, status):
    oai.before_answer = lambda _, given, names: (
        status if "r05" in names and given["verb"] != "ListIdentifiers" else None
    )
    report = harvest(oai.url, "oaipmh")
    assert (report.run.state, report.run.counts) == ("done", {"added": 8, "errors": 1})


def test_a_page_that_is_cut_short_fails_the_run(oai, site, harvest, client):
    harvest(oai.url, "oaipmh")
    site.files["/oai"] = lambda request: oai(request)[: -30 if "resumptionToken" in request.path else None]
    assert (harvest(oai.url, full=True).run.state, len(titles(client))) == ("failed", 9)


def test_the_prefix_is_sent_beside_the_token_where_it_is_missed(oai, harvest):
    refusal = oai.answer('<error code="badArgument">Missing metadataPrefix</error>')
    oai.before_answer = lambda _, given, names: refusal if names and "metadataPrefix" not in given else None
    assert harvest(oai.url, "oaipmh").run.counts == {"added": 9}


def test_no_records_under_status_422_are_no_changes(oai, harvest):
    def zenodo(request, given, names):
        if "from" in given:
            return with_status(request, 422, oai.answer('<error code="noRecordsMatch"/>')) or False
        return None

    oai.deletions, oai.before_answer = "persistent", zenodo
    harvest(oai.url, "oaipmh")
    report = harvest(oai.url)
    assert report.is_clean and report.run.counts == {"unchanged": 9}


def test_a_record_missed_because_the_pages_shifted_is_asked_for_and_kept(oai, harvest, client):
    def shift(_request, given, names):
        if given["verb"] == "ListIdentifiers" and oai.records.pop("r02", None):
            oai.records["r99"] = iso("r99").decode()
            return oai.answer(f"<ListIdentifiers>{first}<resumptionToken>3,,</resumptionToken></ListIdentifiers>")
        return None

    harvest(oai.url, "oaipmh")
    oai.before_answer, first = shift, "".join(oai._entry(name, False) for name in ("r01", "r02", "r03"))
    assert "deleted" not in harvest(oai.url).run.counts
    assert harvest(oai.url).run.counts["deleted"] == 1 and "r04" in titles(client)


def test_a_change_that_moves_no_datestamp_arrives_with_a_full_run(oai, harvest):
    harvest(oai.url, "oaipmh")
    oai.records["r01"] = iso("r01", "Edited").decode()
    assert harvest(oai.url).run.counts == {"unchanged": 9}
    assert harvest(oai.url, full=True).run.counts == {"unchanged": 8, "updated": 1}


def test_a_long_list_is_walked_for_deletions_only_when_its_size_has_changed(oai, harvest, monkeypatch):
    monkeypatch.setattr("pygeoportal_plugins.sources.oaipmh.source._SHORT_LIST", 5)
    harvest(oai.url, "oaipmh")
    oai.asked.clear()
    assert harvest(oai.url).run.counts == {"unchanged": 9} and not any("resumptionToken" in one for one in oai.asked)
    del oai.records["r09"]
    assert harvest(oai.url).run.counts == {"unchanged": 8, "deleted": 1}


def test_the_base_url_is_used_where_the_given_address_only_identifies(oai, site, harvest):
    oai.base_url = oai.url
    site.files["/about"] = lambda request: oai(request) if "Identify" in request.path else 405
    assert harvest(f"{site.url}/about", "oaipmh").run.counts == {"added": 9}


def test_citations_and_shared_numbers_give_way_to_a_doi_a_handle_or_the_header(oai, harvest, client):
    oai.records = {
        "oai:x:1": paper("A", "Smith, J. (2001). On rivers. Water 3(2).", "https://doi.org/10.5555/a"),
        "oai:x:2": paper("B", "1234-5678", "http://hdl.handle.net/1721.1/2"),
        "oai:x:3": paper("C", "1234-5678"),
        "oai:x:4": paper("D", "urn:issn:1234-5678"),
        "oai:x:5": paper("E", "https://example.org/journal"),
        "oai:x:6": paper("F", "https://example.org/journal"),
    }
    assert harvest(oai.url, "oaipmh").run.counts == {"added": 6}
    expected = ["https://doi.org/10.5555/a", "http://hdl.handle.net/1721.1/2", "oai:x:3", "oai:x:4"]
    expected = dict(zip([*expected, "https://example.org/journal", "oai:x:6"], "ABCDEF", strict=True))
    assert titles(client) == expected
    oai.records["oai:x:3"] = paper("C", "1234-5678", "doi:10.5555/later")
    del oai.records["oai:x:5"], expected["https://example.org/journal"]
    assert harvest(oai.url, full=True).is_clean and titles(client) == expected


def test_a_record_stored_under_a_citation_keeps_it(oai, harvest, client, monkeypatch):
    oai.records = {f"oai:x:{n}": paper(f"T{n}", "ISSN 1234-5678") for n in (1, 2)}
    oai.records["oai:x:3"] = paper("T3", "Smith, J. (2001). On rivers.", "doi:10.5555/a")
    second = oai.records.pop("oai:x:2")
    with monkeypatch.context() as released:
        released.setattr(documents, "with_stable_identifier", lambda document, *_: document)
        harvest(oai.url, "oaipmh")
    oai.records["oai:x:2"] = second
    assert harvest(oai.url, full=True).run.counts == {"unchanged": 2, "added": 1}
    assert titles(client) == {"ISSN 1234-5678": "T1", "oai:x:2": "T2", "Smith, J. (2001). On rivers.": "T3"}


def test_only_the_chosen_set_is_harvested_and_a_record_that_leaves_it_goes(oai, harvest, client):
    oai.sets = dict.fromkeys(oai.records, "texts") | dict.fromkeys(["r01", "r02", "r03"], "maps")
    assert harvest(oai.url, "oaipmh", selection=Selection(set="maps")).run.counts == {"added": 3}
    oai.sets["r03"] = "texts"
    assert harvest(oai.url).run.counts == {"unchanged": 2, "deleted": 1}


@pytest.mark.parametrize(
    ("token", "said"), [("same", "in a circle"), ("{}", "nothing new"), ("new", "limit of 20 pages")]
)
def test_tokens_that_loop_or_never_end_stop_the_run(oai, harvest, client, monkeypatch, token, said):
    def endless(_request, given, _names):
        name = f"n{len(oai.asked) if token == 'new' else 0}"
        record = f"<record><header><identifier>{name}</identifier></header><metadata>{iso(name).decode()}</metadata></record>"
        resume = f"<resumptionToken>0,{token.format(len(oai.asked))},</resumptionToken>"
        return oai.answer(f"<ListRecords>{record}{resume}</ListRecords>") if given["verb"] == "ListRecords" else None

    harvest(oai.url, "oaipmh")
    monkeypatch.setattr(limits, "SITE_PAGES", 20)
    monkeypatch.setattr(limits, "BARREN_PAGES", 5)
    oai.before_answer = endless
    report = harvest(oai.url, full=True)
    assert report.run.state == "failed" and said in report.text() and oai.records.keys() < titles(client).keys()
