"""Ctrl-C, which can come at any moment: in an import, in a finalizer, or while a helper process starts."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

INTERRUPTED = 130
_TIDYING_SECONDS = 10


def run_interruptibly(work: Callable[[], int], message: str) -> int:
    """For a whole process. Ctrl-C prints the message and nothing more, and ends the work."""
    interrupted = False

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        interrupted = True
        signal.signal(signal.SIGINT, _exit_at_once)
        signal.signal(signal.SIGALRM, _exit_at_once)
        # A library may swallow the exception, or be left waiting by it.
        signal.alarm(_TIDYING_SECONDS)
        clear_line = "\r\033[K" if os.isatty(2) else ""
        os.write(2, f"{clear_line}{message}\n".encode())
        # Whatever is cut short now would complain of it.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        raise KeyboardInterrupt

    # Multiprocessing's tracker is a process of its own, and would remark on what it tidies up after us.
    sys.warnoptions.append("ignore:resource_tracker")
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, interrupt)
    try:
        status = work()
        signal.signal(signal.SIGINT, _exit_at_once if interrupted else signal.SIG_IGN)
    except BaseException:
        if not interrupted:
            raise
    return INTERRUPTED if interrupted else status


def _exit_at_once(*_: object) -> None:
    """As safe as a kill, which loses nothing that was acknowledged."""
    if multiprocessing := sys.modules.get("multiprocessing"):
        for helper in multiprocessing.active_children():
            helper.kill()
    os._exit(INTERRUPTED)


@contextmanager
def uninterrupted() -> Iterator[None]:
    """Ctrl-C waits until the block ends. A process that starts in it is born deaf to Ctrl-C."""
    with ExitStack() as undo:
        if threading.current_thread() is threading.main_thread():
            # The mask is not enough: another thread would take the signal, and Python would handle it in this one.
            held: list[int] = []
            undo.callback(lambda: signal.raise_signal(signal.SIGINT) if held else None)
            undo.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, lambda n, _: held.append(n)))
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        undo.callback(signal.pthread_sigmask, signal.SIG_SETMASK, mask)
        yield
