"""What must hold for any plant, however its records are kept."""

from collections import Counter
from dataclasses import replace
from random import Random

import pytest
from dateutil.relativedelta import relativedelta

from forecasting.models import Forecast, Recommendation, current
from tests.forecasting.damaged_plants import DAY, FITTED, LOOSE, enter, seeds, simulate
from tests.forecasting.installation import HORIZON, today

pytestmark = pytest.mark.sqlite_suffices


@pytest.fixture
def plant(plant):
    plant.parts = {"PUMP": plant.pump, "SEAL": plant.part("SEAL"), LOOSE: plant.part(LOOSE)}
    return plant


def figures(forecast):
    return {
        (part, site["site"], name): site[name]
        for part, row in forecast.items()
        for site in row["sites"]
        for name in ("expected_demand", "stock_level")
    }


@pytest.mark.parametrize("seed", seeds(6))
def test_every_spare_is_counted_once(sparecast, plant, seed):
    facts = simulate(seed)
    enter(facts, sparecast, plant, way=seed)
    forecast = sparecast.forecast(days=None)
    counted = Counter()
    for row in current(Forecast).exclude(site=None):
        counted[row.result.part.code, row.site.code] = sum(m["used"] for m in row.past_months)
    assert +counted == facts.totals()
    for part, row in forecast.items():
        usual = facts.daily_use(part) * row["horizon_days"]
        assert usual / 2 < row["expected_demand"] < usual * 2
        assert sum(row["sources"].values()) == pytest.approx(row["expected_demand"], rel=1e-3)


@pytest.mark.parametrize("seed", seeds(4))
def test_the_same_facts_give_the_same_answer(sparecast, plant, seed):
    facts, answers = simulate(seed), []
    for way in (None, seed):
        with sparecast.trial():
            enter(facts, sparecast, plant, way)
            answers.append(figures(sparecast.forecast(today())))
    assert answers[1] == pytest.approx(answers[0], rel=1e-6)


def assert_near(after, before):
    for part, row in before.items():
        assert abs(after[part]["centralized"] - row["centralized"]) <= 2 + row["centralized"] / 7
        assert after[part]["expected_demand"] == pytest.approx(
            row["expected_demand"], rel=0.25, abs=1
        )


@pytest.mark.parametrize("seed", seeds(2))
def test_a_small_change_in_the_records_makes_a_small_change_in_the_level(sparecast, plant, seed):
    facts, random = simulate(2 * seed + seed // 3 % 2, live=False), Random(seed)
    enter(facts, sparecast, plant)
    before, last = sparecast.forecast(), facts.end - DAY * random.randint(1, 200)
    row = {"site": "A", "part": random.choice(sorted(before)), "date": last, "quantity": 1}
    changes = [
        lambda: sparecast.load("issues", [row]),
        lambda: sparecast.load("replacements", [{**row, "equipment": "NEW"}]),
        lambda: plant.position("NEW", part=plant.parts[row["part"]], days=random.randint(0, 900)),
        lambda: plant.stay(plant.position("NEW", days=None), part=plant.parts[row["part"]]),
        lambda: [plant.move(kind, 1, part=plant.parts[row["part"]]) for kind in ("count", "issue")],
    ]
    for change in changes:
        with sparecast.trial():
            change()
            assert_near(sparecast.forecast(), before)
    assert_near(sparecast.forecast(facts.end + DAY), before)


@pytest.mark.parametrize("seed", seeds(3))
def test_time_with_no_records_is_not_good_running(sparecast, plant, seed):
    facts = simulate(seed, gap=True, live=False)
    enter(facts, sparecast, plant, way=seed)
    as_of = facts.gap[1] + relativedelta(months=2)
    so_far = replace(facts, end=as_of, spares=[s for s in facts.spares if s.day < as_of])
    # Counted as quiet, the gap would leave under a third of this.
    usual = sum(so_far.daily_use(part) for part in (*FITTED, LOOSE)) * HORIZON
    expected = sum(row["expected_demand"] for row in sparecast.forecast(as_of).values())
    assert usual / 1.5 < expected < usual * 2


@pytest.mark.parametrize("seed", seeds(1))
def test_an_uncounted_shelf_is_not_empty_and_a_part_with_no_price_is_not_free(
    sparecast, plant, seed
):
    enter(simulate(seed, live=False), sparecast, plant, way=seed)
    plant.forecast()
    rows = current(Recommendation)
    assert {(row.count_first, row.order_quantity) for row in rows} == {(True, 0)}
    assert {row.result.unit_cost for row in rows} == {None}


@pytest.mark.parametrize("seed", seeds(3))
def test_the_stored_result_is_the_what_if_for_today(sparecast, plant, seed):
    facts = simulate(seed, live=True)
    enter(facts, sparecast, plant, way=seed)
    stored = sparecast.forecast(days=None)
    what_if = sparecast.forecast(today(), days=None)
    # A date means its midnight, and the stored result has seen some hours more.
    for part, row in stored.items():
        assert what_if[part]["expected_demand"] == pytest.approx(row["expected_demand"], rel=0.03)
        assert abs(what_if[part]["centralized"] - row["centralized"]) <= 2  # One set.


@pytest.mark.parametrize("seed", seeds(3))
def test_a_backtest_a_what_if_and_files_cut_at_that_date_agree(sparecast, plant, seed):
    facts = simulate(seed)
    cutoff = facts.live - relativedelta(months=4)
    with sparecast.trial():
        enter(facts, sparecast, plant, way=seed)
        what_if = sparecast.forecast(cutoff)
        windows = sparecast.backtest(cutoff, cutoff + DAY * HORIZON)
    assert {w["part"]: (w["stock_level"], w["expected_demand"]) for w in windows} == {
        part: (row["centralized"], pytest.approx(row["expected_demand"]))
        for part, row in what_if.items()
    }
    enter(replace(facts, end=facts.live), sparecast, plant, until=cutoff)
    assert figures(sparecast.forecast(cutoff)) == pytest.approx(figures(what_if), rel=1e-6)
    assert figures(sparecast.forecast()) == pytest.approx(figures(what_if), rel=1e-6)
