"""The Celery worker and beat that `serve` runs in a child process when there is no Redis."""

import logging
import os
import subprocess
import sys
import threading
import time
import warnings
from pathlib import Path

logger = logging.getLogger(__name__)
RESTART_PAUSE_SECONDS = 2


def supervise() -> None:
    """Keeps one child running for as long as this process lives."""
    while True:
        with subprocess.Popen(
            [sys.executable, "-m", __name__],
            cwd=Path(__file__).parent.parent,
            stdin=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the server; the child follows its pipe.
        ) as child:
            status = child.wait()
        logger.error("The worker stopped with status %s; starting another.", status)
        time.sleep(RESTART_PAUSE_SECONDS)


def _exit_with_parent() -> None:
    # The pipe closes however the parent ends, even when it is killed.
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _work() -> None:
    import django
    from celery.beat import EmbeddedService
    from celery.exceptions import SecurityWarning

    from config.celery import app

    django.setup()
    from core import leases

    threading.Thread(target=_exit_with_parent, daemon=True).start()
    leases.release_all()  # A queue in memory dies with its worker.
    app.set_default()
    # `worker -B` forks beat, and a forked process would not share the queue.
    EmbeddedService(app, thread=True, scheduler_cls=app.conf.beat_scheduler).start()
    warnings.simplefilter("ignore", SecurityWarning)  # About root, for a queue that is private.
    app.Worker(
        # Threads, so that a long plan or import does not hold up the forecasts.
        pool="threads",
        concurrency=4,
        prefetch_multiplier=0,  # With a limit, this transport pauses two seconds between tasks.
        loglevel="WARNING",
        quiet=True,
        without_gossip=True,
        without_mingle=True,
        without_heartbeat=True,
    ).start()


if __name__ == "__main__":
    _work()
