"""The data folder: the SQLite file and the generated secret key."""

import os
import secrets
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from platformdirs import user_data_path


def data_home() -> Path:
    chosen = os.environ.get("SPARECAST_HOME")
    return Path(chosen).expanduser().resolve() if chosen else user_data_path("sparecast", False)


@contextmanager
def setup_lock(home: Path) -> Iterator[None]:
    """Lets one process at a time set the folder up. SQLite's file lock works on every system."""
    with closing(sqlite3.connect(home / "setup.lock", timeout=600)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield


def secret_key(home: Path) -> str:
    path = home / "secret_key"
    if not path.exists():
        with setup_lock(home):
            if not path.exists():
                draft = path.with_suffix(".new")
                draft.touch(mode=0o600)
                draft.write_text(secrets.token_urlsafe(50))
                draft.replace(path)
    return path.read_text()
