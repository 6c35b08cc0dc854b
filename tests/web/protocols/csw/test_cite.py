"""The CITE requests for CSW 2.0.2, against the answers that pycsw gives to them."""

from contextlib import closing

import pytest
from lxml import etree

from pygeoportal.catalog import Catalog
from pygeoportal.settings import Settings
from pygeoportal.store.terms import Terms
from pygeoportal.web.app import create_app
from support import identifiers

# Where the standard sides with us, the parts of the outline that differ.
DIFFERENCES = {
    # Not equal to "physiography", in any case: pycsw gives the one record that is equal to it.
    "post_2102a460": {"numberOfRecordsMatched", "numberOfRecordsReturned", "ids"},
    # Sorted by date: which of the eight undated records fill the page is left open.
    "post_948b39d5": {"ids"},
    # All types are to be described, and we have ISO records too.
    "post_78297c88": {"schemas"},
}


@pytest.fixture(scope="module")
def answers(corpus, tmp_path_factory):
    folder = corpus / "csw-requests"
    with closing(Catalog(tmp_path_factory.mktemp("cite"), Settings())) as catalog:
        list(catalog.load([corpus / "dublincore" / "cite"], Terms()))
        client = create_app(catalog).test_client()
        queries = (line.split(",", 1) for line in (folder / "get" / "requests.txt").read_text().split())
        found = {f"get_{name}": client.get(f"/csw?{query}") for name, query in queries}
        found |= {f"post_{path.stem}": client.post("/csw", data=path.read_bytes()) for path in folder.glob("post/*")}
    return {
        name: (response.data, (folder / "expected" / f"{name}.xml").read_bytes()) for name, response in found.items()
    }


def outline(body):
    root = etree.fromstring(body)
    facts = {"root": root.tag, "codes": root.xpath("//@exceptionCode")}
    for results in root.iter("{*}SearchResults"):
        facts |= {
            name: results.get(name) for name in ("numberOfRecordsMatched", "numberOfRecordsReturned", "nextRecord")
        }
        facts["kinds"] = sorted({record.tag for record in results})
    facts["total"] = root.findtext("{*}totalResults")
    facts["schemas"] = root.xpath("*/@targetNamespace")
    facts["ids"] = sorted(root.xpath("//dc:identifier/text()", namespaces={"dc": "http://purl.org/dc/elements/1.1/"}))
    return facts


def test_every_request_gets_the_expected_counts_records_and_codes(answers):
    assert len(answers) == 68
    found = {}
    for name, (ours, theirs) in answers.items():
        ours, theirs = outline(ours), outline(theirs)
        if different := {part for part in ours | theirs if ours.get(part) != theirs.get(part)}:
            found[name[:13]] = different
    assert found == DIFFERENCES


def test_the_answers_that_differ_are_the_right_ones(answers):
    short = {name[:13]: pair for name, pair in answers.items()}
    ours, theirs = (outline(body)["ids"] for body in short["post_2102a460"])
    assert len(ours) == 8 and not set(ours) & set(theirs)
    ours, theirs = (identifiers(body) for body in short["post_948b39d5"])
    assert ours[:4] == theirs[:4] and ours[4:] == sorted(ours[4:])
