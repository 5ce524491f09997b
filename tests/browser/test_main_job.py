"""A failure reported on a phone becomes a new fit and stock, through real processes."""

from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PHONE
from tests.plant import PASSWORD
from tests.processes import wait_for

LIVES = [40, 55, 62, 71, 48, 66]


def write_history(path):
    lines = ["site,equipment,position,part,installed,removed,reason"]
    day = datetime.now(UTC).date() - timedelta(days=sum(LIVES) + 30)
    for life in LIVES:
        lines.append(f"NORTH,LD-1,pump,PUMP,{day},{(day := day + timedelta(days=life))},failure")
    path.write_text("\n".join([*lines, f"NORTH,LD-1,pump,PUMP,{day},,"]))
    return path


@pytest.mark.parametrize(
    "broker",
    [
        pytest.param("embedded", marks=pytest.mark.sqlite_suffices),
        pytest.param("redis", marks=pytest.mark.postgresql),
    ],
)
def test_a_reported_failure_reaches_the_manager_and_the_api(
    deployment, open_page, tmp_path, broker
):
    deployment.run("import_sheet", "history", write_history(tmp_path / "h.csv"), "--create-missing")
    for role in ("technician", "manager"):
        deployment.run("add_user", role, "--role", role, typed=PASSWORD)
    deployment.add_token()
    if broker == "redis":
        deployment.start_redis()
        deployment.start_worker()
        deployment.start_beat()
    deployment.serve()
    count = {"part": "PUMP", "warehouse": "NORTH", "kind": "receipt", "quantity": 5}
    deployment.request("/api/v1/movements/", count)

    def on_hand():
        return [row["on_hand"] for row in deployment.rows("recommendations/?part=PUMP")]

    wait_for(lambda: on_hand() == [5])
    (before,) = deployment.rows("fits/?part=PUMP&site=NORTH")
    manager = open_page(deployment.url, "manager")

    phone = open_page(deployment.url, "technician", width=PHONE)
    phone.get_by_label("Search").fill("ld-1")
    phone.keyboard.press("Enter")
    phone.get_by_role("link", name="LD-1").click()
    phone.get_by_role("link", name="Failure in pump").click()
    assert phone.evaluate("document.documentElement.scrollWidth") == PHONE
    phone.get_by_label("Replaced with a new part").check()
    phone.get_by_role("button", name="Save the report").click()
    expect(phone.get_by_text("The report is saved.")).to_be_visible()

    # The page is loaded once; it must bring itself up to date.
    manager.reload()
    expect(manager.locator("td[data-label='On hand']")).to_have_text("4", timeout=10_000)
    assert on_hand() == [4]
    (after,) = deployment.rows("fits/?part=PUMP&site=NORTH")
    assert (before["failures"], after["failures"]) == (6, 7)
    assert after["beta"] < before["beta"]  # A life of 30 days widens the scatter.
    manager.get_by_role("link", name="PUMP").click()
    expect(manager.get_by_text("7 failures")).to_be_visible()
    for chart in manager.get_by_role("img").all():
        expect(chart).not_to_have_js_property("naturalWidth", 0, timeout=30_000)
