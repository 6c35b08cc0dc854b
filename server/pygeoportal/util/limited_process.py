"""Calling a function in another process, within limits on time and memory. That process ends with this one."""

import atexit
import fcntl
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")
_MOST_AT_ONCE = 4
_IDLE_SECONDS = 30
_WATCH_SECONDS = 0.02
# Time is counted on the processor, so that a busy machine refuses nothing. The clock may run this many times as long.
_PATIENCE = 10
# Libraries hide a failed allocation or crash on it, so the kernel's limit lies this far behind the one that is watched.
_MEMORY_MARGIN = 2 * 2**30
# A process that a call has left larger than this is not used again.
_BYTES_KEPT = 200 * 2**20


class Allowance(NamedTuple):
    seconds: int
    memory: int


class StoppedError(Exception):
    """The process passed a limit, or crashed. The message reads on from a subject such as "reading the data"."""


class LimitedProcesses:
    """A process is used again while calls keep coming, since starting one takes far longer than a small call."""

    def __init__(self) -> None:
        self._all: set[_Process] = set()
        self._reset()
        os.register_at_fork(after_in_child=self._reset)
        atexit.register(self.close)

    def call(self, function: Callable[..., T], *arguments: object, allowance: Allowance) -> T:
        """What the function returns or raises; all is passed by pickle. Raises StoppedError."""
        with self._turns:
            answer = None
            with suppress(IndexError):
                waiting = self._idle.pop()
                answer = self._ask(waiting, (function, arguments), allowance)
            if answer is None:
                self._all.add(fresh := _Process())
                answer = self._ask(fresh, (function, arguments), allowance)
        if answer is None:
            raise StoppedError("ended without an answer")
        if answer.error:
            raise answer.error
        return answer.value  # type: ignore[return-value]

    def close(self) -> None:
        while self._idle:
            self._end(self._idle.pop())

    def _ask(self, process: "_Process", task: object, allowance: Allowance) -> "_Answer | None":
        try:
            answer = process.ask(task, allowance)
        except BaseException:
            self._end(process)
            raise
        if answer is not None and process.usage()[1] <= _BYTES_KEPT:
            self._idle.append(process)
        else:
            self._end(process)
        return answer

    def _end(self, process: "_Process") -> None:
        self._all.discard(process)
        process.end()

    def _reset(self) -> None:
        """A fork must neither talk to its parent's processes nor keep them alive."""
        while self._all:
            self._all.pop().let_go()
        self._idle: list[_Process] = []
        self._turns = threading.Semaphore(_MOST_AT_ONCE)


class _Answer(NamedTuple):
    value: object = None
    error: Exception | None = None


class _Process:
    def __init__(self) -> None:
        (self._connection, theirs), (watched, self._lifeline) = Pipe(), Pipe(duplex=False)
        # Not by multiprocessing, which runs the main module again and lets no daemon start a process.
        environment = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OPENBLAS_NUM_THREADS": "1"}
        with theirs, watched:
            ends = theirs.fileno(), watched.fileno()
            self._child = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import serve; serve{ends}"],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                pass_fds=ends,
                env=os.environ | environment,
                # Out of the reach of Ctrl-C, which is for the command to answer.
                process_group=0,
            )

    def ask(self, task: object, allowance: Allowance) -> _Answer | None:
        """None if the process had ended before it took the task."""
        if self._child.poll() is not None:
            return None
        try:
            spent = self.usage()[0]
            self._connection.send((task, allowance.memory))
            self._watch(allowance, spent)
            answer: _Answer = self._connection.recv()
        except (EOFError, ConnectionError):
            if status := self._child.wait():
                cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
                raise StoppedError(f"crashed ({cause})") from None
            return None
        if isinstance(answer.error, MemoryError):
            raise _out_of_memory(allowance)
        return answer

    def usage(self) -> tuple[float, int]:
        """Its seconds on the processor so far, and its bytes in memory."""
        fields = Path(f"/proc/{self._child.pid}/stat").read_bytes().rpartition(b")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"), int(fields[21]) * resource.getpagesize()

    def end(self) -> None:
        self._child.kill()
        self._child.wait()
        self.let_go()

    def let_go(self) -> None:
        self._connection.close()
        self._lifeline.close()
        # In a fork, this tells Popen that the child is not its own.
        self._child.poll()

    def _watch(self, allowance: Allowance, spent: float) -> None:
        deadline = time.monotonic() + _PATIENCE * allowance.seconds
        while not self._connection.poll(_WATCH_SECONDS):
            seconds, memory = self.usage()
            if memory > allowance.memory:
                raise _out_of_memory(allowance)
            if seconds - spent > allowance.seconds or time.monotonic() > deadline:
                raise StoppedError(f"took longer than the limit of {allowance.seconds:,} seconds")


def _out_of_memory(allowance: Allowance) -> StoppedError:
    return StoppedError(f"took more memory than the limit of {allowance.memory // 2**20:,} MiB")


def serve(channel: int, lifeline: int) -> None:
    """The life of the other process."""
    _end_with(lifeline)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    ceiling = resource.getrlimit(resource.RLIMIT_DATA)[1]
    with Connection(channel) as connection, suppress(EOFError, ConnectionError):
        while connection.poll(_IDLE_SECONDS):
            (function, arguments), memory = connection.recv()
            if ceiling == resource.RLIM_INFINITY:
                resource.setrlimit(resource.RLIMIT_DATA, (memory + _MEMORY_MARGIN, ceiling))
            try:
                connection.send(_Answer(function(*arguments)))
            except Exception as error:  # noqa: BLE001 (raised again by the caller)
                connection.send(_Answer(error=error))


def _end_with(lifeline: int) -> None:
    """The kernel sends a deadly SIGIO when the pipe's other end closes. A thread could wait for ever for the GIL."""
    signal.signal(signal.SIGIO, signal.SIG_DFL)
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC | os.O_NONBLOCK)
    with suppress(BlockingIOError):
        os.read(lifeline, 1)
        # The parent has ended already.
        sys.exit()
