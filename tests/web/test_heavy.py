"""Large answers are whole or an error, take turns, and hold up nobody."""

import re
import socket
import sys
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.client import HTTPResponse
from urllib.parse import urlencode, urlsplit

import numpy as np
import pytest
import requests
from lxml import etree

from pygeoportal import limits
from pygeoportal.errors import StorageError
from pygeoportal.search.view import View
from pygeoportal.web import matches, spooling
from pygeoportal.web.heavy import lanes_of
from support import XMLNS, eml, iso, map_parameters, picture, serving, store, wait_until

CSW = "/csw?service=CSW&version=2.0.2&request=GetRecords&typeNames=csw:Record&resultType=results&elementSetName=full"
FULL_ISO = f"{CSW}&maxRecords=99&outputSchema=http://www.isotc211.org/2005/gmd"
MAP = f"/wms?{urlencode(map_parameters())}"
ITEMS = "/ogcapi/collections/records/items"
METACAT = "/metacat?action=spatial_query&xmin=0&ymin=0&xmax=50&ymax=50&pagesize=99"
PAGES = [
    f"{CSW}&maxRecords=99",
    f"{CSW}&maxRecords=7&startPosition=3&sortBy=dc:title:D",
    FULL_ISO,
    f"{CSW}&maxRecords=99&outputSchema=own",
    f"{CSW}&maxRecords=99&outputSchema=own&outputFormat=application/json",
    f"{CSW}&maxRecords=99&outputFormat=application/atom%2Bxml",
    "/?f=csv",
    "/?f=geojson",
    f"{ITEMS}?limit=99",
    f"{ITEMS}?limit=7&offset=2&properties=title",
    "/solr/select?rows=99&q=river&fl=id,score&omitHeader=true",
    "/solr/select?rows=7&cursorMark=*&sort=id+desc&omitHeader=true",
    "/solr/select?rows=99&wt=xml&omitHeader=true&facet=true&facet.field=keywords",
    "/solr/select?rows=99&wt=csv",
    "/opensearch?count=99",
    "/xml.search.facet?to=99",
    "/xml.search.facet?to=99&f=json",
    f"{METACAT}&f=xml",
    f"{METACAT}&f=json",
]


@pytest.fixture
def records(catalog):
    store(catalog, eml(), *(iso(f"r{n}", f"River {'bank ' * (n % 3)}", boxes=[(n, 1, n + 9, 9)]) for n in range(10)))


def make_heavy(monkeypatch):
    """So that a few records are many, and a tile is a large map."""
    monkeypatch.setattr(limits, "LIGHT_RECORDS", 3)
    monkeypatch.setattr(limits, "LIGHT_PIXELS", 100)
    monkeypatch.setattr(matches, "_AT_ONCE", 3)
    monkeypatch.setattr(spooling, "_IN_MEMORY", 100)


def timeless(body):
    return re.sub(rb"\d{4}-\d\d-\d\dT[\d:.]+Z", b"", body)


@pytest.fixture
def busy(client):
    """Every turn is taken, until this is closed."""
    lanes = lanes_of(client.application)
    with ExitStack() as turns:
        for lane in [lanes.records] * limits.HEAVY_PAGES + [lanes.pictures] * limits.HEAVY_MAPS:
            turns.enter_context(lane.turn())
        yield turns


@pytest.mark.parametrize("path", PAGES)
def test_an_answer_made_in_parts_is_the_same_as_one_made_at_once(records, client, monkeypatch, path):
    whole = client.get(path)
    make_heavy(monkeypatch)
    with client.get(path) as parted:
        assert (parted.status_code, parted.content_type) == (200, whole.content_type)
        assert timeless(parted.data) == timeless(whole.data) and b"r4" in whole.data
        assert parted.content_length == len(parted.data)
    assert lanes_of(client.application).threads == 0


def test_csw_json_lists_the_records_of_each_name_and_gives_a_lone_one_as_it_is(records, client):
    answer = client.get(f"{CSW}&maxRecords=99&outputSchema=own&outputFormat=application/json").json
    results = answer["csw:GetRecordsResponse"]["csw:SearchResults"]
    (lone,) = (value for name, value in results.items() if name.endswith("eml"))
    assert (len(results["gmd:MD_Metadata"]), lone["@packageId"]) == (10, "e.1")


def test_a_prefix_that_only_a_value_uses_stays_declared(catalog, client):
    terms = '<dc:identifier>a</dc:identifier><dc:title>T</dc:title><dc:type xmlns:odd="urn:odd" scheme="odd:Kind">x</dc:type>'
    store(catalog, f"<csw:Record {XMLNS}>{terms}</csw:Record>".encode())
    root = etree.fromstring(client.get(f"{CSW}&outputSchema=own").data)
    assert root.find(".//{*}type[@scheme='odd:Kind']").nsmap["odd"] == "urn:odd"


@pytest.mark.parametrize("path", PAGES)
def test_a_failure_after_the_first_records_is_an_error_and_no_shorter_answer(records, client, monkeypatch, path):
    search = View.search

    def failing(view, query, sort=(), offset=0, limit=10):
        if offset >= 3 and limit > 1:
            raise StorageError("the disk has gone")
        return search(view, query, sort, offset, limit)

    make_heavy(monkeypatch)
    monkeypatch.setattr(View, "search", failing)
    answer = client.get(path)
    assert answer.status_code >= 500 and b"r1" not in answer.data
    assert lanes_of(client.application).threads == 0


def test_a_temporary_folder_that_takes_nothing_is_named(records, client, monkeypatch, tmp_path):
    make_heavy(monkeypatch)
    client.get("/health")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    answer = client.get(FULL_ISO)
    assert answer.status_code == 503 and b"ExceptionReport" in answer.data and b"temporary folder" in answer.data


@pytest.mark.parametrize("limit", ["HEAVY_QUEUE", "HEAVY_WAIT_SECONDS"])
@pytest.mark.parametrize(
    ("path", "form"),
    [
        (FULL_ISO, b"<ows:ExceptionReport"),
        (FULL_ISO.replace("2.0.2", "3.0.0"), b":ExceptionReport"),
        ("/csw?service=CSW&version=2.0.2&request=GetRecordById&id=r1,r2,r3,r4", b"<ows:ExceptionReport"),
        (MAP, b"<ServiceExceptionReport"),
        (f"{ITEMS}?limit=99", b'"code":"NoApplicableCode"'),
        ("/solr/select?rows=99", b'"code":503'),
        ("/solr/select?rows=99&wt=xml", b'<int name="code">503<'),
        ("/xml.search.facet?to=99", b"<error "),
        ("/opensearch?count=99", b'"error"'),
        ("/downloads/data_bounds.zip", b'"error"'),
        ("/?f=csv", b"<html"),
    ],
)
def test_a_heavy_request_without_a_turn_is_refused_in_its_protocol(
    records, client, busy, monkeypatch, path, form, limit
):
    make_heavy(monkeypatch)
    monkeypatch.setattr(limits, limit, 0)
    answer = client.get(path)
    assert (answer.status_code, answer.headers["Retry-After"]) == (503, "10")
    assert form in answer.data and b"busy" in answer.data


@pytest.mark.parametrize(
    "path", ["/solr/select?rows=3", "/solr/select?rows=9999&q=id:r1", f"{ITEMS}?limit=99&offset=9"]
)
def test_a_request_that_gets_few_records_needs_no_turn(records, client, busy, monkeypatch, path):
    make_heavy(monkeypatch)
    monkeypatch.setattr(limits, "HEAVY_QUEUE", 0)
    with client.get(path) as answer:
        assert answer.status_code == 200


@pytest.mark.parametrize(("leaves", "status"), [(False, 200), (True, 400)])
def test_a_waiting_request_is_served_in_turn_unless_its_caller_goes(records, client, busy, monkeypatch, leaves, status):
    make_heavy(monkeypatch)
    gone, lane = threading.Event(), lanes_of(client.application).records
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(client.get, "/?f=csv", environ_base={"waitress.client_disconnected": gone.is_set})
        wait_until(lambda: len(lane) > limits.HEAVY_PAGES)
        (gone.set if leaves else busy.close)()
        with waiting.result(15) as answer:
            assert answer.status_code == status


@pytest.mark.parametrize("media_type", ["image/png", "image/png; mode=8bit", "image/jpeg", "image/webp"])
def test_a_large_map_looks_as_a_small_one_does(records, client, monkeypatch, media_type):
    def drawn(south):
        asked = map_parameters(FORMAT=media_type, BBOX=f"-5,{south},25,15")
        return np.array(picture(client.get("/wms", query_string=asked).data), float)

    small = drawn("0")
    make_heavy(monkeypatch)
    # Another box, or the picture would be the one that was kept.
    large = drawn("0.0000001")
    assert np.abs(small - large)[small[..., 3] > 0].mean() < 4 < small.std()


def limited(**changes):
    """The command, with other limits."""
    code = f"import runpy, pygeoportal.limits as l; vars(l).update({changes}); runpy.run_module('pygeoportal', run_name='__main__')"
    return [sys.executable, "-c", code]


@pytest.fixture
def long_records(catalog):
    """Their CSV is of 20 MB, which is more than Waitress and the kernel hold by default."""
    store(catalog, *(iso(f"r{n}", abstract="Rivers" * 85_000) for n in range(40)))


def ask(server, path):
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.settimeout(60)
    connection.connect(("127.0.0.1", urlsplit(server.url).port))
    connection.sendall(f"GET {path} HTTP/1.1\r\nHost: x\r\n\r\n".encode())
    return connection


def is_open_at_server(connection):
    ends = [f"0100007F:{port:04X}" for _, port in (connection.getpeername(), connection.getsockname())]
    with open("/proc/net/tcp") as table:
        return f"{ends[0]} {ends[1]} 01" in table.read()


def test_downloads_that_nobody_reads_hold_no_thread_and_are_whole_later(long_records, data):
    with serving(data) as server, ExitStack() as stack:
        stalled = [stack.enter_context(ask(server, "/?f=csv")) for _ in range(10)]
        assert all(connection.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200" for connection in stalled)
        assert requests.get(f"{server.url}/solr/select?rows=0", timeout=30).json()["response"]["numFound"] == 40
        answer = HTTPResponse(stalled[0])
        answer.begin()
        assert answer.length > 2**24 and answer.read().count(b"\r\n") == 41


@pytest.mark.parametrize(("change", "left"), [({"IDLE_SECONDS": 2}, 0), ({"UNSENT_BYTES": 1}, 1)])
def test_readers_that_have_stalled_are_closed(long_records, data, change, left):
    with serving(data, command=limited(**change)) as server, ExitStack() as stack:
        stalled = [stack.enter_context(ask(server, "/?f=csv")) for _ in range(3)]
        assert all(connection.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200" for connection in stalled)
        wait_until(lambda: sum(map(is_open_at_server, stalled)) == left, 30)


def test_waiting_requests_take_no_thread_from_searches_and_leave_with_their_callers(records, data):
    """No turn ever comes here, and the queue is longer than the threads are many."""
    command = limited(LIGHT_RECORDS=3, HEAVY_PAGES=0, HEAVY_QUEUE=12, HEAVY_WAIT_SECONDS=600)
    with serving(data, command=command) as server, ExitStack() as stack:

        def is_full():
            try:
                return requests.get(f"{server.url}/?f=csv", timeout=2).status_code == 503
            except requests.Timeout:
                return False

        callers = [stack.enter_context(ask(server, "/?f=csv")) for _ in range(13)]
        wait_until(is_full)
        assert requests.get(f"{server.url}/solr/select?rows=1", timeout=30).json()["response"]["numFound"] == 11
        for caller in callers:
            caller.close()
        wait_until(lambda: not is_full(), 30)


def test_a_caller_who_has_closed_only_its_sending_half_gets_light_answers(records, data):
    with serving(data) as server:
        for path in ["/health", "/", "/solr/select?rows=2", "/?f=csv", MAP] * 4:
            with ask(server, path) as connection:
                connection.shutdown(socket.SHUT_WR)
                answer = HTTPResponse(connection)
                answer.begin()
                assert (answer.status, bool(answer.read()), connection.recv(1)) == (200, True, b"")
