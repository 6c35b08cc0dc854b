import pytest

from pygeoportal.model.text.languages import three_letter_code
from pygeoportal.model.values.codes import resource_type, status_code
from pygeoportal.model.values.identifiers import read_doi, read_orcid
from pygeoportal.model.values.keywords import split_keywords
from pygeoportal.model.values.licences import known_licence
from pygeoportal.model.values.links import Link, with_role


@pytest.mark.parametrize(
    "text",
    [
        "10.5555/Ab-1", "doi:10.5555/Ab-1", "DOI: 10.5555/Ab-1.", "doi 10.5555/Ab-1", "info:doi/10.5555/Ab-1",
        "http://dx.doi.org/10.5555/Ab-1", "https://doi.org/10.5555%2FAb-1", "doi.org/10.5555/Ab-1",
        "https://doi.org/doi:10.5555/Ab-1", "doi:https://doi.org/10.5555/Ab-1", "<https://doi.org/10.5555/Ab-1>",
        "https://example.org/view/doi:10.5555/Ab-1#files", "https://example.org/d?persistentId=doi:10.5555/Ab-1&v=2",
    ],
)  # fmt: skip
def test_a_doi_is_read_in_any_spelling(text):
    assert read_doi(text) == "10.5555/Ab-1"


@pytest.mark.parametrize("text", ["10.5", "See doi:10.5555/x for more", "https://example.org/doi/10.5555/x", "doi:"])
def test_what_only_mentions_a_doi_is_none(text):
    assert read_doi(text) == ""


def test_an_orcid_needs_its_check_digit():
    assert read_orcid("0000 0002 1825 0097") == read_orcid("http://orcid.org/0000-0002-1825-0097") != ""
    assert read_orcid("0000-0002-1825-0098") == ""


@pytest.mark.parametrize(
    ("text", "name", "spdx"),
    [
        ("http://creativecommons.org/licenses/by/4.0/legalcode", "CC BY 4.0", "CC-BY-4.0"),
        ("Creative Commons Attribution 4.0 International License", "CC BY 4.0", "CC-BY-4.0"),
        ("Creative Commons Attribution Non Commercial (CC-BY-NC) 4.0 License", "CC BY-NC 4.0", "CC-BY-NC-4.0"),
        ("Creative Commons Attribution (CC BY-NC 4.0)", "CC BY-NC 4.0", "CC-BY-NC-4.0"),
        ("Creative Commons Attribution 4.0 Non-Commercial", "CC BY-NC 4.0", "CC-BY-NC-4.0"),
        ("Creative Commons Attribution, NonCommercial and NoDerivatives 4.0", "CC BY-NC-ND 4.0", "CC-BY-NC-ND-4.0"),
        ("Creative Commons Attribution 3.0 Australia", "CC BY 3.0 AU", "CC-BY-3.0-AU"),
        ("Creative Commons Namensnennung 4.0 International", "CC BY 4.0", "CC-BY-4.0"),
        ("CC BY 3.0. No derivatives were made.", "CC BY 3.0", "CC-BY-3.0"),
        ("cc-by-nc-sa-4.0", "CC BY-NC-SA 4.0", "CC-BY-NC-SA-4.0"),
        ("CC BY, see https://creativecommons.org/licenses/by/3.0/au/", "CC BY 3.0 AU", "CC-BY-3.0-AU"),
        ("Released under CC BY-SA.", "CC BY-SA", ""),
        ("https://creativecommons.org/publicdomain/zero/1.0/deed.nl", "CC0 1.0", "CC0-1.0"),
        ("Open Government Licence v3.0", "Open Government Licence 3.0", "OGL-UK-3.0"),
        ("Licence Ouverte / Open Licence 2.0", "Licence Ouverte 2.0", "etalab-2.0"),
        ("Open Data Commons Open Database License", "ODbL 1.0", "ODbL-1.0"),
    ],
)
def test_a_known_licence_has_one_name(text, name, spdx):
    assert (known_licence(text).name, known_licence(text).spdx, known_licence(name).name) == (name, spdx, name)


@pytest.mark.parametrize(
    "text",
    [
        "None",
        "This is NOT available under CC BY 4.0",
        "Restricted. Metadata are CC0.",
        "Basemap from OpenStreetMap (ODbL).",
        "Ask the owner by mail",
        "Bycatch data of the CC bycatch survey",
    ],
)
def test_other_conditions_are_no_licence(text):
    assert known_licence(text) is None


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("reed, sedge, rush, peat, otter", 5),
        ("Ice; Snow", 2),
        ("Hunting, fishing", 1),
        ("Reno, Nevada, USA", 1),
        ("roads, rail, and canals", 1),
        ("scale 1:24,000, 1:100,000", 1),
        ("Oceans > Waves, tides, currents", 1),
        ("Nitrogen, total, as N", 1),
        ("N,N-dimethylformamide, toxicity, fish", 1),
        ("Earth > Oceans; Earth > Land", 2),
        ("Fish (cod; hake)", 1),
    ],
)
def test_only_a_list_of_keywords_is_split(text, count):
    assert len(split_keywords(text)) == count


def test_languages_types_and_statuses_have_one_spelling():
    assert set(map(three_letter_code, ["fr", "FRA", "fre", "fr-CA", "French", "français", "fra; CAN"])) == {"fre"}
    assert [three_letter_code(code) for code in ("en", "zh", "es", "Elvish")] == ["eng", "chi", "spa", "Elvish"]
    assert set(map(resource_type, ["Dataset", "data set", "http://purl.org/dc/dcmitype/Dataset"])) == {"dataset"}
    assert set(map(status_code, ["In work", "ongoing", "onGoing; enContinue"])) == {"onGoing"}


@pytest.mark.parametrize(
    ("link", "role", "layer"),
    [
        (Link("https://example.org/ows", "OGC:WMS-1.3.0-http-get-map", "town:trees"), "service", "town:trees"),
        (Link("https://example.org/ows?service=WFS&typeName=a:b", name="Street trees"), "service", "a:b"),
        (Link("https://example.org/a.zip", "WWW:LINK"), "download", ""),
        (Link("https://example.zip", "WWW:LINK"), "page", ""),
        (Link("https://example.org/wms?request=GetMap", "WWW:LINK-1.0-http--image-thumbnail"), "thumbnail", ""),
        (Link("https://example.org/a.pdf", name="User guide"), "documentation", ""),
    ],
)
def test_a_link_gets_its_role(link, role, layer):
    assert (with_role(link, None).role, with_role(link, None).layer) == (role, layer)
