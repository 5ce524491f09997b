"""Records as plants really keep them, and the forecast that a storekeeper would expect."""

import csv
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

from forecasting.models import Forecast, current
from reliability.models import Installation, Position
from tests.forecasting.installation import HORIZON, ago, by_month, today

pytestmark = pytest.mark.sqlite_suffices
daily_and_monthly = pytest.mark.parametrize("form", [list, by_month], ids=["daily", "monthly"])
every_kind = pytest.mark.parametrize("kind", ["daily", "monthly", "log", "history"])
YEAR = 365


def issues(yearly, start, end=1, *, sizes=(1,), part="PUMP", site="A"):
    """Between so many days ago; steady, with a little chance in their dates."""
    random, count = np.random.default_rng(0), round(yearly * (start - end) / YEAR)
    days = np.linspace(start, end, count) + np.r_[0, random.uniform(-1, 1, count - 2), 0]
    return [
        {"date": ago(day), "site": site, "part": part, "quantity": random.choice(sizes)}
        for day in days
    ]


def failures(machines, start, end=1, *, life=300, shape=2):
    """Of an old plant, between so many days ago."""
    random = np.random.default_rng(0)
    return [
        {"date": ago(day), "site": "A", "equipment": f"M{machine}", "part": "PUMP", "quantity": 1}
        for machine in range(machines)
        for day in start + 10 * life - np.ceil(life * random.weibull(shape, 80)).cumsum()
        if end <= day <= start
    ]


def as_history(rows):
    """A machine's first row only fits the part."""
    stays, last = [], {}
    for row in sorted(rows, key=lambda row: row["date"]):
        if before := last.get(row["equipment"]):
            before |= {"removed": row["date"], "reason": "failure"}
        stay = {name: row[name] for name in ("site", "equipment", "part")}
        last[row["equipment"]] = stay | {"installed": row["date"], "removed": "", "reason": ""}
        stays.append(last[row["equipment"]])
    return stays


def load(sparecast, kind, rows):
    rows = list({(row["date"], row["equipment"]): row for row in rows}.values())
    if kind == "log":
        sparecast.load("replacements", rows)
    elif kind == "history":
        first = min(row["date"] for row in rows) - timedelta(days=1)
        fitted = {row["equipment"]: row | {"date": first} for row in rows}
        sparecast.load("history", as_history([*fitted.values(), *rows]))
    else:
        rows = [{name: row[name] for name in row if name != "equipment"} for row in rows]
        sparecast.load("issues", by_month(rows) if kind == "monthly" else rows)


def pump(sparecast, as_of=None, days=HORIZON):
    """Its expected demand, and its level."""
    row = sparecast.forecast(as_of, days)["PUMP"]
    return row["expected_demand"], row["centralized"]


def test_every_failure_of_a_first_year_is_demand(sparecast):
    path = Path(__file__).parents[1] / "imports/first_year_of_a_pump_plant.csv"
    rows = list(csv.DictReader(path.read_text().splitlines()))
    sparecast.command("import_sheet", "replacements", path, "--create-missing")
    sparecast.forecast(days=None)
    counted = [
        month["used"] for f in current(Forecast).filter(site=None) for month in f.past_months
    ]
    assert sum(counted) == len(rows) == 14
    first, last = (date.fromisoformat(rows[at]["Date"]) for at in (0, -1))
    ahead = sparecast.forecast(days=(last - first).days).values()
    assert sum(row["expected_demand"] for row in ahead) == pytest.approx(14, rel=0.2)


@daily_and_monthly
def test_one_position_hardly_moves_the_level_of_a_busy_part(sparecast, plant, form):
    sparecast.load("issues", form(issues(200, 2 * YEAR)))
    before = pump(sparecast)
    assert before[0] == pytest.approx(200 * HORIZON / YEAR, rel=0.1)
    for enter in (
        lambda: plant.stay(plant.position(days=None)),
        lambda: plant.position(days=900),
        lambda: plant.report(plant.position(days=50)),
        lambda: load(sparecast, "log", failures(1, 400)[-1:]),
    ):
        with sparecast.trial():
            enter()
            assert pump(sparecast) == pytest.approx(before, rel=0.07)


@daily_and_monthly
def test_a_part_tracked_at_one_site_and_issued_at_another_has_demand_at_both(sparecast, form):
    rows = failures(20, 4 * YEAR)
    load(sparecast, "history", rows)
    sparecast.load("issues", form(issues(40, 2 * YEAR, site="B")))
    sites = sparecast.forecast(days=YEAR)["PUMP"]["sites"]
    expected = {site["site"]: site["expected_demand"] for site in sites}
    assert expected == pytest.approx({"A": len(rows) / 4, "B": 40}, rel=0.15)


@pytest.mark.parametrize(("kind", "years", "shape"), [("log", 3, 2), ("history", 1.2, 1)])
def test_one_report_after_two_silent_years_hardly_moves_the_level(
    sparecast, plant, kind, years, shape
):
    load(sparecast, kind, failures(50, (2 + years) * YEAR, 2 * YEAR, shape=shape))
    before = pump(sparecast)
    plant.report(Position.objects.first())
    assert pump(sparecast) == pytest.approx(before, rel=0.2)
    assert "days with no records" in str(sparecast.forecast()["PUMP"]["sites"][0]["notes"])
    quiet = {"site": "A", "state": "recorded", "source": "history"}
    sparecast.load("periods", [quiet | {"start": ago(2 * YEAR + 60), "end": today()}])
    assert pump(sparecast)[0] < before[0] / 2


@pytest.mark.parametrize("life", [300, 3000])
def test_positions_made_before_the_log_change_nothing(sparecast, plant, life):
    rows = failures(20, 3 * YEAR, 30, life=life)
    with sparecast.trial():
        load(sparecast, "log", rows)
        alone = pump(sparecast), pump(sparecast, today())
    for machine in {row["equipment"] for row in rows}:
        plant.stay(plant.position(machine, days=None))
    load(sparecast, "log", rows)
    assert np.array([pump(sparecast), pump(sparecast, today())]) == pytest.approx(np.array(alone))
    assert not Installation.objects.filter(removed_at__gt=plant.ago(29)).exists()


@daily_and_monthly
def test_a_part_last_issued_four_years_ago_has_nearly_no_demand(sparecast, form):
    rows = issues(100, 5 * YEAR, 4 * YEAR) + issues(30, 5 * YEAR, part="SEAL")
    sparecast.load("issues", form(rows))
    stored = pump(sparecast, days=None)
    assert stored == pytest.approx(pump(sparecast, today(), None), rel=0.02)
    assert stored[0] < 0.2
    assert stored[1] <= 1


@pytest.mark.parametrize("way", ["daily", "monthly", "two files", "ledger", "file, then ledger"])
def test_what_was_returned_is_no_demand(sparecast, plant, way):
    (issued, returned), others = issues(12, 100, 40, sizes=[20]), issues(30, 700, 90, part="SEAL")
    returned["quantity"] = -20
    files = {
        "daily": [[issued, returned, *others]],
        "monthly": [by_month([issued, returned, *others])],
        "two files": [[returned, *others], [issued, *others]],
        "ledger": [others],
        "file, then ledger": [[issued, *others]],
    }
    for rows in files[way]:
        sparecast.load("issues", rows)
    if way == "ledger":
        plant.move("count", 30, occurred_at=plant.ago(200))
        plant.move("issue", 20, occurred_at=plant.ago(100))
    if "ledger" in way:
        plant.move("return", 20, occurred_at=plant.ago(40))
    assert pump(sparecast) == (pytest.approx(0, abs=0.05), 0)


@daily_and_monthly
def test_one_huge_issue_is_shown_and_does_not_set_the_level(sparecast, form):
    rows = issues(12, 4 * YEAR, sizes=range(1, 6))
    with sparecast.trial():
        sparecast.load("issues", form(rows))
        usual = pump(sparecast)
    huge = {"date": ago(200), "site": "A", "part": "PUMP", "quantity": 400}
    sparecast.load("issues", form([*rows, huge]))
    assert pump(sparecast) == pytest.approx(usual, rel=0.2)
    (outlier,) = sparecast.forecast()["PUMP"]["sites"][0]["outliers"]
    assert (outlier["date"][:7], outlier["quantity"] // 100) == (f"{ago(200):%Y-%m}", 4)
    sparecast.load("planned-work", [huge | {"work": "Flood", "one_off": "yes"}])
    assert pump(sparecast) == pytest.approx(usual)
    assert not sparecast.forecast()["PUMP"]["sites"][0]["outliers"]


@pytest.mark.parametrize("kind", ["log", "history"])
@pytest.mark.parametrize("has_rows", [True, False])
def test_new_buses_take_the_life_of_the_old_fleet(sparecast, kind, has_rows):
    old = [{"code": f"M{n}", "site": "A", "model": "Bus"} for n in range(40)]
    new = [{"code": f"N{n}", "site": "B", "model": "Bus"} for n in range(15)]
    sparecast.load("equipment", old + [bus | {"in_service_on": ago(60)} for bus in new])
    rows = failures(40, 12 * YEAR, life=1500, shape=3)
    sparecast.load(*(("replacements", rows) if kind == "log" else ("history", as_history(rows))))
    fitted = {"date": ago(60), "site": "B", "part": "PUMP"}
    sparecast.load("history", as_history(fitted | {"equipment": b["code"]} for b in new) * has_rows)
    site = sparecast.forecast(today(), YEAR)["PUMP"]["sites"][1]
    by_their_life = 15 * (1 - np.exp((60 / 1500) ** 3 - ((60 + YEAR) / 1500) ** 3))
    assert by_their_life / 2 < site["expected_demand"] < by_their_life * 2.5
    assert site["stock_level"] <= 3


@every_kind
def test_the_winter_level_is_higher_and_the_summer_level_lower(sparecast, kind):
    def rate(day):  # Six times as high in January as in July.
        return 60 / YEAR * (1 + 5 / 7 * np.cos(2 * np.pi * (day.timetuple().tm_yday - 15) / YEAR))

    def days(start, count):
        return [start + timedelta(days=number) for number in range(count)]

    random, row = np.random.default_rng(0), {"site": "A", "part": "PUMP", "quantity": 1}
    rows = [
        row | {"date": day, "equipment": f"M{machine}"}
        for day in days(date(2014, 6, 1), 11 * YEAR)
        for machine in random.choice(40, random.poisson(rate(day)), replace=False)
    ]
    load(sparecast, kind, rows)
    seasons = date(2024, 6, 1), date(2024, 12, 1)
    summer, winter = (pump(sparecast, start) for start in seasons)
    truth = [sum(map(rate, days(start, HORIZON))) for start in seasons]
    assert [summer[0], winter[0]] == pytest.approx(truth, rel=0.3)
    assert summer[1] < 60 * HORIZON / YEAR < winter[1] / 1.5


@every_kind
def test_a_replaced_parts_demand_passes_to_its_successor(sparecast, kind):
    load(sparecast, kind, failures(20, 3 * YEAR))
    before = pump(sparecast)
    sparecast.load("parts", [{"code": "PUMP", "replaced_by": "NEW"}, {"code": "NEW"}])
    new = sparecast.forecast()["NEW"]
    assert (new["expected_demand"], new["centralized"]) == pytest.approx(before)
    assert pump(sparecast) == (0, 0)


@every_kind
def test_a_shutdown_is_stocked_for_and_not_learnt(sparecast, kind):
    rows, work = failures(40, 3 * YEAR, life=1200, shape=1), {"site": "A", "part": "PUMP"}
    with sparecast.trial():
        load(sparecast, kind, rows)
        usual, sooner = pump(sparecast), pump(sparecast, days=30)
        sparecast.load("planned-work", [work | {"work": "Stop", "date": ago(-40), "quantity": 30}])
        assert pump(sparecast) == pytest.approx((usual[0] + 30, usual[1] + 30))
        assert pump(sparecast, days=30) == sooner
    done = [work | {"date": ago(200), "equipment": f"M{n}", "quantity": 1} for n in range(30)]
    load(sparecast, kind, rows + done)
    sparecast.load("planned-work", [work | {"work": "Stop", "date": ago(200), "quantity": 30}])
    assert pump(sparecast) == pytest.approx(usual, rel=0.2)
