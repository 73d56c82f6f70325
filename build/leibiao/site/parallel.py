"""Run the jobs of a build on all cores."""

from __future__ import annotations

import gc
import multiprocessing
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any

from leibiao.errors import LeibiaoError

Job = Callable[[], Any]
_MOST_WORKERS = 4
# Workers inherit the jobs by forking, so that the vocabulary is never pickled.
_jobs: Sequence[Job] = ()


def run_jobs(jobs: Sequence[Job]) -> Generator[tuple[int, Any], None, None]:
    """Each job's index and result as it ends. Jobs start in their order."""
    global _jobs
    # Forking is safe only on Linux, and only while there is one thread.
    can_fork = sys.platform == "linux" and threading.active_count() == 1
    workers = min(len(os.sched_getaffinity(0)), _MOST_WORKERS) if can_fork else 1
    if workers == 1 or multiprocessing.current_process().daemon:
        yield from ((index, job()) for index, job in enumerate(jobs))
        return
    _jobs = jobs
    gc.freeze()
    context = multiprocessing.get_context("fork")
    pool = ProcessPoolExecutor(workers, context, _start_worker, (os.getpid(),))
    try:
        futures = {pool.submit(_run, index): index for index in range(len(jobs))}
        for future in as_completed(futures):
            yield futures[future], future.result()
    except BrokenProcessPool:
        raise LeibiaoError("a worker process died; the machine may be out of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)
        gc.unfreeze()
        _jobs = ()


def _start_worker(parent: int) -> None:
    # A worker lives for one build and makes almost no cycles, so collecting would only cost time.
    gc.disable()
    signal.signal(signal.SIGINT, lambda *_: os._exit(1))

    def exit_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.2)
        os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()


def _run(index: int) -> Any:
    return _jobs[index]()
