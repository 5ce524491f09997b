import pytest

from config.demo.planner import min_max
from inventory.models import Part


@pytest.mark.parametrize(
    ("part", "requests", "buys", "setting"),
    [
        # Poisson(2.09) reaches 95% at 5, and the economic lot is √(2 × 12 × 25 / (0.2 × 30)) = 10.
        (Part(unit_cost=30, criticality=2), 12, True, (5, 15)),
        (Part(unit_cost=30, criticality=1), 0, True, (0, 0)),
        (Part(unit_cost=60_000, criticality=4), 0, True, (0, 1)),
        (Part(unit_cost=60_000, criticality=4), 0.2, False, (0, 0)),
    ],
)
def test_the_demos_planner_goes_by_the_textbook(part, requests, buys, setting):
    assert min_max(part, requests, size=1, days=60, buys=buys) == setting
