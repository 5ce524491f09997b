"""A small version of `tests.validation.old_plants`."""

import pytest

from tests.forecasting.installation import Installation
from tests.validation import old_plants


@pytest.mark.sqlite_suffices
@pytest.mark.parametrize(
    "name", ["life of 6 years", "a third logged, all issued", "varying quantities"]
)
def test_three_years_of_an_old_plant_give_levels_that_hold(command, tmp_path, name):
    kind, parts = old_plants.KINDS[name], old_plants.simulated_parts(name, 45)
    sparecast = Installation(command, tmp_path)
    for sheet, (titles, *rows) in old_plants.sheets(kind, parts):
        sparecast.load(sheet, [dict(zip(titles, row, strict=True)) for row in rows])
    results = sparecast.forecast(old_plants.CUTOFF, old_plants.HORIZON)
    coverage, loss, total, _ = old_plants.compare(kind, parts, results)
    assert coverage >= 0.92
    assert loss <= 1.15
    assert total == pytest.approx(1, abs=0.1)
