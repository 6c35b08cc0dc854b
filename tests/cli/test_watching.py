import os
import signal
from pathlib import Path

import pytest
import requests
from benchmarks.harness import children

from pygeoportal.cli import watching
from pygeoportal.cli.folders import FolderLoad
from pygeoportal.model.access import OPERATOR
from pygeoportal.store.terms import Terms
from support import get_records, identifiers, iso, serving, wait_until, write_files


def served(server):
    return identifiers(requests.post(f"{server.url}/csw", get_records()).content)


def is_running(pid):
    try:
        with open(f"/proc/{pid}/stat") as status:
            return status.read().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL])
def test_one_watcher_follows_the_folder_and_ends_with_the_server(tmp_path, run, data, ending):
    folder = write_files(tmp_path / "in", **{name: iso(name) for name in "abcdz"})
    run("load", folder)
    (folder / "z.xml").unlink()
    with serving(data, folder, "--watch", "--workers", 2) as server:
        assert served(server) == ["a", "b", "c", "d"]
        write_files(folder, e=iso("e"), b=iso("b", "Edited"), bad=b"<")
        (folder / "a.xml").unlink()
        (folder / "c.xml").rename(folder / "moved.xml")
        wait_until(lambda: served(server) == ["b", "c", "d", "e"] and "refused " in server.log.read_text())
        assert "Edited" in requests.get(f"{server.url}/records/b?f=dc").text
        processes = children(server.pid)
        assert sum(b"cli.watching" in Path(f"/proc/{pid}/cmdline").read_bytes() for pid in processes) == 1
        os.kill(server.pid, ending)
        wait_until(lambda: not any(map(is_running, processes)))
    assert server.log.read_text().count("bad.xml") == 1 and "Traceback" not in server.log.read_text()


def test_a_file_that_is_being_written_waits_and_holds_up_no_other(catalog, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(watching, "_PATIENCE", 0)
    # The data folder lies in the watched one, and its files are no records.
    folder = write_files(tmp_path, done=iso("done"))
    watcher = watching.Watcher(catalog, FolderLoad([folder], Terms(), prune=True), None, quiet=1)

    def count_after(**documents):
        write_files(folder, **documents)
        watcher.step()
        return catalog.view(OPERATOR).count()

    wait_until(lambda: count_after(slow=iso("slow")[:99]) == 1)
    write_files(folder, slow=iso("slow"))
    wait_until(lambda: count_after() == 2)
    assert "0 refused" in (printed := capsys.readouterr().out) and "slow.xml: not" not in printed


def test_the_flags_need_what_they_act_on(run, tmp_path):
    assert run("serve", "--watch")[0] == run("load", tmp_path, "--force")[0] == 2
