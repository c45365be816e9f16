"""Runs the library on a thread of its own, so the caller can take Ctrl-C and show progress."""
import threading
from typing import Any, Callable, NamedTuple, Protocol, Union

from . import _core
from ._errors import InputError, warn

_PATIENCE = 0.05  # seconds between two looks at the work


class Progress(NamedTuple):
    """How far a search has come."""

    fraction: float  # of the planned work, from 0 to 1
    k: int  # the number of disks being tried
    radius: float  # the best so far with that many


class Bar(Protocol):
    """The part of tqdm that is used."""

    n: Any
    total: Any

    def update(self, n: Any) -> Any: ...


Watcher = Union[Callable[[Progress], object], Bar]


def reporter(watcher: Watcher | None) -> Callable[[Progress], object]:
    if watcher is None:
        return lambda _: None
    if callable(watcher):
        return watcher
    if not hasattr(watcher, "update"):
        raise InputError(f"progress must be a function or a tqdm bar, not {watcher!r}")
    bar = watcher
    bar.total = bar.total or 100
    return lambda progress: bar.update(max(0, round(progress.fraction * bar.total) - bar.n))


class Run:
    """One call of a Work."""

    def __init__(self, call: Callable[[_core.Work], None]) -> None:
        self.work = _core.Work()
        self._error: BaseException | None = None
        # Ctrl-C in Thread.join() can leave a running thread marked as ended.
        self._done = threading.Event()
        threading.Thread(target=self._call, args=[call], name="cdcp").start()

    def _call(self, call: Callable[[_core.Work], None]) -> None:
        try:
            call(self.work)
        except BaseException as error:
            self._error = error
        finally:
            self._done.set()

    def wait(self, report: Callable[[Progress], object] = reporter(None),
             stop: Callable[[], object] | None = None) -> _core.Work:
        """Issues the notes, and raises what the call raised. Any exception here stops the work."""
        shown = None
        try:
            while not self._done.wait(_PATIENCE):
                if stop is not None and stop():
                    self.work.stop()
                if (latest := self.work.progress()) and latest != shown:
                    report(Progress(**latest))
                    shown = latest
        finally:
            self.work.stop()
        warn(self.work.notes())
        if self._error is not None:
            raise self._error
        return self.work
