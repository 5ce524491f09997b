import sqlite3
from contextlib import closing

import pytest
from django.core.management import CommandError

from tests.processes import Deployment, wait_for

HISTORY = """site,equipment,position,part,installed,removed,reason,notes
N,M1,p,P,2015-01-01,2015-01-21,failure,uzură
N,M1,p,P,2015-01-21,2015-03-01,failure,
N,M1,p,P,2015-03-01,,,
"""
FAILURE = {"equipment": "M1", "position": "p", "remedy": "replaced_new", "labour_cost": 12.35}
ROUTES = ("failures/", "installations/", "movements/", "parts/", "parts-lists/", "planned-work/")
WORK = {"site": "N", "name": "Stop", "due_on": "2015-06-01", "part": "P", "quantity": 3}


def install(folder, *, on_sqlite=False):
    folder.mkdir()
    deployment = Deployment(folder)
    if on_sqlite:
        deployment.env.pop("DATABASE_URL", None)
    return deployment


@pytest.mark.postgresql
def test_a_running_installation_moves_to_another_and_goes_on(deployment, tmp_path):
    """From SQLite into PostgreSQL, and from that back over the first."""
    backup, history = tmp_path / "plant.backup", tmp_path / "history.csv"
    history.write_text(HISTORY)
    with install(tmp_path / "old", on_sqlite=True) as old:
        old.run("import_sheet", "history", history, "--create-missing")
        old.add_token()
        old.serve()
        old.request("/api/v1/failures/", {**FAILURE, "occurred_at": "2015-04-01"})
        old.request("/api/v1/parts-lists/", {"model": "D9", "part": "P", "quantity": 2})
        old.request("/api/v1/planned-work/", WORK)
        old.run("backup", backup)

        deployment.run("restore", backup)
        deployment.token = old.token
        deployment.serve()
        assert [deployment.rows(route) for route in ROUTES] == [old.rows(route) for route in ROUTES]
        deployment.request("/api/v1/failures/", {**FAILURE, "occurred_at": "2015-05-01"})
        deployment.run("backup", backup)

        refused = old.attempt("restore", backup)
        assert (refused.returncode, len(old.rows("failures/"))) == (1, 1)
        assert "--replace" in refused.stderr
        old.run("restore", backup, "--replace")
        assert old.rows("failures/") == deployment.rows("failures/")
        assert len(list((old.folder / "home" / "backups").iterdir())) == 1
        wait_for(lambda: [row["failures"] for row in old.rows("fits/?site=N")] == [4])


@pytest.mark.parametrize("name", ["backup", "restore"])
def test_a_file_that_is_no_backup_is_left_alone(command, tmp_path, name):
    path = tmp_path / "notes.txt"
    path.write_text("Not a backup")
    with pytest.raises(CommandError, match=r"notes\.txt .*is not a"):
        command(name, path)
    assert path.read_text() == "Not a backup"


@pytest.mark.sqlite_suffices
def test_an_upgrade_backs_the_embedded_database_up_first(tmp_path):
    with install(tmp_path / "plant", on_sqlite=True) as plant:
        plant.add_token()
        plant.run("migrate", "axes", "zero")
        assert "A backup is in" in plant.attempt("forecast").stderr
        (copy,) = (plant.folder / "home" / "backups").iterdir()
        with closing(sqlite3.connect(copy)) as file:
            assert not file.execute("SELECT 1 FROM django_migrations WHERE app = 'axes'").fetchall()
    with install(tmp_path / "new", on_sqlite=True) as new:
        new.run("restore", copy)
        assert "already exists" in new.attempt("add_user", "system", "--role", "reader").stderr
