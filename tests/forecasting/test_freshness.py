"""Every list and export says how old its results are."""

import csv
import io

import pytest
from python_calamine import load_workbook

from core.models import Site
from forecasting.recommendations.email import send_daily_emails
from tests.forecasting.planning.builders import make_plan
from tests.forecasting.test_store import LIVES

WARNING = "That is 700 days ago"


def downloaded(pages, url, **query):
    return pages.get(url, query).getvalue()


@pytest.fixture
def seal(plant):
    """The records of A end 700 days ago, and B is live. A has run out, and B has too many."""
    part = plant.part("SEAL", unit_cost=10, lead_time_days=200)
    plant.history(LIVES, part=part, age=710)
    plant.history(LIVES, "M2", part=part, site=plant.b)
    Site.objects.filter(code="A").update(records_complete_until=plant.ago(700))
    plant.count_nothing(part)
    plant.move("receipt", 900, part=part, warehouse=plant.b.supply.warehouse)
    plant.move("receipt", 2)
    plant.forecast()
    return part


def test_pages_files_and_the_email_say_that_records_ended(plant, seal, settings, mailoutbox):
    pages, plan, day = plant.pages(), make_plan(plant).get_absolute_url(), plant.ago(700).date()
    lists = ["/recommendations/", "/surplus/", "/savings/", plan]
    for url in [*lists, "/recommendations/order/", f"/parts/{seal.pk}/schemes/"]:
        assert f"complete up to {day}. {WARNING}" in pages.get(url).text, url
        assert WARNING.encode() in downloaded(pages, url, tables="csv"), url
    for url in [*lists, "/plans/"]:
        rows = list(csv.DictReader(downloaded(pages, url, export="csv").decode().splitlines()))
        assert min(row["Records as of"] for row in rows) == str(day), url
        assert max(row["Computed (UTC)"] for row in rows)[:10] == str(plant.now.date()), url
    book = load_workbook(io.BytesIO(downloaded(pages, lists[0], export="xlsx")))
    ends = {row[1]: row[-2] for row in book.get_sheet_by_index(0).to_python()[1:]}
    assert ends == {"A": day, "B": plant.now.date()}
    settings.SENDS_EMAIL, settings.EMAIL_HOUR = True, 0
    pages.post("/account/email/", {"email": "store@example.com", "daily_email": "on"})
    send_daily_emails()
    assert WARNING in mailoutbox[0].body
    of_b = plant.pages(plant.user("reader", plant.b)).get(lists[0]).text
    assert f"complete up to {plant.now.date()}.</p>" in of_b


def test_a_plan_stays_as_old_as_its_records_were(plant, seal):
    plan = make_plan(plant)
    Site.objects.update(records_complete_until=None)
    plant.forecast()
    assert WARNING not in plant.pages().get("/recommendations/").text
    assert WARNING in plant.pages().get(plan.get_absolute_url()).text
    shown = plant.api().get(f"/api/v1/plans/{plan.pk}/").json()
    assert shown["as_of"] == str(plant.ago(700).date())
