import errno

import pytest

from pygeoportal.errors import StorageError
from pygeoportal.util.loops import loop_states, run_loop


class Panic(BaseException):
    """As Rust's libraries raise."""


def steps(*outcomes):
    remaining = list(outcomes)

    def step():
        if isinstance(outcome := remaining.pop(0), BaseException):
            raise outcome
        return outcome

    return step


@pytest.mark.parametrize("error", [StorageError("no"), OSError(errno.ENOSPC, "full"), Panic(), SystemExit(1)], ids=repr)
def test_a_loop_outlives_any_error_pauses_and_is_shown_until_it_recovers(tmp_path, caplog, error):
    seen = []
    step = steps(0.5, *[error] * 7, 0.5, error, None)
    run_loop("work", step, tmp_path, lambda seconds: seen.append((seconds, loop_states(tmp_path)["work"])))
    assert seen == [(0.5, False), *((pause, True) for pause in (1, 2, 4, 8, 16, 30, 30)), (0.5, False), (1, True)]
    assert loop_states(tmp_path) == {"work": False}
    assert caplog.text.count("the work loop failed") == 2


def test_a_loop_carries_on_where_its_state_cannot_be_written(tmp_path):
    (tmp_path / "locks").write_text("")
    seen = []
    run_loop("work", steps(Panic(), None), tmp_path, lambda _: seen.append(loop_states(tmp_path)))
    assert seen == [{"work": True}]


def test_ctrl_c_ends_a_loop_that_a_command_runs(tmp_path):
    with pytest.raises(KeyboardInterrupt):
        run_loop("work", steps(KeyboardInterrupt(), None), tmp_path)
