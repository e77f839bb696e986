"""Waiting for the engine, from any thread and at any time of the interpreter's life."""

import atexit
import os
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from stabletree import _core

Answer = TypeVar("Answer")

_running: "dict[Future[Any], _core.Options]" = {}
_exiting = threading.Event()
os.register_at_fork(after_in_child=_running.clear)


def interruptibly(run: Callable[[], Answer], options: _core.Options) -> Answer:
    """Python handles signals in its main thread only, so there the engine gets another while this one waits."""
    future: Future[Answer] = Future()

    def work() -> None:
        _running[future] = options
        try:
            if _exiting.is_set() and caller.daemon:
                raise SystemExit  # It ends the thread in silence, as the interpreter is about to.
            future.set_result(run())
        except BaseException as error:  # noqa: BLE001 - the caller raises it
            future.set_exception(error)
        finally:
            _running.pop(future, None)

    caller, worker = threading.current_thread(), threading.Thread(target=work, name="stabletree")
    try:
        if caller is not threading.main_thread() or not _started(worker):
            work()
        return future.result()
    finally:
        options.request_stop()
        if worker.is_alive():
            worker.join()


def _started(thread: threading.Thread) -> bool:
    try:
        thread.start()
    except RuntimeError:  # The interpreter is shutting down.
        return False
    return True


@atexit.register
def _stop_daemons() -> None:
    """Nothing else waits for a daemon thread, and its run would crash as the interpreter is taken apart."""
    _exiting.set()
    for future, options in _running.copy().items():
        options.request_stop()
        future.exception()
