"""Records what this version promises. Run it once for each release, and keep the older files.

python -m tests.released.record
"""

import gzip
import os
from importlib.metadata import version
from pathlib import Path

import django
from django.core.management import call_command

FOLDER = Path(__file__).parent


def main():
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    os.environ.pop("DATABASE_URL", None)
    django.setup()
    from django.conf import settings

    from tests.furnished import furnish
    from tests.plant import Plant

    call_command("migrate", verbosity=0)
    furnish(Plant())
    backup, name = settings.SPARECAST_HOME / "backup", version("sparecast")
    call_command("backup", backup)
    (FOLDER / f"database-{name}.sqlite3.gz").write_bytes(gzip.compress(backup.read_bytes()))
    call_command("spectacular", file=FOLDER / f"schema-{name}.yaml")


if __name__ == "__main__":
    main()
