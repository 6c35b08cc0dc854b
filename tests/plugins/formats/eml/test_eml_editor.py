"""Editing EML in place."""

import pytest

from editing_support import NEW, ORCID, added, changed, removed, values
from pygeoportal.formats.form import FormError
from support import eml, read

ANN = "<individualName><givenName>Ann</givenName><surName>van Ng</surName></individualName>"
PARTIES = f'<creator id="ann">{ANN}<phone>1</phone></creator><contact><references>ann</references></contact>'
ABSTRACT = (
    "<abstract><section><title>Aim</title><para>We cuonted <emphasis>Typha</emphasis> stems.</para></section>"
    '<para>See <ulink url="https://example.org"><citetitle>this</citetitle></ulink></para></abstract>'
)


def with_abstract(content, old, new):
    return changed(content, "abstract", text=values(content, "abstract")[0]["text"].replace(old, new))


def test_a_typo_is_mended_amid_markup():
    content = eml(dataset=ABSTRACT)
    assert with_abstract(content, "cuonted", "counted") == content.replace(b"cuonted", b"counted")


def test_new_paragraphs_lie_between_the_others_in_their_order():
    content = eml(dataset=ABSTRACT)
    expected = content.replace(b"stems.</para>", b"stems.</para><para>One.</para><para>Two.</para>")
    assert with_abstract(content, "stems.", "stems.\n\nOne.\n\nTwo.") == expected


def test_markdown_is_edited_as_markdown():
    content = eml(dataset="<abstract><markdown># Aim\n\n- *one*\n  - two</markdown></abstract>")
    assert with_abstract(content, "two", "three") == content.replace(b"two", b"three")


def test_a_title_keeps_its_translation():
    content = eml().replace(b"</title>", b'<value xml:lang="fr">Roseaux</value></title>')
    assert changed(content, "title", text="Reeds") == content.replace(b"An EML title", b"Reeds")


def test_a_party_is_edited_where_it_is_defined_and_cannot_be_taken_from_a_reference():
    content = eml(dataset=PARTIES)
    assert values(content, "people") == [{"name": "Ann van Ng", "role": "originator"}]
    assert changed(content, "people", name="Anna van Ng") == content.replace(b"Ann<", b"Anna<")
    with pytest.raises(FormError, match="refers to"):
        removed(added(content, "people", **NEW["people"]), "people")


def test_a_party_keeps_its_details_in_another_role():
    content = changed(added(eml(dataset=PARTIES), "people", **NEW["people"]), "people", role="editor", orcid=ORCID)
    user = f'<userId directory="https://orcid.org">{ORCID}</userId>'
    assert f'<associatedParty id="ann">{ANN}<phone>1</phone>{user}<role>editor</role>'.encode() in b"".join(
        line.strip() for line in content.splitlines()
    )


def test_the_last_creator_stays():
    with pytest.raises(FormError, match="needs an originator"):
        removed(eml(dataset=f"<creator>{ANN}</creator>"), "people")


def test_a_month_is_written_as_its_days_and_an_open_end_is_refused():
    content = added(eml(), "periods", begin="2000-02", end="2000-02")
    assert values(content, "periods") == [{"begin": "2000-02-01", "end": "2000-02-29"}]
    with pytest.raises(FormError, match="no open periods"):
        changed(content, "periods", end="now")


@pytest.mark.parametrize(("version", "element"), [(b"2.1.1", b"<intellectualRights>"), (b"2.2.0", b"<licensed>")])
def test_a_licence_lies_where_the_version_has_room(version, element):
    content = added(eml().replace(b"2.1.1", version), "licence", **NEW["licence"])
    assert element in content
    assert (read(content).licence.spdx, read(content).rights) == ("PDDL-1.0", [])


def test_long_conditions_of_use_are_not_overwritten_by_a_licence():
    content = eml(dataset=f"<intellectualRights><para>Under CC BY 4.0. {'Ask us. ' * 50}</para></intellectualRights>")
    with pytest.raises(FormError, match="long text"):
        changed(content, "licence", **NEW["licence"])
