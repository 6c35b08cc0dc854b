import threading

from pygeoportal.util.locks import Turns
from support import wait_until


def test_the_holder_of_a_turn_can_tell_that_another_waits(tmp_path):
    ours, theirs, served = Turns(tmp_path / "lock"), Turns(tmp_path / "lock"), threading.Event()

    def wait():
        with theirs.take():
            served.set()

    waiter = threading.Thread(target=wait)
    with ours.take():
        assert not ours.is_wanted()
        waiter.start()
        wait_until(ours.is_wanted)
        with theirs.take_if_free() as free:
            assert not free and not served.is_set()
    waiter.join(60)
    assert served.is_set() and not ours.is_wanted()
