import pytest

from tests.forecasting.installation import Installation


@pytest.fixture
def sparecast(command, tmp_path):
    return Installation(command, tmp_path)
