"""What release 0.1.0 imported counts as if it had been imported today."""

import gzip
import json
from pathlib import Path

from tests.released.imported import FILES, as_the_forecast_reads_them, import_files

LATER_ISSUES = next(n for n, file in enumerate(FILES, 1) if "2020-01-05" in file[1][1])
READ_UNDO_READ = f"""
import io, json
from django.core.management import call_command
from tests.released.imported import as_the_forecast_reads_them as read
before = read()
call_command("undo_import", "{LATER_ISSUES}", stdout=io.StringIO())
print(json.dumps([before, read()]))
"""


def test_a_restored_backup_gets_the_periods_of_its_files_and_undo_removes_them(
    deployment, command, tmp_path
):
    recording = Path(__file__).with_name("imported-0.1.0.sqlite3.gz")
    (tmp_path / "backup").write_bytes(gzip.decompress(recording.read_bytes()))
    deployment.run("restore", tmp_path / "backup")
    printed = deployment.run("shell", "--verbosity", 0, "--command", READ_UNDO_READ)
    upgraded, undone = json.loads(printed)

    import_files(command, tmp_path)
    assert upgraded == json.loads(json.dumps(as_the_forecast_reads_them()))
    assert (len(upgraded["firsts"]), len(upgraded["months"])) == (6, 8)
    assert len(upgraded["GAP-1"]) == len(upgraded["P at GAP"]) == 2
    assert undone["P at GAP"] == upgraded["P at GAP"][:1]
