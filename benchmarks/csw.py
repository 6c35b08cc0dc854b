"""GetRecords on 100,000 records, a page of 10 with its count, beside stock pycsw on SQLite and on PostGIS."""

import random
import re

import numpy as np

from benchmarks import peers
from benchmarks.harness import Timing, catalogue, ours
from benchmarks.records import PLACES, WORDS, sample

_COUNT, _TRIES = 100_000, 15
_REQUEST = """<csw:GetRecords xmlns:csw="http://www.opengis.net/cat/csw/2.0.2" xmlns:ogc="http://www.opengis.net/ogc"
 xmlns:gml="http://www.opengis.net/gml" service="CSW" version="2.0.2" resultType="results" maxRecords="10" startPosition="{}">
<csw:Query typeNames="csw:Record"><csw:ElementSetName>summary</csw:ElementSetName>{}</csw:Query></csw:GetRecords>"""
_LIKE = """<ogc:PropertyIsLike wildCard="%" singleChar="_" escapeChar="!"><ogc:PropertyName>csw:AnyText</ogc:PropertyName>
<ogc:Literal>%{}%</ogc:Literal></ogc:PropertyIsLike>"""
_BOX = """<ogc:BBOX><ogc:PropertyName>ows:BoundingBox</ogc:PropertyName><gml:Envelope><gml:lowerCorner>{1} {0}</gml:lowerCorner>
<gml:upperCorner>{3} {2}</gml:upperCorner></gml:Envelope></ogc:BBOX>"""


def request(word=None, box=None, start=1):
    tests = ([_LIKE.format(word)] if word else []) + ([_BOX.format(*box)] if box else [])
    inner = f"<ogc:And>{''.join(tests)}</ogc:And>" if len(tests) > 1 else "".join(tests)
    return _REQUEST.format(
        start, inner and f'<csw:Constraint version="1.1.0"><ogc:Filter>{inner}</ogc:Filter></csw:Constraint>'
    ).encode()


def page_of(answer):
    """The number of matches, from an answer that holds its ten of them. An error, too, comes with status 200."""
    found = re.search(rb'numberOfRecordsMatched="(\d+)"', answer)
    assert found, answer[:500]
    assert answer.count(b"</csw:SummaryRecord>") == min(int(found[1]), 10), answer[:500]
    return int(found[1])


def random_box(chance):
    (x, y), half = chance.choice(PLACES), chance.choice((1, 2, 5, 10))
    return round(x - half), round(y - half), round(x + half), round(y + half)


def random_word(chance):
    """From those in a third of the records to those in one of a thousand."""
    return WORDS[int(10 ** chance.uniform(1.5, 4.2))]


def searches():
    """By kind, each as a word, a box and a start. No two are alike."""
    chance, tries = random.Random(1), range(_TRIES)
    return {
        "AnyText like %word%": [(random_word(chance), None, 1) for _ in tries],
        "box": [(None, random_box(chance), 1) for _ in tries],
        "word and box": [(random_word(chance), random_box(chance), 1) for _ in tries],
        "no filter": [(None, None, 1 + skipped) for skipped in tries],
    }


def _brute_force(asked):
    """Gives the count of a search: the true one, or the one by the single rounded box that pycsw keeps."""
    words, rows, kept = {word: np.zeros(_COUNT, bool) for word, _, _ in asked if word}, [], []
    for number in range(_COUNT):
        record = sample(number)
        rows += [(*box, number) for box in record.boxes]
        kept.append((*peers.peer_box(record), number))
        for word, found in words.items():
            found[number] = word.encode() in record.xml
    boxes = {True: np.array(rows).T, False: np.array(kept).T}

    def count(word, box, exact):
        west, south, east, north, owners = boxes[exact]
        if box:
            owners = owners[(west <= box[2]) & (east >= box[0]) & (south <= box[3]) & (north >= box[1])]
        matches = np.unique(owners).astype(int)
        return int(words[word][matches].sum()) if word else len(matches)

    return count


def _measure(server, count, exact):
    medians = {}
    server.client.send("/csw", request(WORDS[3], (0, 0, 1, 1)))
    for kind, asked in searches().items():
        timing = Timing(lambda body: server.client.send("/csw", body), [request(*one) for one in asked])
        for (word, box, _), answer in zip(asked, timing.results, strict=True):
            assert page_of(answer) == count(word, box, exact), (word, box)
        medians[kind] = timing.median
    return medians


def main():
    count = _brute_force([one for asked in searches().values() for one in asked])
    with peers.on_sqlite(_COUNT) as peer:
        sqlite = _measure(peer, count, exact=False)
    with peers.on_postgis(_COUNT) as peer:
        postgis = _measure(peer, count, exact=False)
    with ours(catalogue(_COUNT)) as server:
        own = _measure(server, count, exact=True)
    print("| GetRecords | pygeoportal | pycsw on SQLite | Ratio | pycsw on PostGIS | Ratio |")
    for kind, time in own.items():
        print(
            f"| {kind} | {time:.1f} ms |",
            *(f"{one[kind]:,.0f} ms | {one[kind] / time:.1f} |" for one in (sqlite, postgis)),
        )


if __name__ == "__main__":
    main()
