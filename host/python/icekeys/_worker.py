"""The thread that does all of a panel's work.

Python runs signal handlers, and raises KeyboardInterrupt, only on the main thread, and there at
almost any instruction. So a caller changes no state and takes no lock: it hands this thread a job,
and waits. An interrupted caller leaves nothing half done, and a handler can make any call.
"""

import os
import select
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

from .errors import ClosedError, Error

T = TypeVar("T")

# A job yields whenever it has to wait. It is resumed each time that the thread wakes up.
Steps = Generator[None, None, T]


@dataclass
class Wait:
    """What wakes the thread, besides a new job: poll() events by descriptor, and a time-out."""

    descriptors: dict[int, int] = field(default_factory=dict)
    seconds: float | None = None


class _Wakeup:
    """A pipe that closes with its last reference, so that no caller writes to a stale number."""

    ends: tuple[int, ...] = ()

    def __init__(self) -> None:
        self.ends = self.reader, self.writer = os.pipe2(os.O_CLOEXEC | os.O_NONBLOCK)

    def __del__(self, close: Callable[[int], None] = os.close) -> None:
        for end in self.ends:
            close(end)


class _Job(Generic[T]):
    def __init__(self, steps: Steps[T]) -> None:
        self.steps = steps
        self.is_abandoned = False
        # Unlike the classes of the threading module, a SimpleQueue is safe to interrupt.
        self.outcome: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()

    def advance(self) -> bool:
        """Returns whether the job has ended."""
        try:
            if self.is_abandoned:
                self.steps.close()
                return True
            next(self.steps)
            return False
        except StopIteration as end:
            self.outcome.put((end.value, None))
        except Exception as error:
            self.outcome.put((None, error))
        return True


def _at_once(function: Callable[[], T]) -> Steps[T]:
    yield from ()
    return function()


class Worker(threading.Thread):
    """Runs jobs in the order of their arrival, and calls `serve` after each round of them."""

    def __init__(self, serve: Callable[[], Wait], release: Callable[[], None]) -> None:
        super().__init__(name="icekeys", daemon=True)
        self._serve, self._release = serve, release
        self._process = os.getpid()
        self._arrived: deque[_Job[Any]] = deque()
        self._waiting: list[_Job[Any]] = []
        self._wakeup: _Wakeup | None = _Wakeup()
        self._has_ended = False
        self._release_errors: list[Exception] = []
        self.is_closing = False

    def _wake(self) -> None:
        if wakeup := self._wakeup:
            with suppress(BlockingIOError):
                os.write(wakeup.writer, b"!")

    def is_current(self) -> bool:
        """The garbage collector can run a program's finalizer on this thread."""
        return threading.get_ident() == self.ident and not self._has_ended

    def post(self, steps: Steps[object]) -> None:
        """Runs a job without waiting for it. Its result and its errors are dropped."""
        self._arrived.append(_Job(steps))
        self._wake()

    def _stand_in(self, job: _Job[T]) -> None:
        """Does the thread's work. Python stops that thread before it runs the last finalizers."""
        while job.outcome.empty():
            self._advance_jobs()
            if self.is_closing:
                self._end()
            elif job.outcome.empty():
                self._sleep(self._serve())

    def complete(self, steps: Steps[T]) -> T:
        """Runs a job on the thread. If the caller is interrupted, the job stops at a `yield`."""
        if os.getpid() != self._process:
            raise ClosedError("a panel does not survive fork(): open it in the child")
        if self.is_current():
            raise Error("this finalizer runs on the panel's own thread: it may only draw or close")
        job = _Job(steps)
        try:
            self._arrived.append(job)
            self._wake()
            # The thread sets this flag before it answers the last jobs, so none waits for ever.
            if self._has_ended and job.outcome.empty():
                self._arrived.remove(job)
                raise ClosedError("the panel has been closed")
            if sys.is_finalizing():
                self._stand_in(job)
            result: T
            result, error = job.outcome.get()
        finally:
            job.is_abandoned = True
        try:
            if error:
                raise error
            return result
        finally:
            del error  # The traceback holds this frame, and a cycle would keep the panel open.

    def call(self, function: Callable[[], T]) -> T:
        return self.complete(_at_once(function))

    def close(self) -> None:
        """Ends the thread once its current step is done. Only one caller gets an error."""
        self.is_closing = True
        # The garbage collector can call this on a worker, which must never wait for one.
        is_on_worker = not sys.is_finalizing() and isinstance(threading.current_thread(), Worker)
        if self.ident is None or is_on_worker:
            self._wake()
            return
        with suppress(ClosedError):
            self.call(lambda: None)
        if self._release_errors:
            raise self._release_errors.pop()

    def _sleep(self, wait: Wait) -> None:
        assert self._wakeup
        poll = select.poll()
        poll.register(self._wakeup.reader, select.POLLIN)
        for descriptor, events in wait.descriptors.items():
            poll.register(descriptor, events)
        ready = poll.poll(None if wait.seconds is None else 1000 * wait.seconds)
        if self._wakeup.reader in dict(ready):
            os.read(self._wakeup.reader, 4096)

    def _advance_jobs(self) -> None:
        for _ in range(len(self._arrived)):
            self._waiting.append(self._arrived.popleft())
        self._waiting = [job for job in self._waiting if self.is_closing or not job.advance()]

    def run(self) -> None:
        try:
            while not self.is_closing:
                self._advance_jobs()
                if not self.is_closing:
                    self._sleep(self._serve())
        finally:
            self._end()

    def _end(self) -> None:
        self.is_closing = True
        for job in self._waiting:
            job.steps.close()
        try:
            self._release()
        except Exception as error:
            self._release_errors.append(error)
        self._wakeup = None
        self._has_ended = True
        for job in [*self._waiting, *self._arrived.copy()]:
            job.outcome.put((None, ClosedError("the panel has been closed")))
