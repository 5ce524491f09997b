"""An empty installation of its own, driven through the command line as a planner would."""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from functools import cache
from pathlib import Path


class Installation:
    def __init__(self, folder):
        self.folder = Path(folder)

    def run(self, *arguments):
        environment = {k: v for k, v in os.environ.items() if k != "DATABASE_URL"}
        environment |= {"SPARECAST_HOME": str(self.folder / "home"), "OMP_NUM_THREADS": "1"}
        command = [Path(sys.executable).with_name("sparecast"), *map(str, arguments), "--json"]
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(done.stderr)
        return json.loads(done.stdout)

    def load(self, kind, rows, *options):
        """The first row holds the titles."""
        path = self.folder / f"{kind}.csv"
        with path.open("w", newline="") as sheet:
            csv.writer(sheet).writerows(rows)
        return self.run("import_sheet", kind, path, "--create-missing", *options)

    def forecast(self, as_of, days):
        results = self.run("forecast", "--as-of", as_of, "--horizon-days", days)
        return {result["part"]: result for result in results}


@cache
def _migrated():
    """Making the tables takes longer than most that follows."""
    folder = tempfile.TemporaryDirectory(prefix="sparecast-validation-")
    Installation(folder.name).run("forecast")
    return folder


@contextmanager
def empty_installation():
    with tempfile.TemporaryDirectory(prefix="sparecast-validation-") as folder:
        shutil.copytree(_migrated().name, folder, dirs_exist_ok=True)
        yield Installation(folder)
