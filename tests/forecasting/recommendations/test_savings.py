"""A saving stands beside the waits that it buys."""

import pytest

from forecasting.models import Recommendation, Result, current
from inventory.models import Part, Warehouse
from tests.forecasting.recommendations.reading import text_of
from tests.forecasting.test_store import centre_for


@pytest.fixture
def seal(plant):
    """Used at A, and less at B and D. Every transfer takes 3 days."""
    seal = plant.part("SEAL", unit_cost=100, lead_time_days=90)
    for site, lives in (
        (plant.a, [2, 40, 9, 15] * 3),
        (plant.b, [9, 99, 40]),
        (plant.site("D"), [5, 90, 60]),
    ):
        plant.history(lives, f"M{site.code}", site=site, part=seal)
    Warehouse.objects.update(transfer_days=3)
    return seal


def requests(*codes):
    rows = current(Recommendation).filter(warehouse__code__in=codes)
    return sum(row.requests_per_year for row in rows)


def test_requests_away_from_the_busiest_store_wait_and_every_page_says_so(plant, seal):
    plant.forecast()
    pages, days = plant.pages(), 3 * requests("B", "D")
    (row,) = pages.get("/savings/").context["table"].data
    assert (row.waiting_days, row.net) == (pytest.approx(days), None)
    for url in ("/recommendations/", "/savings/", seal.get_absolute_url()):
        assert f"{days:.3g} more days" in text_of(pages.get(url)), url

    Recommendation.objects.update(fill_rate=None, requests_per_year=0)  # As release 0.1.0 left it.
    assert "less stock" not in text_of(pages.get("/recommendations/"))
    assert "One central stock reaches" not in text_of(pages.get(seal.get_absolute_url()))


def test_with_a_centre_every_request_waits_and_the_downtime_is_netted(plant, seal):
    centre_for(plant, plant.a, plant.b)
    Warehouse.objects.exclude(code="C").update(
        supplied_by=Warehouse.objects.get(code="C"), transfer_days=3
    )
    Part.objects.update(downtime_cost=500)
    plant.forecast()
    saved = Result.objects.get(part=seal).schemes["per_site"]["saving"]
    loss = 500 * 3 * requests("A", "B", "D") - 0.2 * 100 * saved
    for url in ("/recommendations/", "/savings/", seal.get_absolute_url()):
        assert f"loss of {loss:,.0f}" in text_of(plant.pages().get(url)), url
