"""The product's settings, with a data folder and a database that the tests own."""

import atexit
import os
import shutil
import tempfile

os.environ["SPARECAST_HOME"] = _home = tempfile.mkdtemp(prefix="sparecast-tests-")
os.environ.pop("REDIS_URL", None)
atexit.register(shutil.rmtree, _home, ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

_database = DATABASES["default"]
# A file rather than memory, so that threads meet SQLite's real locks.
_on_sqlite = _database["ENGINE"].endswith("sqlite3")
_database["TEST"] = {"NAME": f"{_home}/test.sqlite3" if _on_sqlite else f"test_{os.getpid()}"}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client lists all static files first.
