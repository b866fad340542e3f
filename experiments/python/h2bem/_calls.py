"""Runs Java's work on another thread, while this one shows progress and hears Ctrl-C."""

import contextlib
import inspect
import os
import queue
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent import futures
from dataclasses import dataclass
from typing import TypeVar

import jpype

from . import _jvm
from ._convert import whole
from ._jvm import Java, internal, java

T = TypeVar("T")

_POLL_SECONDS = 0.1
_PATIENCE_SECONDS = 2.0
_LINE_SECONDS = 8.0
# After so much work, a program is no short job any more, whatever its sizes.
_SHORT_SECONDS = 20.0

# The mailboxes of idle threads. An executor would refuse work once the main thread has ended.
_idle: list[queue.SimpleQueue[Callable[[], None]]] = []


def _serve(mailbox: queue.SimpleQueue[Callable[[], None]]) -> None:
    while True:
        mailbox.get()()


def _submit(work: Callable[[], T]) -> futures.Future[T]:
    """Starts work on a daemon thread, or does it here if Python starts no more threads."""
    future: futures.Future[T] = futures.Future()

    def task(done: Callable[[], None]) -> None:
        try:
            result = work()
        except BaseException as thrown:
            done()
            future.set_exception(thrown)
        else:
            done()
            future.set_result(result)

    future.set_running_or_notify_cancel()
    try:
        mailbox = _idle.pop()
    except IndexError:
        mailbox = queue.SimpleQueue()
        try:
            threading.Thread(target=_serve, args=(mailbox,), name="h2bem", daemon=True).start()
        except RuntimeError:
            task(lambda: None)
            return future
    mailbox.put(lambda: task(lambda: _idle.append(mailbox)))
    return future


class Notice(UserWarning):
    """Something that the library wants known, such as a repair or an unresolved wave."""


class FileError(ValueError, OSError):
    """A file is missing, damaged or cannot be written."""


@dataclass
class _State:
    threads: int | None = None
    progress: bool = True
    seconds: float = 0


_state = _State()


def configure(*, threads: int | None = None, progress: bool | None = None) -> None:
    """Sets the number of threads (at first all cores), and whether long work shows progress."""
    if threads is not None:
        count = whole(threads, "the number of threads")
        with translated():
            java("core.Compute").of(java("core.Blas").AUTO, count)
        _state.threads = count
    if progress is not None:
        _state.progress = progress


@contextlib.contextmanager
def translated() -> Iterator[None]:
    """Raises Java's failures as Python's, with the library's one line."""
    try:
        yield
    except jpype.JException as thrown:
        raise _fault(thrown) from None
    except OverflowError as thrown:
        raise ValueError(f"a number is too large: {thrown}") from None


def _fault(thrown: Java) -> Exception:
    kinds: dict[str, type[Exception]] = {
        "java.lang.OutOfMemoryError": MemoryError,
        "java.lang.ArithmeticException": ArithmeticError,
        "java.io.IOException": FileError,
        "java.io.UncheckedIOException": FileError,
        "java.lang.IllegalArgumentException": ValueError,
        "bem.AssemblyException": ValueError,
    }
    kind = next((k for name, k in kinds.items() if isinstance(thrown, java(name))), RuntimeError)
    return kind(str(internal("io.Faults").describe(thrown)))


class Job:
    """Some calls that share a listener, so that each notice is told once."""

    def __init__(self) -> None:
        _jvm.start()
        self.watcher: Java = internal("python.Watcher")()
        self.step = ""
        self._thread: Java = None
        self._shown = ""
        self._last_line = 0.0

    def compute(self) -> Java:
        """The threads to work on, with this job's listener."""
        compute = java("core.Compute")
        threads = _state.threads
        chosen = compute.of(java("core.Blas").AUTO, threads) if threads else compute.standard()
        return chosen.with_(self.watcher)

    def run(self, work: Callable[[], T]) -> T:
        """The result of some work. Ctrl-C stops it, and is raised once it has stopped."""
        _jvm.start()
        begin = time.monotonic()
        future = _submit(lambda: self._attached(work))
        try:
            while not futures.wait([future], _POLL_SECONDS).done:
                self._show(time.monotonic() - begin)
        except BaseException:
            self._stop(future)
            raise
        finally:
            self._clear()
            _state.seconds += time.monotonic() - begin
            if _state.seconds > _SHORT_SECONDS:
                internal("io.Jvm").expectLongJob()
        for notice in self.watcher.takeNotices():
            warnings.warn(str(notice), Notice, stacklevel=_depth_of_caller())
        with translated():
            return future.result()

    def _attached(self, work: Callable[[], T]) -> T:
        thread = java("java.lang.Thread")
        thread.interrupted()  # an earlier job's interrupt may have come too late for it
        self._thread = thread.currentThread()
        try:
            return work()
        finally:
            self._thread = None

    def _stop(self, future: futures.Future[T]) -> None:
        while not future.done():
            if (thread := self._thread) is not None:
                thread.interrupt()
            futures.wait([future], _POLL_SECONDS)

    def _show(self, seconds: float) -> None:
        if not _state.progress or seconds < _PATIENCE_SECONDS or sys.stderr is None:
            return
        line = "h2bem: " + self.step + (str(self.watcher.state()) or "working")
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            print("\r" + line.ljust(len(self._shown)), end="", file=sys.stderr, flush=True)
            self._shown = line
        elif time.monotonic() - self._last_line >= _LINE_SECONDS:
            print(line, file=sys.stderr, flush=True)
            self._last_line = time.monotonic()

    def _clear(self) -> None:
        if self._shown:
            print("\r" + " " * len(self._shown) + "\r", end="", file=sys.stderr, flush=True)
            self._shown = ""


def run(work: Callable[[Java], T]) -> T:
    """The result of one piece of work, which is handed its Compute."""
    job = Job()
    return job.run(lambda: work(job.compute()))


def _depth_of_caller() -> int:
    """The stack level of the first frame outside this package."""
    depth, frame = 0, inspect.currentframe()
    while frame and os.path.dirname(frame.f_code.co_filename) == os.path.dirname(__file__):
        depth, frame = depth + 1, frame.f_back
    return depth
