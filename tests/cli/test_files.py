import pytest

from pygeoportal.formats.writers import Writers
from pygeoportal.settings import Settings
from support import SAMPLES, XMLNS, dublin_core, iso, read, sysmeta, write_files


@pytest.mark.parametrize("name", Writers(Settings()).by_name)
def test_convert_prints_each_format_and_stores_nothing(run, data, name):
    status, printed = run("convert", SAMPLES / "chad-roads.xml", "--to", name)
    assert status == 0 and "Chad" in printed
    assert "/records/" not in printed and "?f=" not in printed and not data.exists()


def test_what_convert_prints_can_be_read_again(run):
    original = read((SAMPLES / "chad-roads.xml").read_bytes())
    again = read(run("convert", SAMPLES / "chad-roads.xml", "--to", "iso")[1].encode())
    assert (again.format, again.title, again.footprint) == ("iso19139", original.title, original.footprint)


def test_convert_tells_of_bad_values(run, tmp_path):
    folder = write_files(tmp_path, a=iso("a", boxes=[(0, 95, 1, 99)]))
    status, printed = run("convert", folder / "a.xml", "--to", "dc")
    assert status == 0 and "warning: the box" in printed


TWO = b"".join(dublin_core(f"<dc:identifier>{name}</dc:identifier>") for name in "ab")


@pytest.mark.parametrize(
    ("content", "name", "status", "said"),
    [
        (iso("a"), "marc", 2, "must be one of aardvark, atom, bibtex"),
        (sysmeta("a"), "iso", 1, "is system metadata"),
        (b"<a>", "iso", 1, "not well-formed"),
        (
            f"<csw:GetRecordByIdResponse {XMLNS}>{TWO.decode()}</csw:GetRecordByIdResponse>".encode(),
            "iso",
            1,
            "2 records",
        ),
    ],
)
def test_convert_names_what_is_wrong(run, tmp_path, content, name, status, said):
    found, printed = run("convert", write_files(tmp_path, a=content) / "a.xml", "--to", name)
    assert found == status and said in printed
