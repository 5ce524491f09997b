"""Shares a command's work among the machine's cores."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from typing import TypeVar

import django
from django.core.management import CommandError

T = TypeVar("T")
R = TypeVar("R")
MOST_PROCESSES = 8  # Each takes about 200 MB and a connection to the database.


def map_on_cores(work: Callable[[T], R], items: Iterable[T], *, most: int) -> list[R]:
    """In up to `most` processes, each with a Django of its own."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    if (count := min(most, cores or 1, MOST_PROCESSES)) <= 1:
        return list(map(work, items))
    # Not forked, as a copy of a database connection would corrupt the original.
    with ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start) as pool:
        try:
            return list(pool.map(work, items))
        except BrokenExecutor as error:
            raise CommandError("A process was killed, perhaps for lack of memory.") from error


def _start() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent.
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    django.setup()


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
