import datetime
import io
import zipfile
from functools import cache

import openpyxl
import pytest
from pydantic import ValidationError

from pygeoportal import limits
from pygeoportal.errors import DocumentError, NoRecordError
from pygeoportal.formats.reader import Reader
from pygeoportal.model.time.notation import interval_ends
from pygeoportal.settings import Settings
from pygeoportal_plugins.formats.spreadsheet.reader import Spreadsheet
from support import SHARED, iso, need, store, titles, warnings_of

TABLES = SHARED / "formats" / "tables"
READER = Reader(Settings())
CLEAN = (
    "title,abstract,issued,west,south,east,north\nSeen,Köln,2020-03-25,6.5,50.5,7.5,51\nOaks,Woods,2021-04-05,1,2,3,4\n"
)


def parts(content, name="list.csv", **mapping):
    reader = Reader(Settings(spreadsheets=mapping)) if mapping else READER
    return reader.parts(content.encode() if isinstance(content, str) else content, f"/{name}")


def records(content, name="list.csv", **mapping):
    """As they are read again from the bytes that are stored, with the warnings of their loading."""
    (plugin := Spreadsheet()).configure(Settings(spreadsheets=mapping or ()))
    document = READER.parse(content.encode() if isinstance(content, str) else content, f"/{name}").document
    found = [(READER.read(part.content), part) for part in plugin.split(document) if isinstance(part.content, bytes)]
    return [(record, " | ".join([*part.warnings, warnings_of(record)])) for record, part in found]


def only(content, **mapping):
    ((record, _),) = records(content, **mapping)
    return record


def facts(content, name="list.csv"):
    return [(one.title, one.abstract, one.dates[0].iso, one.footprint) for one, _ in records(content, name)]


def periods(record):
    return [interval_ends(one) for one in record.period.intervals]


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


@cache
def real(name):
    need(TABLES.is_dir(), "the tables beside the corpus")
    return records((TABLES / f"table-{name}").read_bytes(), name)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("Woods", "Wo\0ods").replace("6.5", "６.５"),
        CLEAN.replace("north\n", "north\n,,(date),°,°,°,°\n"),
        CLEAN.encode().decode("cp1252").encode("utf-8-sig"),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Our data,,\nas of May,,\n\n" + CLEAN + ",,,\nAsk Ann for more\n",
        CLEAN + "Total,2\nSource: the survey\n",
        "".join(f",{line},\n,,\n" for line in CLEAN.splitlines()),
        CLEAN.replace("2020-03-25", "25/03/2020").replace("2021-04-05", "5/4/2021"),
        CLEAN.replace("2020-03-25", "3/25/20").replace("2021-04-05", "4/5/21"),
        CLEAN.replace("2020-03-25", "25 maart 2020").replace("2021-04-05", "5-Apr-21"),
        CLEAN.replace("2021-04-05", "05.04.2021"),
        CLEAN.replace("2020-03-25", "43915").replace("2021-04-05", "44291"),
        "Titel;Beschreibung;Datum;bbox\nSeen;Köln;2020-03-25;6,5 50,5 7,5 51\nOaks;Woods;2021-04-05;1, 2, 3, 4",
        *(
            CLEAN.replace(CLEAN.partition("\n")[0], headings)
            for headings in (
                "Titre,Résumé,Date de publication,Ouest,Sud,Est,Nord",
                "Título,Descripción,Fecha,Oeste,Sur,Este,Norte",
                "Naam,Samenvatting,Publicatiedatum,West,Zuid,Oost,Noord",
                "dct_title_s,dct_description_sm,dct_issued_s,xmin,ymin,xmax,ymax",
                "dc:title,identification.abstract,Date (YYYY-MM-DD),min_lon,min_lat,max_lon,max_lat",
            )
        ),
    ],
)
def test_a_file_gives_the_clean_result_however_it_was_saved(content):
    assert facts(content) == facts(CLEAN)
    assert len(parts(content)) == 2


def test_a_workbook_gives_the_same_and_names_the_sheets_not_used():
    rows = [["Our data"], [], CLEAN.partition("\n")[0].split(",")]
    rows += [["Seen", "Köln", datetime.date(2020, 3, 25), 6.5, 50.5, 7.5, 51], ["Oaks", "Woods", 44291, 1, 2, 3, 4]]
    content = workbook(Codes=[["a", "b"], [1, 2]], List=rows)
    assert facts(content, "") == facts(CLEAN)
    assert 'sheets were not used: "Codes"' in records(content, "a.xlsx")[0][1]


def test_unused_columns_are_told_once_and_stay_searchable():
    (first, told), (second, silent) = records("title,abstract,Shelf,Empty\nA,a,attic,\nB,b,cellar,\n")
    assert 'searching: "Shelf" |' in told
    assert "Shelf" not in silent
    assert ("attic" in first.text, "cellar" in second.text, "Shelf" in first.text) == (True, True, False)


def test_identity_survives_inserting_reordering_and_editing():
    def identifiers(*rows):
        return [part.id for _, part in parts("\n".join(["title,abstract,url", *rows]))]

    a, b = identifiers("A,a,https://example.org/a", "B,b,")
    assert identifiers("B,edited,", "A,new,https://example.org/new", "A,a,https://example.org/a")[::2] == [b, a]


def test_rows_of_one_title_are_merged_unless_they_are_of_other_data():
    rows = (
        "title,publisher,download,format\nA,X,https://x.org/1,CSV\nA,Y,https://y.org/1,CSV\nA,X,https://x.org/2,KML\n"
    )
    assert [[link.format for link in one.links] for one, _ in records(rows)] == [["CSV", "KML"], ["CSV"]]


def test_bad_rows_are_refused_by_line_and_lose_no_others():
    found = dict(parts("id,title,abstract,west\n1,A,a,\n1,B,b,\n,,c,4\n2,D,d,6,5\n"))
    assert found.pop("1").id == "1"
    assert "also that of line 2" in str(found["at line 3"])
    assert "neither a title nor" in str(found["at line 4"])
    assert "5 cells under 4 headings" in str(found["at line 5"])


@pytest.mark.parametrize(("others", "cause"), [("", "no date shows"), ("B,b,13/1/2020\nC,c,1/13/2020", "both orders")])
def test_an_order_of_day_and_month_is_never_guessed(others, cause):
    content = f"title,abstract,issued\nA,a,3/4/2020\n{others}"
    record, told = records(content)[0]
    assert (record.dates[0].iso, cause in told) == ("2020", True)
    assert records(content, dates="day_first")[0][0].dates[0].iso == "2020-04-03"


@pytest.mark.parametrize(
    "headings",
    [
        "id,title,description,status,created",
        "name,description,url,lat,lon",
        "title,description,tags,latitude,longitude",
        "name,description,easting,northing",
        "occurrenceID,datasetName,license,publisher",
        "title,author,publisher,isbn",
        "title,description,tags,assignee",
        "Title,Description,Tags,SKU",
    ],
)
def test_tables_of_other_things_are_not_accepted(headings):
    assert not Spreadsheet().accepts(READER.parse(f"{headings}\n1,2,3,4\n".encode(), "data.csv").document)


def test_a_mapping_names_columns_and_leaves_some_out():
    content = "Was,Worum,Wer,title,keywords\nSeen,Alle,secret,Dr,a/b\n"
    record = only(content, columns={"title": "Was", "abstract": "worum"}, ignore="Wer", list_separator="/")
    assert (record.title, record.abstract, record.keywords) == ("Seen", "Alle", ["a", "b"])
    assert (record.alternative_titles, "secret" in record.text) == ([], False)


def test_a_mapping_is_only_for_its_files_and_names_the_headings_that_they_lack():
    mapping = {"files": "stock*.csv", "columns": {"title": "Was"}}
    with pytest.raises(NoRecordError):
        parts("Was,Wo\na,b\n", "other.csv", **mapping)
    with pytest.raises(DocumentError, match='"Was", which it lacks'):
        parts("Wie,Wo\na,b\n", "Stock1.csv", **mapping)
    with pytest.raises(ValidationError, match="titel"):
        Settings(spreadsheets={"columns": {"titel": "Was"}})


def test_a_list_without_titles_says_what_it_lacks():
    with pytest.raises(DocumentError, match="no heading is known as that of their titles"):
        parts("Was,abstract,keywords,licence,publisher\nA,a,k,l,p\n")


def test_a_file_of_which_only_the_start_was_given_is_read_whole(tmp_path):
    (path := tmp_path / "list.csv").write_text(CLEAN)
    assert len(READER.parts(CLEAN.encode()[:-20], str(path), path, is_partial=True)) == 2


def test_translations_and_projected_boxes_are_read():
    record = only("title_de,title (fr),xmin,ymin,xmax,ymax,epsg\nSeen,Lacs,500000,0,510000,1000,32632\n")
    assert (record.title, record.language, record.translations[0].title) == ("Seen", "ger", "Lacs")
    assert record.footprint.envelope().west == pytest.approx(9)


def test_our_own_download_loads_back(catalog, client):
    store(
        catalog,
        iso("-a", "=1+1", "@home\n\nSecond", ["-x", "a|b", "Reno, Nevada"], [(170, -5.5, -170, 5)], [("2001", "now")]),
        iso(
            "b",
            "None",
            periods=[("1990-02-03", "1991"), "2000-01-01T10:00:00Z", "now"],
            issued="2011-03",
            organisation="Ng, A.",
        ),
    )
    download = client.get("/?f=csv").data
    again = {record.id: record for record, _ in records(download)}
    with catalog.edit() as editor:
        for identifier in again:
            editor.delete(identifier)
    assert set(again) == {"-a", "b"}
    store(catalog, download)
    assert sorted(client.get("/?f=csv").data.splitlines()) == sorted(download.splitlines())
    assert (again["-a"].title, again["-a"].keywords) == ("=1+1", ["-x", "a|b", "Reno, Nevada"])


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("SPREADSHEET_ROWS", "2 rows"), ("SPREADSHEET_CELLS", "2 cells"), ("WORKBOOK_BYTES", "unpacked")],
)
def test_a_workbook_past_a_limit_is_refused_before_it_is_parsed(monkeypatch, limit, cause):
    content = workbook(List=[["title", "abstract"], ["A", "a"], ["B", "b"]])
    monkeypatch.setattr(limits, limit, 2)
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(DocumentError, match=cause):
        parts(content, "a.xlsx")


def test_a_text_table_past_a_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "SPREADSHEET_ROWS", 2)
    with pytest.raises(DocumentError, match="limit of 2 rows"):
        parts(CLEAN)


def test_a_workbook_that_is_damaged_or_of_other_things_says_so():
    content, hollow = workbook(Costs=[["item", "price"], ["tea", 2]]), io.BytesIO()
    with zipfile.ZipFile(hollow, "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    with pytest.raises(NoRecordError, match='"item", "price", do not show'):
        parts(content, "a.xlsx")
    for damaged in (content[:500], hollow.getvalue()):
        with pytest.raises(DocumentError, match="not a readable xlsx"):
            parts(damaged, "a.xlsx")


def test_every_real_table_loads_and_no_table_of_observations_is_accepted():
    need(TABLES.is_dir(), "the tables beside the corpus")
    refused = {}
    for path in TABLES.iterdir():
        found = parts(path.read_bytes(), path.name)
        refused |= {(path.name, label): str(part) for label, part in found if isinstance(part, DocumentError)}
    assert list(refused) == [("table-gee-01.csv", "at line 293")]
    assert "also that of line 292" in refused.popitem()[1]
    for path in (SHARED / "formats" / "data").glob("*.csv"):
        assert not Spreadsheet().accepts(READER.parse(path.read_bytes(), path.name).document), path.name


def test_bars_part_lists_and_a_column_shows_that_months_come_first():
    record, _ = real("btaa-01.csv")[0]
    assert (record.dates[0].iso, periods(record)) == ("2015-09-03", [("2015-01-01", "2015-12-31")])
    assert record.footprint.envelope() == (-95.0379, 40.6333, -91.198, 43.1373)
    assert {"judicial", "prison"} < set(record.keywords)


def test_an_envelope_beside_a_box_is_one_box():
    assert real("btaa-04.csv")[0][0].footprint == only("title,bbox\nA,19.333333 39.75 29.333333 43.083333").footprint


def test_south_above_north_is_swapped():
    boxes = [
        one.footprint.envelope()
        for one, told in real("opengeos-02.tsv")
        if "south 85.0, east 180.0, north -56.0" in told
    ]
    assert boxes == [(-180, -56, 180, 85)] * 2


def test_python_in_cells_is_read():
    record, _ = real("opengeos-01.tsv")[0]
    assert (record.footprint.envelope(), periods(record)[0][0]) == ((-180, -70, 180, 70), "2019-11-05")
    assert (record.organisations, record.keywords[0]) == (["ECMWF"], "Temporal coverage: Past")


@pytest.mark.parametrize(("name", "count"), [("kenya-01.csv", 44), ("scotland-03.csv", 56), ("mcloud-01.xlsx", 3)])
def test_a_real_table_gives_its_data_sets(name, count):
    assert len(real(name)) == count


def test_merged_rows_keep_every_download():
    assert sum(link.format != "" for one, _ in real("scotland-03.csv") for link in one.links) == 336


def test_an_extent_that_is_a_name_is_a_place():
    record = next(one for one, _ in real("kenya-04.csv") if one.places == ["Nyandarua, Kenya"])
    assert not record.footprint
    assert real("kenya-04.csv")[0][0].id.startswith("ISRIC_Workspace/projects/")


def test_null_is_no_value():
    assert not any(one.keywords or one.modified or "NULL" in told for one, told in real("scotland-04.csv"))


def test_german_headings_are_read_and_look_up_lists_are_not():
    record, told = real("mcloud-01.xlsx")[0]
    assert (record.title, periods(record)) == ("Mauttabelle", [("2018-12-01", "2019-01-30")])
    assert '"Lizenzen"' in told


@pytest.mark.parametrize(("heading", "cell"), [("id", "TBD"), ("id", "n/a"), ("doi", "pending"), ("doi", "?")])
def test_a_placeholder_is_no_identifier(heading, cell):
    found = records(f"title,abstract,{heading}\nReeds,Wet,{cell}\nOaks,Dry,{cell}\n")
    assert [(one.title, one.id) for one, _ in found] == [("Reeds", ""), ("Oaks", "")]


@pytest.mark.parametrize(("other", "said"), [("", "1 added, 1 updated"), ("Too,About nests,k", "is private too")])
def test_a_private_row_whose_title_is_edited_does_not_come_out_public(tmp_path, run, client, other, said):
    (path := tmp_path / "sets.csv").write_text(f"Title,Abstract,Keywords\nSecret,About nests,k\n{other}")
    run("load", path, "--private")
    path.write_text("Title,Abstract,Keywords\nRenamed,About nests,k\nOpen,About roads,k\n")
    assert said in run("load", path)[1]
    assert list(titles(client).values()) == ["Open"]


def test_a_row_that_replaces_another_files_row_of_the_same_number_says_so(tmp_path, run):
    for name in ("one", "two"):
        (tmp_path / f"{name}.csv").write_text(f"ID,Title,Abstract,Keywords\n1,{name},a,k\n")
    said = ["a record of another file" in run("load", tmp_path / f"{name}.csv")[1] for name in ("one", "one", "two")]
    assert said == [False, False, True]
