"""What a user meets first: the command, from a checkout and from a wheel."""

import shutil
import subprocess
import sys
import zipfile

import pytest

from tests import processes
from tests.processes import ROOT

PACKAGES = ("config", "core", "inventory", "reliability", "imports", "forecasting")


def test_the_schema_validates_without_warnings(command):
    assert "/api/v1/failures/" in command("spectacular", "--validate", "--fail-on-warn")


def test_the_migrations_match_the_models(command):
    assert "No changes" in command("makemigrations", "--check", "--dry-run")


def test_bad_input_ends_with_its_cause_and_no_traceback(deployment):
    done = deployment.attempt("import_sheet", "history", "missing.csv")
    assert (done.returncode, done.stdout) == (1, "")
    assert "missing.csv" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.sqlite_suffices
def test_the_wheel_holds_every_file_and_serves(deployment, tmp_path, monkeypatch):
    source, target = tmp_path / "source", tmp_path / "installed"
    for name in PACKAGES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    files = {path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path]
    subprocess.run([*build, source], check=True, capture_output=True)
    (wheel,) = tmp_path.glob("*.whl")
    assert files - set(zipfile.ZipFile(wheel).namelist()) == set()

    install = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target"]
    subprocess.run([*install, target, wheel], check=True, capture_output=True)
    monkeypatch.setattr(processes, "SPARECAST", [target / "bin" / "sparecast"])
    deployment.env["PYTHONPATH"] = str(target)
    deployment.serve()
    assert deployment.request("/health/") == {"status": "ok"}
    assert deployment.run("forecast", "--json") == []
