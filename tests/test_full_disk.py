"""A disk that is really full: a small tmpfs, mounted where only the test's processes see it."""

import errno
import io
import random
import shutil
import subprocess
from pathlib import Path

import pytest
import requests
from lxml import html

from support import COMMAND, SAMPLES, XMLNS, iso, map_parameters, serving, wait_until, write_files


class Disk:
    def __init__(self, folder, holder):
        self.data = folder / "data"
        self._filler = Path(f"/proc/{holder}/root{folder}/filler")
        enter = ["nsenter", f"--target={holder}", "--user", "--mount", "--preserve-credentials"]
        self.command = [*enter, "env", f"TMPDIR={folder}", *COMMAND]

    def run(self, *arguments, given=""):
        line = [*self.command, *arguments, "--data", self.data]
        return subprocess.run(line, input=given, capture_output=True, text=True, timeout=120)

    def fill(self, leaving=0):
        with self._filler.open("ab", buffering=0) as file:
            with pytest.raises(OSError, check=lambda error: error.errno == errno.ENOSPC):
                while True:
                    file.write(bytes(2**16))
            file.truncate(file.tell() - leaving)

    def free(self):
        self._filler.unlink()


@pytest.fixture
def disk(tmp_path):
    (folder := tmp_path / "disk").mkdir()
    # Not through `need`: a machine that runs CI may well forbid this.
    if not (shutil.which("unshare") and shutil.which("nsenter")):
        pytest.skip("mounting a tmpfs needs unshare and nsenter (util-linux)")
    script = 'mount -t tmpfs -o size=24m tmpfs "$0" && echo mounted && read _'
    line = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, folder]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as holder:
        if (said := holder.stdout.readline().decode().strip()) != "mounted":
            pytest.skip(f"mounting a tmpfs is not allowed here: {said}")
        disk = Disk(folder, holder.pid)
        assert disk.run("load", SAMPLES).returncode == 0
        yield disk


def tells_of_space(text):
    return "no space" in text.lower()


@pytest.mark.parametrize("room", [0, 100_000], ids=["no room", "a little room"])
def test_commands_say_in_one_line_that_the_disk_is_full(disk, tmp_path, room):
    large = iso("large", abstract=random.Random(1).randbytes(200_000).hex())
    commands = [["load", write_files(tmp_path / "files", large=large)], ["reindex"], ["export", disk.data / "backup"]]
    disk.fill(leaving=room)
    for command in commands[: 2 if room else 3]:
        done = disk.run(*command)
        assert (done.returncode, len(done.stderr.splitlines())) == (1, 1) and tells_of_space(done.stderr), done.stderr
    disk.free()
    assert [disk.run(*command).returncode for command in (*commands, ["check"])] == [0, 0, 0, 0]


def test_a_server_answers_503_with_the_cause_and_recovers(disk, tmp_path):
    assert disk.run("user", "add", "ana", "--admin", "--password-stdin", given="a long secret\n").returncode == 0
    with serving(tmp_path / "log", "--data", disk.data, command=disk.command) as server, requests.Session() as browser:

        def submit(path, files=None, **fields):
            page = html.fromstring(browser.get(f"{server.url}/sign-in").content)
            fields["csrf_token"] = page.xpath("//*[@name='csrf_token']/@value")[0]
            return browser.post(server.url + path, fields, files=files)

        def send(method, path, body=None):
            return requests.request(method, server.url + path, data=body, auth=("ana", "a long secret"))

        def everything():
            insert = (
                f'<csw:Transaction {XMLNS} service="CSW" version="2.0.2"><csw:Insert>%b</csw:Insert></csw:Transaction>'
            )
            large = iso("large", abstract="word " * 300_000)
            return {
                "post": send("POST", "/records", iso("posted")),
                "large post": send("POST", "/records", large),
                "put": send("PUT", "/records/a", iso("a", "Changed")),
                "patch": send("PATCH", "/records/a?access=private"),
                "delete": send("DELETE", "/records/a"),
                "transaction": send("POST", "/csw", insert.encode() % iso("inserted")),
                "upload": submit("/upload", {"files": ("u.xml", io.BytesIO(iso("uploaded")))}, access="public"),
                "download": send("GET", "/downloads/data_bounds.zip"),
            }

        send("POST", "/records", iso("a", boxes=[(1, 1, 9, 9)]))
        submit("/sign-in", name="ana", password="a long secret")
        assert requests.get(f"{server.url}/wms", map_parameters()).ok
        disk.fill()
        for name, answer in everything().items():
            assert answer.status_code == 503 and tells_of_space(answer.text), (name, answer.text)
        assert requests.get(f"{server.url}/solr/select?q=*:*&wt=json").json()["response"]["numFound"] == 11
        disk.free()
        assert [name for name, answer in everything().items() if not answer.ok] == []
        wait_until(lambda: requests.get(f"{server.url}/health").ok)
    assert "Traceback" not in server.log.read_text()
    assert disk.run("check").returncode == 0
