import pytest

from folder_support import held, let_the_clock_tick, table
from pygeoportal.model.access import ANONYMOUS
from support import iso, write_files

TOPICS = ("Reeds", "Roads", "Soils", "Birds", "Wells", "Dunes")


def survey(number, title="", abstract="", id=""):
    topic = TOPICS[number]
    return iso(id, f"{topic}{title}", f"A survey of {topic}.{abstract}", boxes=[(number, 0, number + 1, 1)])


def replace_files(folder, **documents):
    for path in folder.glob("*"):
        path.unlink()
    write_files(folder, **documents)
    let_the_clock_tick()
    return folder


def by_topic(catalog, *caller):
    found = held(catalog, *caller)
    assert len({title.split()[0] for title in found}) == len(found)
    return {title.split()[0]: name for title, name in found.items()}


@pytest.mark.parametrize("in_steps", [False, True])
@pytest.mark.parametrize("renamed", [lambda n: f"new{n}", lambda n: f"old{n + 1}", lambda n: f"old{5 - n}"])
@pytest.mark.parametrize("edit", [{"title": " 2"}, {"abstract": " More."}, {"title": " 2", "abstract": " More."}])
def test_six_files_that_are_renamed_and_edited_stay_six_records(run, catalog, tmp_path, in_steps, renamed, edit):
    folder = tmp_path / "in"
    run("load", replace_files(folder, **{f"old{n}": survey(n) for n in range(6)}))
    before = by_topic(catalog)
    run("access", before["Roads"], "--private")
    if in_steps:
        run("load", replace_files(folder, **{renamed(n): survey(n) for n in range(6)}))
    status, printed = run("load", replace_files(folder, **{renamed(n): survey(n, **edit) for n in range(6)}))
    assert (status, by_topic(catalog)) == (0, before) and "6 updated" in printed
    assert set(before) - set(by_topic(catalog, ANONYMOUS)) == {"Roads"}
    assert "6 unchanged" in run("load", folder)[1]


def test_a_standard_abstract_makes_no_two_files_one_record(run, catalog, tmp_path):
    sheets = {name: iso("", name, "From the map room.") for name in ("North", "South", "East")}
    run("load", replace_files(tmp_path / "in", a=sheets["North"], b=sheets["South"]))
    printed = run("load", replace_files(tmp_path / "in", a=sheets["North"], c=sheets["East"]))[1]
    assert len(held(catalog)) == 3 and f'may be an edit of "{held(catalog)["South"]}"' in printed


def test_an_edited_file_keeps_its_record_beside_a_copy_of_its_old_self(run, catalog, tmp_path):
    run("load", replace_files(tmp_path / "in", reeds=survey(0)))
    before = held(catalog)["Reeds"]
    run("load", replace_files(tmp_path / "in", backup=survey(0), reeds=survey(0, " 2")))
    assert held(catalog)["Reeds 2"] == before != held(catalog)["Reeds"]


def test_a_clash_names_the_flag_that_keeps_both(run, catalog, tmp_path):
    folder = replace_files(tmp_path / "in", a=survey(0, id="x"), b=survey(1, id="x"), c=survey(1, id="x"))
    status, printed = run("load", folder)
    assert status == 1 and "--keep-both" in printed
    for _ in range(2):
        status, printed = run("load", folder, "--keep-both")
        assert status == 0 and 'b.xml: another document had the identifier "x"' in printed
        assert len(held(catalog)) == 2 and held(catalog)["Reeds"] == "x"


@pytest.mark.parametrize("flags", [["--keep-both"], []])
@pytest.mark.parametrize("names", ["mno", "cba", "nom"])
@pytest.mark.parametrize("title", ["", " 2"])
def test_records_that_share_an_identifier_keep_theirs(run, catalog, tmp_path, flags, names, title):
    folder = replace_files(tmp_path / "in", **{name: survey(n, id="x") for n, name in enumerate("mno")})
    run("load", folder, "--keep-both")
    before = by_topic(catalog)
    replace_files(folder, _new=survey(3, id="x"), **{name: survey(n, title, id="x") for n, name in enumerate(names)})
    for _ in range(2):
        assert run("load", folder, "--prune", *flags)[0] == (0 if flags else 1)
        after = by_topic(catalog)
        assert (bool(after.pop("Birds", None)), after) == (bool(flags), before)
        assert f"Roads{title}" in held(catalog)


def test_a_kept_file_that_is_loaded_alone_does_not_replace_the_first(run, catalog, tmp_path):
    folder = replace_files(tmp_path / "in", a=survey(0, id="x"), b=survey(1, id="x"))
    run("load", folder / "a.xml")
    run("load", folder / "b.xml", "--keep-both")
    before = by_topic(catalog)
    run("load", write_files(folder, b=survey(1, " 2", id="x")) / "b.xml")
    assert by_topic(catalog) == before and sorted(held(catalog)) == ["Reeds", "Roads 2"]


def test_a_document_kept_beside_a_private_one_is_private(run, catalog, tmp_path):
    run("load", folder := replace_files(tmp_path / "in", a=survey(0, id="x")), "--private")
    run("load", write_files(folder, b=survey(1, id="x")), "--keep-both")
    assert (len(held(catalog)), held(catalog, ANONYMOUS)) == (2, {})


def as_table(topics):
    return table(*(("x", topic) for topic in topics)).encode()


def as_response(topics):
    records = b"".join(iso("x", topic) for topic in topics)
    start = b'<GetRecordByIdResponse xmlns="http://www.opengis.net/cat/csw/2.0.2">'
    return start + records + b"</GetRecordByIdResponse>"


@pytest.mark.parametrize(("name", "write"), [("all.csv", as_table), ("all.xml", as_response)])
def test_records_in_one_file_keep_their_identifiers_when_they_shift(run, catalog, tmp_path, name, write):
    (path := tmp_path / name).write_bytes(write(TOPICS[1:4]))
    status, printed = run("load", path)
    assert (status, list(held(catalog))) == (1, ["Roads"]) and "--keep-both" in printed
    assert run("load", path, "--keep-both")[0] == 0
    before = held(catalog)
    path.write_bytes(write(TOPICS[:4]))
    for flags, status in (([], 1), (["--keep-both"], 0), ([], 0)):
        assert run("load", path, "--prune", *flags)[0] == status
        assert before.items() <= held(catalog).items() and len(held(catalog)) == 4 - status


def test_a_private_file_that_is_renamed_and_much_edited_is_not_published(run, catalog, tmp_path):
    others = {f"f{n}": survey(n) for n in range(4)}
    folder = replace_files(tmp_path / "in", old=iso("", "Nests of eagles", "Where they breed."), **others)
    run("load", folder)
    run("access", by_topic(catalog)["Nests"], "--private")
    edited, unrelated = iso("", "Nests of eagles, 2024", "Counted in spring."), iso("", "Tides", "Hourly levels.")
    assert "is private too" in run("load", replace_files(folder, new=edited, tides=unrelated, **others), "--prune")[1]
    run("load", replace_files(folder, new=edited, tides=unrelated, **others))
    assert set(by_topic(catalog)) - set(by_topic(catalog, ANONYMOUS)) == {"Nests"}
