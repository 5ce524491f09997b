import os
from pathlib import Path

import pytest


def public_file(name):
    """A file of the public reference data, which is not part of the project."""
    folder = os.environ.get("SPARECAST_TEST_DATA")
    if not folder:
        pytest.skip("needs the public data: set SPARECAST_TEST_DATA to its folder")
    return Path(folder) / name
