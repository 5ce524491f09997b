"""Every page, at phone width, against axe's rules for WCAG 2.1 A and AA."""

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.browser.conftest import PHONE
from tests.config.test_access import routes
from tests.furnished import furnish
from tests.plant import Plant

RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}
NOT_OUR_PAGES = ("api:", "api-docs", "schema")


@pytest.mark.sqlite_suffices
def test_every_page_is_accessible_fits_a_phone_and_stays_on_this_host(
    transactional_db, live_server, open_page
):
    plant = Plant()
    client, axe, faults = plant.pages(plant.admin), Axe(), []
    urls = [url for name, url, _ in routes(furnish(plant)) if not name.startswith(NOT_OUR_PAGES)]
    pages = [url for url in urls if b"<main" in client.get(url).getvalue()]
    assert len(pages) > 80
    page, loaded = open_page(live_server.url, "admin", width=PHONE), set()
    page.on("request", lambda request: loaded.add(request.url))
    for url in pages:
        page.goto(url)
        page.evaluate("document.querySelectorAll('main details').forEach(each => each.open = true)")
        for violation in axe.run(page, options=RULES).response["violations"]:
            faults.append((url, violation["id"], violation["nodes"][0]["html"][:120]))
        if page.evaluate("document.documentElement.scrollWidth") > PHONE:
            faults.append((url, "wider than the phone"))
    assert faults == []
    assert {url for url in loaded if not url.startswith((live_server.url, "data:"))} == set()

    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert axe.run(page, options=RULES).violations_count == 1, "the check must be able to fail"
