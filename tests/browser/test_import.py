"""A real export of work orders, unedited, becomes a fit and a level through the pages."""

import csv
from datetime import date
from itertools import pairwise

import pytest
from playwright.sync_api import expect
from scipy.stats import CensoredData, weibull_min

from tests.plant import PASSWORD
from tests.processes import wait_for
from tests.public_data import public_file


def teeth_lives(path):
    """Days between replacements, and from the last one to each machine's last work order."""
    orders = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
    failed, running = [], []
    for machine in {order["Asset"] for order in orders}:
        own = [(date.fromisoformat(o["BscStartDate"]), o) for o in orders if o["Asset"] == machine]
        teeth = [
            (day, o["PMType"]) for day, o in own if (o["Part"], o["Action"]) == ("GET", "Replace")
        ]
        days = sorted({day for day, _ in teeth})
        for fitted, removed in pairwise(days):
            (failed if (removed, "PM01") in teeth else running).append((removed - fitted).days)
        running.append((max(day for day, _ in own) - days[-1]).days)
    return failed, running


@pytest.mark.sqlite_suffices
def test_work_orders_become_a_level_for_bucket_teeth(deployment, open_page):
    path = public_file("exports/excavator_work_orders.csv")
    deployment.run("add_user", "admin", "--role", "admin", typed=PASSWORD)
    deployment.add_token()
    deployment.serve()
    page = open_page(deployment.url, "admin")
    page.goto("/imports/add/")
    page.get_by_label("File").set_input_files(path)
    page.get_by_role("button", name="Upload").click()

    expect(page.get_by_label("Equipment", exact=True)).to_have_value("Asset")
    page.get_by_role("button", name="Continue").click()

    for choice in page.get_by_label("PMType: ").all():
        choice.select_option("preventive")
    page.get_by_label("PMType: PM01").select_option("failure")
    page.locator("summary", has_text="Action").click()
    page.get_by_label("Replace (1,765)").check()
    page.get_by_label("For each machine").check()
    page.get_by_role("button", name="Continue").click()

    expect(
        page.get_by_text("Row 231, column BscStartDate: is a duplicate of row 230")
    ).to_be_visible()
    expect(page.get_by_text("Row 4, column part: names no part")).to_be_visible()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("The file is imported.")).to_be_visible()

    (level,) = wait_for(lambda: deployment.rows("recommendations/?part=GET"), 180)
    (fit,) = deployment.rows("fits/?part=GET&site=Main")
    failed, running = teeth_lives(path)
    beta, _, eta = weibull_min.fit(CensoredData(failed, right=running), floc=0)
    assert (fit["failures"], fit["suspensions"]) == (len(failed), len(running))
    assert (fit["beta"], fit["eta"]) == pytest.approx((beta, eta), rel=1e-3)
    assert level["stock_level"] > 0
    page.goto("/recommendations/?search=GET")
    expect(page.get_by_role("link", name="GET", exact=True)).to_be_visible()


@pytest.mark.postgresql
def test_a_large_file_is_imported_by_the_worker_while_the_page_waits(
    deployment, open_page, tmp_path
):
    path = tmp_path / "machines.csv"
    path.write_text("code,unused\n" + "".join(f"M{n},{'x' * 1000}\n" for n in range(1100)))
    deployment.run("add_user", "admin", "--role", "admin", typed=PASSWORD)
    deployment.serve()
    page = open_page(deployment.url, "admin")
    page.goto("/imports/add/?kind=equipment")
    page.get_by_label("File").set_input_files(path)
    page.get_by_role("button", name="Upload").click()
    page.get_by_role("link", name="Review").click()
    page.get_by_role("button", name="Import").click()
    expect(page.get_by_text("The file is imported.")).to_be_visible(timeout=60_000)
    expect(page.get_by_text("1,100").last).to_be_visible()
