import pytest


@pytest.fixture
def load(command, tmp_path):
    """Imports the lines at the command line, and returns the report."""

    def run(kind, *lines, options=(), create=True):
        path = tmp_path / "sheet.csv"
        path.write_text("\n".join(lines), encoding="utf-8")
        return command(
            "import_sheet", kind, path, "--json", *["--create-missing"] * create, *options
        )

    return run
