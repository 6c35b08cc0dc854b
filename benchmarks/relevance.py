"""How good the portal's first ten results are, on test collections with known answers."""

import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import unquote, urlencode

from lxml import etree, html

from benchmarks.harness import COMMAND, WORK, ours

_CSW, _DC, _TERMS = (
    "http://www.opengis.net/cat/csw/2.0.2",
    "http://purl.org/dc/elements/1.1/",
    "http://purl.org/dc/terms/",
)
_RANKS = 10


def _lines(path):
    return [json.loads(line) for line in path.read_text().splitlines() if line.strip()]


def _dublin_core(document):
    record = etree.Element(f"{{{_CSW}}}Record", nsmap={"csw": _CSW, "dc": _DC, "dct": _TERMS})
    values = [(_DC, "identifier", document["id"]), (_DC, "title", document["title"])]
    values += [(_DC, "subject", keyword) for keyword in document["keywords"]]
    values += [(_TERMS, "abstract", document["abstract"]), (_DC, "source", document["other"])]
    for namespace, name, text in values:
        if text:
            etree.SubElement(record, f"{{{namespace}}}{name}").text = text
    return etree.tostring(record)


def loaded(collection):
    """A fresh data folder with a collection's documents."""
    folder = WORK / "relevance" / collection.name
    shutil.rmtree(folder, ignore_errors=True)
    (folder / "records").mkdir(parents=True)
    for number, document in enumerate(_lines(collection / "documents.jsonl")):
        (folder / "records" / f"{number}.xml").write_bytes(_dublin_core(document))
    subprocess.run([*COMMAND, "load", folder / "records", "--data", folder / "data"], check=True, capture_output=True)
    return folder / "data"


def ndcg(found, relevant):
    def gain(ranks):
        return sum(1 / math.log2(rank + 2) for rank in ranks)

    best = gain(range(min(len(relevant), _RANKS)))
    return gain(rank for rank, identifier in enumerate(found[:_RANKS]) if identifier in relevant) / best


def first_page(client, text):
    links = html.fromstring(client.send(f"/?{urlencode({'q': text})}")).xpath("//ol[@id='results']//h3/a/@href")
    return [unquote(link.removeprefix("/records/")) for link in links]


def measure(collection):
    queries = _lines(collection / "queries.jsonl")
    with ours(loaded(collection)) as server:
        pages = [first_page(server.client, query["text"]) for query in queries]
    mean = sum(ndcg(page, set(query["relevant"])) for page, query in zip(pages, queries, strict=True)) / len(queries)
    empty = sum(not page for page in pages)
    print(
        f"{collection.name}: nDCG@10 {mean:.3f}; {empty} of {len(queries)} searches ({empty / len(queries):.1%}) found nothing"
    )


def main(folder=None):
    """The folder has one folder for each collection, with its documents.jsonl and queries.jsonl."""
    corpus = Path(os.environ.get("PYGEOPORTAL_CORPUS", WORK.parents[1] / "shared" / "corpus"))
    folder = folder or corpus.parent / "relevance"
    collections = sorted(path.parent for path in Path(folder).glob("*/queries.jsonl"))
    if not collections:
        print(f"skipped: there is no test collection in {folder}, beside PYGEOPORTAL_CORPUS")
    for collection in collections:
        measure(collection)


if __name__ == "__main__":
    main(*sys.argv[1:])
