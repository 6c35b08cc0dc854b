"""The public surface of release 0.1.0. A later release may add to it, but never take away."""

import io
import json
import shutil
from functools import partial
from importlib import import_module
from importlib.metadata import entry_points
from pathlib import Path
from pkgutil import resolve_name

import pytest
from lxml import etree, html
from pygeoapi.provider.base import BaseProvider

from pygeoportal import plugin
from pygeoportal.cli.main import build_parser
from pygeoportal.settings import Settings
from support import harvest_list, iso, map_parameters, titles, write_files

HERE = Path(__file__).parent
DOCUMENTS, THIRD_PARTY = HERE / "documents", HERE / "third_party"


def listed(name):
    """The words of each line of a list."""
    lines = (HERE / "surface" / f"{name}.txt").read_text().splitlines()
    return [line.split() for line in lines if not line.startswith("#")]


def plugin_names(kind):
    """Each short name with itself and with its dotted name."""
    rows = [row for row in listed("entry-points") if row[0] == f"pygeoportal.{kind}"]
    return [(short, name) for _, short, dotted in rows for name in (short, dotted)]


def found(client, query):
    answer = client.get("/solr/select", query_string={"q": query, "fl": "id", "rows": 100, "wt": "json"})
    return sorted(document["id"] for document in answer.json["response"]["docs"])


def in_category(client, path):
    answer = client.get("/xml.search.facet", query_string={"facet.q": path, "f": "json"})
    return [record["id"] for record in answer.json["metadata"]]


@pytest.fixture
def filled(unpack, start):
    unpack("data")
    return start()


# Commands, routes and configuration


def test_every_command_takes_its_arguments_and_flags(capsys):
    parser, refused = build_parser(), []
    for words in [["--version"], ["--help"], *listed("commands")]:
        try:
            parser.parse_args(words)
        except SystemExit as stop:
            refused += [" ".join(words)] if stop.code else []
    assert refused == [], capsys.readouterr().err


def test_every_route_takes_its_methods(client):
    routes = client.application.url_map.bind("localhost")
    wanted = [(path, method) for path, *methods in listed("routes") for method in methods]
    assert [route for route in wanted if not routes.test(*route)] == []
    assert not routes.test("/no/such/route", "GET")


def test_a_record_comes_in_every_form(filled):
    for name, media_type in listed("record-formats"):
        answer = filled.get(f"/records/plants.2?f={name}")
        # A type may become more specific, as from application/xml to application/atom+xml.
        assert answer.status_code == 200, name
        assert answer.mimetype == media_type or answer.mimetype.endswith(f"+{media_type.partition('/')[2]}"), name
        assert ("plants.2" if name == "sysmeta" else "Alpine") in answer.text, name
    assert filled.get("/records/plants.2?f=unheard-of").status_code == 400


def test_csw_writes_every_output_schema(filled):
    for (schema,) in listed("csw-output-schemas"):
        request = {"service": "CSW", "version": "2.0.2", "request": "GetRecordById", "id": "glacier"}
        (record,) = etree.fromstring(filled.get("/csw", query_string={**request, "outputSchema": schema}).data)
        assert etree.QName(record).namespace == schema
        assert "Glacier outlines" in record.itertext()


def test_oai_pmh_offers_and_writes_every_prefix(filled):
    offered = etree.fromstring(filled.get("/oaipmh?verb=ListMetadataFormats").data)
    for prefix, namespace in listed("oai-pmh-prefixes"):
        assert prefix in [element.text for element in offered.iter("{*}metadataPrefix")]
        answer = filled.get(f"/oaipmh?verb=GetRecord&identifier=glacier&metadataPrefix={prefix}")
        (record,) = etree.fromstring(answer.data).find(".//{*}metadata")
        assert etree.QName(record).namespace == namespace
        assert "Glacier outlines" in record.itertext()


def test_every_configuration_key_is_known():
    whole = Settings.model_json_schema()

    def keys(schema):
        if "$ref" in schema:
            yield from keys(whole["$defs"][schema["$ref"].rpartition("/")[2]])
        for part in [*schema.get("anyOf", ()), *schema.get("allOf", ()), *filter(None, [schema.get("items")])]:
            yield from keys(part)
        for name, part in schema.get("properties", {}).items():
            yield from [name, *(f"{name}/{inner}" for inner in keys(part))]

    assert {key for (key,) in listed("configuration-keys")} - set(keys(whole)) == set()


def test_a_configuration_with_every_key_is_accepted_and_its_schema_read(run, tmp_path, mail_sink, monkeypatch):
    monkeypatch.setenv("MAIL_PORT", str(mail_sink.port))
    (file := tmp_path / "station.xml").write_text(
        """<station xmlns="urn:example:station" code="s1"><name>Finse</name><about>Snow.</about><tag>wind</tag>
        <plot w="7" s="60" e="8" n="61"/><season from="1990" to="1991"/></station>"""
    )
    status, printed = run("inspect", file, "--config", THIRD_PARTY / "every-key.yml")
    assert status == 0, printed
    record = json.loads(printed)
    assert [record[name] for name in ("id", "title", "abstract", "keywords")] == ["s1", "Finse", "Snow.", ["wind"]]
    assert record["boxes"] == [[7, 60, 8, 61]]
    assert record["fields"]["beginDate"].startswith("1989-12-31T23:00"), "the new year of Oslo"


# The shipped plugins


def test_entry_points_and_dotted_names_resolve():
    bases = {"formats": plugin.Format, "classifiers": plugin.Classifier, "sources": plugin.Source}
    for group, name, dotted in listed("entry-points"):
        base = bases[group.removeprefix("pygeoportal.")]
        assert issubclass(entry_points(group=group)[name].load(), base), name
        assert issubclass(resolve_name(dotted), base), dotted


def test_the_providers_resolve():
    assert issubclass(resolve_name("pygeoportal_plugins.providers.ogcapi:Provider"), BaseProvider)
    repository = resolve_name("pygeoportal_plugins.providers.csw:Repository")
    assert [name for name in ("query", "query_ids", "query_insert") if not hasattr(repository, name)] == []


SAMPLES = {
    "dryad": ("other/dryad.xml", "title", "Seed weights"),
    "dublincore": ("public/charts.xml", "title", "Charts across the dateline"),
    "eml": ("site/tides.xml", "title", "Harvested tides"),
    "fgdc": ("public/glacier.xml", "title", "Glacier outlines"),
    "geodata": ("public/wells.geojson", "boxes", [[130, -25, 140, -20]]),
    "iso19115-3": ("other/iso19115-3.xml", "title", "Soil depths"),
    "iso19139": ("public/roads.xml", "title", "Roads of Łódź"),
    "mods": ("other/mods.xml", "title", "Town plan"),
    "ore": ("public/package.xml", "id", "package"),
    "sysmeta": ("public/table.sysmeta.xml", "id", "table"),
}


@pytest.mark.parametrize(("short", "name"), plugin_names("formats"))
def test_a_shipped_format_reads_when_it_is_named(configure, command, short, name):
    file, key, value = SAMPLES[short]
    configure(formats=[name])
    record = json.loads(command("inspect", DOCUMENTS / file))
    assert record[key] == value
    assert record["format"] in (short, name)


def test_the_shipped_classifiers_classify_when_they_are_named(configure, command, start, tmp_path):
    scheme, concepts = "urn:example:regions", "urn:example:africa/urn:example:kenya"
    cases = {
        "value": ({}, "a;b", "a;b"),
        "split": ({"regex": ";", "min_depth": 2}, "a;b", "a/b"),
        "term_label": ({"scheme": scheme, "lang": "eng"}, "Kenya", concepts),
        "term_uri": ({"scheme": scheme}, "urn:example:kenya", concepts),
    }
    names = plugin_names("classifiers")
    facets = [
        {"name": f"f{number}", "index_key": "keywords", "classifier": {"type": name, **cases[short][0]}}
        for number, (short, name) in enumerate(names)
    ]
    configure(facets=facets, thesauri=[THIRD_PARTY / "regions.ttl"])
    words = {word for _, word, _ in cases.values()}
    command("load", write_files(tmp_path / "in", **{word: iso(word, keywords=[word]) for word in words}))
    for number, (short, name) in enumerate(names):
        _, word, path = cases[short]
        assert in_category(start(), f"f{number}/{path}") == [word], name


def answer_as_csw(request, document):
    if b"GetRecords" in request.body:
        return b"""<GetRecordsResponse xmlns="http://www.opengis.net/cat/csw/2.0.2"><SearchResults numberOfRecordsMatched="1">
          <SummaryRecord><identifier xmlns="http://purl.org/dc/elements/1.1/">one</identifier></SummaryRecord>
        </SearchResults></GetRecordsResponse>"""
    return (
        document if "GetRecordById" in request.path else b'<Capabilities xmlns="http://www.opengis.net/cat/csw/2.0.2"/>'
    )


def answer_as_oai_pmh(request, document):
    verb = next(verb for verb in ("Identify", "ListMetadataFormats", "ListRecords") if verb in request.path)
    record = f"<record><header><identifier>one</identifier></header><metadata>{document.decode()}</metadata></record>"
    inner = record if verb == "ListRecords" else ""
    return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><{verb}>{inner}</{verb}></OAI-PMH>'.encode()


def test_the_shipped_sources_harvest_when_they_are_named(command, start, site):
    expected = {}
    for number, (short, name) in enumerate(plugin_names("sources")):
        identifier = f"demo.{number}.1"
        document, expected[identifier] = iso(identifier, name), name
        site.files |= {
            f"/{number}/waf/one.xml": document,
            f"/{number}/document": document,
            f"/{number}/list": harvest_list((number, 1, f"{site.url}/{number}/document")),
            f"/{number}/csw": partial(answer_as_csw, document=document),
            f"/{number}/oaipmh": partial(answer_as_oai_pmh, document=document),
        }
        command("harvest", "add", f"{site.url}/{number}/{short}{'/' * (short == 'waf')}", "--type", name)
    command("harvest", "run")
    assert titles(start()) == expected


# A third party's plugins


@pytest.fixture
def acme(monkeypatch):
    monkeypatch.syspath_prepend(THIRD_PARTY)
    return import_module("acme_plugins")


@pytest.fixture(params=["dotted names", "entry points"])
def feed(request, acme, configure, tmp_path, monkeypatch):
    """Brings in the third party's plugins in either way; gives the type of its source."""
    if request.param == "dotted names":
        configure(formats=["acme_plugins:Note", "acme_plugins:Memo"], facets=[decades("acme_plugins:Decade")])
        return "acme_plugins:Feed"
    (folder := tmp_path / "installed" / "acme_plugins-1.0.dist-info").mkdir(parents=True)
    (folder / "METADATA").write_text("Metadata-Version: 2.1\nName: acme-plugins\nVersion: 1.0\n")
    (folder / "entry_points.txt").write_text(
        "[pygeoportal.formats]\nacme-note = acme_plugins:Note\nacme-memo = acme_plugins:Memo\n"
        "[pygeoportal.classifiers]\nacme-decade = acme_plugins:Decade\n"
        "[pygeoportal.sources]\nacme-feed = acme_plugins:Feed\n"
    )
    monkeypatch.syspath_prepend(folder.parent)
    configure(facets=[decades("acme-decade")])
    return "acme-feed"


def decades(classifier):
    return {"name": "decade", "index_key": "year", "classifier": {"type": classifier, "ending": "s"}}


def note(heading, id=""):
    return f'<note xmlns="urn:example:acme" id="{id}" heading="{heading}"/>'


@pytest.fixture
def notes(tmp_path):
    (folder := tmp_path / "notes").mkdir()
    (folder / "first.note").write_text(note("Lichens", "n1"))
    (folder / "second.memo").write_text("MEMO m1 Buy ink")
    return folder


def test_the_plugin_module_keeps_its_names():
    assert [name for (name,) in listed("plugin-names") if not hasattr(plugin, name)] == []


def test_all_that_a_third_partys_format_reads_is_kept(feed, notes, command, start):
    (notes / "third.note").write_text(note(""))
    printed = command("load", notes, status=1)
    assert "a note needs a heading" in printed and "the ink has faded" in printed
    client = start()
    assert titles(client) == {"n1": "Lichens", "m1": "Buy ink"}
    assert client.get("/records/m1?f=xml").data == b"MEMO m1 Buy ink"
    record = client.get("/records/n1?f=json").json
    assert (record["abstract"], record["keywords"]) == ("Read from first.note.", ["lichen", "moss"])
    assert [[one[key] for key in ("role", "person", "organisation", "email")] for one in record["people"]] == [
        ["originator", "Nora Example", "Acme", "nora@example.org"],
        ["publisher", "Per Example", "Acme Press", "per@example.org"],
    ]
    assert [[one[key] for key in ("url", "protocol", "name", "description")] for one in record["links"]] == [
        ["https://example.org/a", "WWW:LINK", "First", "One page"],
        ["https://example.org/b", "WWW:LINK", "Second", "Another page"],
    ]
    matching = [
        *("purpose:remembered", "type:dataset", "language:nor", "placeKey:Finse", "text:xylophone"),
        *('pubDate:"1987-06-05T00:00:00Z"', 'modified:"2001-02-03T00:00:00Z"'),
        *(f"timeperiod:[{year} TO {year}]" for year in (1950, 1961, 1971)),
        *(f"footprint:[{box}]" for box in ("3,2 TO 3.5,2.5", "7,6 TO 7.5,6.5", "35,-84 TO 36,-83", "41,41 TO 42,42")),
    ]
    assert [query for query in matching if "n1" not in found(client, query)] == []
    # Between the periods, and in the polygon's box but outside the polygon.
    assert found(client, "timeperiod:[1955 TO 1956] OR footprint:[48,48 TO 49,49]") == []


def test_a_third_partys_classifier_makes_a_facet(feed, notes, command, start):
    command("load", notes)
    assert [in_category(start(), f"decade/{path}") for path in ("1980s", "1980s/1987", "1990s")] == [["n1"], ["n1"], []]


def test_a_formats_new_version_reads_stored_documents_again(acme, configure, notes, command, start, monkeypatch):
    configure(formats=["acme_plugins:Memo"])
    command("load", notes)
    monkeypatch.setattr(acme.Memo, "read", lambda self, document, draft: setattr(draft.record, "title", "Read again"))
    monkeypatch.setattr(acme.Memo, "version", acme.Memo.version + 1)
    assert titles(start()) == {"m1": "Read again"}


def test_a_classifiers_new_version_classifies_again(acme, configure, notes, command, start, monkeypatch):
    configure(formats=["acme_plugins:Note"], facets=[decades("acme_plugins:Decade")])
    command("load", notes)
    monkeypatch.setattr(acme.Decade, "classify", lambda self, value: [["long ago"]])
    monkeypatch.setattr(acme.Decade, "version", 2)
    assert in_category(start(), "decade/long%20ago") == ["n1"]


def test_a_third_partys_source_is_harvested(feed, configure, command, start, site):
    configure(spatial={"enabled": False})
    asked = []

    def harvest(*entries, listing="whole", status=0):
        def answer(request):
            asked.append(request.body.decode())
            return json.dumps(entries).encode(), {"X-Listing": listing, "X-Cursor": f"run {len(asked)}"}

        site.files["/feed/items"] = answer
        return command("harvest", "run", "--all", status=status)

    site.files = {"/old": (302, {"Location": "/feed"}), "/feed": b"/items"}
    site.files |= {"/feed/items/a": note("Fetched", "a").encode(), "/feed/items/series": note("Revised").encode()}
    command("harvest", "add", f"{site.url}/old", "--type", feed)
    fetched, series = {"key": "a", "stamp": "1"}, {"key": "series", "revision": 2}
    inline = [{"key": key, "content": note(f"Inline {key}"), "identifier": f"named-{key}"} for key in "bc"]

    assert "it is torn" in harvest(fetched, series, *inline, {"key": "d", "error": "it is torn"}, status=1)
    kept = {"a": "Fetched", "series.2": "Revised"}
    assert titles(start()) == {**kept, "named-b": "Inline b", "named-c": "Inline c"}

    harvest({"key": "b", "deleted": True}, listing="partial")
    assert titles(start()) == {**kept, "named-c": "Inline c"}

    site.files["/feed/items/a"] = note("Changed under the same stamp", "a").encode()
    harvest(fetched, series)
    assert titles(start()) == kept
    # The last is a second look at the whole listing, before a record that it lacks is deleted.
    assert asked == ["<since></since>", "<since>run 1</since>", "<since>run 2</since>", "<since></since>"]

    site.files["/feed"] = b"closed"
    printed = harvest(status=1)
    assert "the feed is closed" in printed and "Come back on Monday." in printed
    assert titles(start()) == kept


@pytest.mark.parametrize("feed", ["entry points"], indirect=True)
def test_an_installed_source_is_offered_by_its_title(feed, filled):
    assert "An Acme feed" in filled.get("/harvest", auth=("ana", "ana-secret")).text


# Skins

TEMPLATES = sorted(path.name for path in (THIRD_PARTY / "templates").iterdir())
PARTS = ["base.html", "filters.html", "forms.html", "map.html", "paging.html", "results.html", "reuse.html"]
PAGES = [name for name in TEMPLATES if name not in PARTS]
BLOCKS = [name for (name,) in listed("blocks")]


@pytest.fixture
def use_skin(tmp_path, configure):
    """Makes a skin of some templates, by name, the portal's own."""

    def use_skin(templates):
        (folder := tmp_path / "acme" / "templates").mkdir(parents=True)
        for name, text in templates.items():
            (folder / name).write_text(text, "utf-8")
        configure(portal={"skin": "acme", "skins": [folder.parent]})
        return folder.parent

    return use_skin


@pytest.fixture
def tour(command, unpack, start, submit, site):
    """Visits every page in each of its states. Gives its template, its text, and what the released template shows."""

    def tour():
        seen = []

        def see(template, answer, *shown, status=200):
            answer = start().get(answer) if isinstance(answer, str) else answer
            assert (answer.status_code, answer.mimetype) == (status, "text/html"), answer.request.url
            seen.append((f"{template}.html", answer.text, shown))

        def feature_info(layer, x, y):
            asked = {"REQUEST": "GetFeatureInfo", "QUERY_LAYERS": layer, "INFO_FORMAT": "text/html", "I": x, "J": y}
            return start().get("/wms", query_string=map_parameters(LAYERS=layer, **asked))

        unpack("data")
        # A second site, which loses all of its records.
        site.files = {f"/waf/{name}.xml": iso(name) for name in ("lost-1", "lost-2")}
        command("harvest", "add", f"{site.url}/waf/", "--type", "waf")
        command("harvest", "run", "2")
        site.files = {"/waf/new.xml": iso("new")}
        command("harvest", "run", "2", status=1)

        see("search", "/", "Roads of Łódź", 'class="histogram"', "card facet", "Below Land", "Covers 2006", "Sign in")
        see("search", "/?q=roads&bbox=0,0,90,90&from=2000&to=2010&time=within&facet.q=keyword/transport", "Clear all")
        see("search", "/?q=title:glacier&syntax=solr&sort=title&skin=acme", "Glacier outlines", 'name="skin"', "url-")
        see("search", "/?q=unheard", "Nothing matches")
        see("search", "/?bbox=wrong", "Start again", status=400)
        everywhere = "/metacat?action=spatial_query&xmin=-180&xmax=180&ymin=-90&ymax=90"
        see("spatial_query", f"{everywhere}&pagesize=1&page=2", 'rel="prev"', 'rel="next"', "Refine this search")
        see("record", "/records/urn:x:roads/1", "https://example.org/ows", "OGC:WMS", "Invented Survey", "2009-03-04")
        see(
            "record", "/records/glacier", "mailto:ida@example.org", "To have an FGDC record.", "Period covered", "f=iso"
        )
        see("record", "/records/charts", "bathymetry", "application/ld+json", 'id="map"', 'class="Z3988"')
        see("record", "/records/plants.1", "Newer versions", "second count")
        see("record", "/records/plants.2", "Older versions", "first count", "Part of", "In the package")
        see("record", "/records/package", "In the package", "second count")
        see("record", "/records/table", "text/csv", "4.3 kB")
        see("record", f"/records/{(wells := found(start(), 'metadataFormat:geodata')[0])}", "depth", "GeoJSON")
        see("error", "/records/nests", "Not Found", status=404)
        see("feature_info", feature_info("data_bounds", 202, 45), "Roads of Łódź", "urn:x:roads/1")
        see("feature_info", feature_info("data_bounds", 1, 1), "Nothing is here")
        links = start().get(f"/records/{wells}?f=json").json["links"]
        layer = next(link["name"] for link in links if link["protocol"].startswith("OGC:WMS"))
        see("feature_info", feature_info(layer, 310, 115), "Old Well")
        see("sign_in", "/sign-in?next=/upload", 'value="/upload"')
        see("sign_in", submit("/sign-in", name="chief", password="wrong"), 'role="alert"', "chief", status=403)

        assert submit("/sign-in", name="chief", password="chief-secret").status_code == 303
        see("search", "/?q=eagles", "Sign out chief", "Nests of rare eagles", ">private<")
        see("record", "/records/nests", ">private<", "Make public", "Delete for good")
        see("record", "/records/glacier", "Warnings about this document", "some day", "Make private")
        see("upload", "/upload", "Drop files here")
        files = [(io.BytesIO(iso("uploaded", issued="any day")), "good.xml"), (io.BytesIO(b"<a/>"), "bad.xml")]
        see("upload", submit("/upload", files=files, access="private"), "1 of 2 accepted", "any day", "refused")
        command("harvest", "add", f"{site.url}/idle", "--type", "document", "--every", "never")
        see("harvest", "/harvest", "/list.xml", "done, with errors", "not harvested yet")
        see("harvest", submit("/harvest", url="wrong", type="waf", count=1, unit="w"), 'value="wrong"', status=400)
        see("harvest_site", "/harvest/sites/1", "ana@example.org", "demo.1.3", "/missing.xml")
        see("harvest_site", "/harvest/sites/2", "lost-1", "Delete them")
        submit("/harvest/sites/3/run")
        see("harvest_site", "/harvest/sites/3", "waiting to start", "There has been none yet")
        see("list_editor", "/harvest/editor", "Row 1")
        for url, shown in (("https://example.org/a.xml", "The list is valid"), ("wrong", 'class="fault"')):
            file = (io.BytesIO(harvest_list((1, 1, url))), "list.xml")
            see("list_editor", submit("/harvest/editor", file=file), url, shown)
        assert {template for template, _, _ in seen} == set(PAGES)
        return seen

    return tour


def released(names):
    """Each template ends in a mark, outside of any block if it has none."""
    texts = {name: (THIRD_PARTY / "templates" / name).read_text("utf-8") for name in names}
    for name, text in texts.items():
        before, end, after = text.rpartition("{% endblock %}")
        texts[name] = f"{before}[{name}]{end}{after}" if end else f"{text}[{name}]"
    return texts


def test_the_released_templates_show_every_page(use_skin, tour):
    use_skin(released(TEMPLATES))
    for template, page, shown in tour():
        assert [text for text in (f"[{template}]", *shown) if text not in page] == [], template


def test_the_released_pages_work_with_the_default_parts(use_skin, tour):
    use_skin(released(PAGES))
    assert [template for template, page, _ in tour() if f"[{template}]" not in page] == []


def test_the_released_parts_work_with_the_default_pages(use_skin, tour):
    use_skin(released(PARTS))
    assert {template for template, page, _ in tour() if "[base.html]" not in page} <= {"feature_info.html"}


def test_the_released_templates_show_an_empty_catalogue_without_maps(use_skin, configure, start):
    use_skin(released(TEMPLATES))
    configure(spatial={"enabled": False})
    assert "There are no records to show yet" in start().get("/").text


def extending(name, blocks):
    overrides = "".join(f"{{% block {block} %}}{{{{ super() }}}}[{name} {block}]{{% endblock %}}" for block in blocks)
    return f'{{% extends "default/{name}" %}}{overrides}'


def test_a_skin_extends_every_default_template_and_overrides_its_blocks(use_skin, tour):
    blocks = {name: BLOCKS if name in PAGES and name != "feature_info.html" else [] for name in TEMPLATES}
    use_skin({name: extending(name, blocks[name]) for name in TEMPLATES})
    for template, page, _ in tour():
        assert [block for block in blocks[template] if f"[{template} {block}]" not in page] == [], template


def test_a_skin_overrides_every_block_of_the_base(use_skin, start):
    use_skin({"base.html": extending("base.html", BLOCKS), "sign_in.html": '{% extends "base.html" %}'})
    page = start().get("/sign-in").text
    assert [block for block in BLOCKS if f"[base.html {block}]" not in page] == []


def test_a_skin_gets_the_static_files_that_it_lacks(use_skin, start):
    (static := use_skin({}) / "static").mkdir()
    (static / "skin.css").write_text("h1 { color: teal }")
    for (name,) in listed("static-files"):
        for skin in ("acme", "default", "ocean"):
            with start().get(f"/static/{skin}/{name}") as answer:
                assert answer.status_code == 200, (skin, name)
                assert (answer.data == b"h1 { color: teal }") == ((skin, name) == ("acme", "skin.css"))


def test_every_key_of_a_skin_has_its_effect(use_skin, unpack, start):
    shutil.copy(THIRD_PARTY / "skin.yml", use_skin(released(TEMPLATES)))
    unpack("data")
    page = html.fromstring(start().get("/").text)
    assert "Acme collection" in page.findtext(".//title")
    assert page.xpath("//*[@id='results']//h3/a/text()") == ["Glacier outlines"]
    settings = json.loads(page.get_element_by_id("map").get("data-settings"))
    assert (settings["extent"], settings["locations"]) == ([5, 43, 17, 49], [["Mont Blanc", [6.6, 45.7, 7.1, 46.1]]])
    assert [start().get(f"/?skin={name}").status_code for name in ("default", "ocean", "unheard")] == [200, 200, 400]
