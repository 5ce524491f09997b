import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.plant import Plant

LIVES = [20, 31, 26, 40, 18, 35, 29, 24, 33, 27, 22, 38]


@pytest.fixture
def plant(transactional_db):
    return Plant()


def test_a_shortage_becomes_an_order_is_received_and_leaves_the_list(plant, live_server, open_page):
    plant.history(LIVES, part=plant.part("SEAL", pack_size=10, unit_cost=3))
    plant.forecast()
    page = open_page(live_server.url, "manager")
    expect(page.get_by_text("The levels are ready.")).to_be_visible()
    page.get_by_role("link", name="Count first", exact=True).click()
    page.get_by_label("Quantity").fill("0")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved.")).to_be_visible()
    plant.forecast()
    page.goto("/recommendations/")
    expect(page.get_by_text("1 at risk of running out")).to_be_visible()
    page.get_by_role("link", name="Order 10").click()
    page.get_by_role("button", name="Place the chosen orders").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="XLSX").click()
    assert download.value.suggested_filename.endswith(".xlsx")
    page.get_by_role("link", name="Receive", exact=True).click()
    page.get_by_role("button", name="Receive").click()
    expect(page.locator("td[data-label='State']")).to_have_text("Received")
    plant.forecast()
    page.goto("/recommendations/?to_order=true")
    expect(page.get_by_text("0 at risk of running out")).to_be_visible()
    expect(page.get_by_text("Nothing matches.")).to_be_visible()


def test_a_pump_goes_out_for_repair_and_comes_back(plant, live_server, open_page):
    pump = plant.part("HYD-PUMP", repairable=True, repair_days=20)
    position = plant.position(days=None)
    plant.stay(position, part=pump, installed_at=plant.ago(90), serial="P-17")
    plant.move("receipt", 1, part=pump, occurred_at=plant.ago(9))
    plant.report(position, 2)
    page = open_page(live_server.url, "manager", width=PHONE)
    page.goto("/repairs/")
    page.get_by_role("link", name="Send").click()
    page.get_by_label("Central workshop").check()
    page.get_by_role("button", name="Send").click()
    expect(page.locator("td[data-label='State']")).to_have_text("In repair")
    page.get_by_role("link", name="Return").click()
    page.get_by_role("button", name="Return to stock").click()
    page.get_by_role("link", name="P-17").click()
    expect(page.get_by_role("row").last).to_contain_text("Back in stock, refurbished")
    assert plant.on_hand(pump) == 1


def test_the_api_browser_works_under_the_security_policy(plant, live_server, open_page):
    page = open_page(live_server.url, "reader")
    page.goto("/api/docs/")
    page.get_by_placeholder("Filter by tag").fill("failures", timeout=60_000)
    page.get_by_role("link", name="failures", exact=True).click()
    expect(page.get_by_text("/api/v1/failures/", exact=True).first).to_be_visible()
