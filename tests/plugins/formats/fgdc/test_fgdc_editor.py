"""Editing FGDC in place."""

import pytest

from editing_support import NEW, added, changed, removed, values
from pygeoportal.formats.form import FormError
from support import read


def fgdc(info="", rest=""):
    citation = "<citation><citeinfo><origin>Ann Ng</origin><title>Reeds</title></citeinfo></citation>"
    return f"<metadata><idinfo>{citation}{info}</idinfo>{rest}</metadata>".encode()


def test_dates_are_written_in_the_standards_form():
    content = added(fgdc(), "periods", begin="1998-05-04T10:30Z", end="now")
    assert b"<begdate>19980504</begdate><begtime>103000Z</begtime><enddate>Present</enddate>" in content
    assert values(content, "periods") == [{"begin": "1998-05-04T10:30:00Z", "end": "now"}]


def test_several_dates_are_wrapped_and_one_is_not():
    one = added(fgdc(), "periods", begin="1998", end="1998")
    two = added(one, "periods", begin="1999-05", end="1999-05")
    assert b"<timeinfo><mdattim><sngdate><caldate>1998</caldate></sngdate><sngdate><caldate>199905<" in two
    assert removed(two, "periods", 1) == one
    assert removed(one, "periods") == one.replace(b"1998", b"Unknown")
    with pytest.raises(FormError, match="one range or several single dates"):
        added(one, "periods", **NEW["periods"])


def test_there_is_one_box():
    content = added(fgdc(), "boxes", **NEW["boxes"])
    with pytest.raises(FormError, match="only one"):
        added(content, "boxes", **NEW["boxes"])
    with pytest.raises(FormError, match="needs a box"):
        removed(content, "boxes")


def test_an_originator_has_only_a_name():
    with pytest.raises(FormError, match="one name") as caught:
        changed(fgdc(), "people", email="a@example.org")
    assert caught.value.field == "email"


def test_a_licence_comes_and_goes_beside_the_other_conditions():
    content = fgdc("<useconst>Not for navigation.</useconst>")
    licensed = added(content, "licence", **NEW["licence"])
    assert read(licensed).licence.spdx == "PDDL-1.0"
    assert removed(licensed, "licence") == content


def test_each_process_step_keeps_its_own_paragraphs():
    steps = "".join(
        f"<procstep><procdesc>{text}</procdesc><procdate>{year}</procdate></procstep>"
        for text, year in (("Stems were cut.", 1998), ("Maps were drawn by hand.", 1999))
    )
    content = changed(fgdc(rest=f"<dataqual><lineage>{steps}</lineage></dataqual>"), "lineage", text="Maps were drawn.")
    assert read(content).lineage == "1999: Maps were drawn."


def test_a_date_in_another_form_is_not_garbled():
    content = fgdc("<timeperd><timeinfo><sngdate><caldate>2002-2004</caldate></sngdate></timeinfo></timeperd>")
    with pytest.raises(FormError, match="2002-2004"):
        changed(content, "periods", end="now")
