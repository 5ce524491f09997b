"""The best levels for each price of shortage, against trying them all."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from forecasting.stocking.minmax.ladder import build_ladder
from forecasting.stocking.minmax.options import COST, SHORTAGE, STOCK, UNFILLED, evaluate
from forecasting.stocking.minmax.performance import Performance
from forecasting.stocking.minmax.supply import NOT_STOCKED, MinMax

from .simulation import Place
from .supplies import insurance_spare, supply_of


def chosen(supply, price, standing=None):
    ladder = build_ladder(Performance(supply), 100, standing)
    return ladder.levels(ladder.rung_at(price))


def yearly_cost(performance, levels, price):
    (totals,) = evaluate(performance, levels).totals
    return totals[COST] + price * totals[SHORTAGE]


@pytest.mark.parametrize(("downtime", "held"), [(20_000, 1), (976, 1), (975, 0), (500, 0)])
def test_an_insurance_spare_is_held_above_its_break_even_whatever_the_goal(downtime, held):
    for price in (0, 1e9):
        assert chosen(insurance_spare(downtime), price) == [MinMax.up_to(held)]


@pytest.mark.parametrize("price", [0, 20, 500, 10_000])
def test_one_store_is_within_two_percent_of_the_best_of_all_settings(price):
    place = Place(0, 0, 0.03, {1: 0.7, 2: 0.2, 5: 0.1})
    supply = supply_of([place], 40, 7, holding_cost=20, order_cost=25)
    performance = Performance(supply)
    rules = [NOT_STOCKED, *(MinMax(s, s + gap) for s in range(25) for gap in range(1, 15))]
    best = min(yearly_cost(performance, [rule], price) for rule in rules)
    assert yearly_cost(performance, chosen(supply, price), price) <= 1.02 * best


@pytest.mark.parametrize("price", [5, 50, 500])
def test_a_centre_and_its_stores_are_chosen_together(price):
    stores = [Place(0, 0, rate, transfer_days=2) for rate in (0.03, 0.08)]
    supply = supply_of([Place(0, 0), *stores], 30, 7, holding_cost=20)
    performance = Performance(supply)
    every = product(range(9), range(5), range(7))
    best = min(yearly_cost(performance, list(map(MinMax.up_to, each)), price) for each in every)
    assert yearly_cost(performance, chosen(supply, price), price) <= 1.01 * best


def test_a_level_gives_way_only_to_a_real_gain():
    def at(rate, standing=None):
        return chosen(supply_of([Place(0, 0, rate)], 30, 7, holding_cost=20), 200, standing)

    rates = np.linspace(0.1, 0.14, 21)
    tipping = next(rate for rate in rates if at(rate) != at(0.1))
    assert at(tipping, standing=at(0.1)) == at(0.1)
    assert at(0.2, standing=at(0.1)) == at(0.2) != at(0.1)


def test_a_tight_budget_gives_up_economic_orders_and_then_the_stock():
    supply = supply_of([Place(0, 0, 0.2)], 5, 7, holding_cost=1, order_cost=50)
    ladder = build_ladder(Performance(supply), 5)
    stock = ladder.rungs.totals[: ladder.rung_at(0) + 1, STOCK]
    assert stock[0] == pytest.approx(0, abs=1e-9)
    assert len(stock) > 2
    # The economic order is √(2 · 73 · 50 / 1) = 85.
    assert stock[-1] == pytest.approx(85 / 2, rel=0.15)


SIZES = st.dictionaries(st.sampled_from([1, 2, 4, 12, 75, 900]), st.just(1), min_size=1, max_size=3)


@settings(max_examples=60)
@given(
    rates=st.lists(st.sampled_from([1e-4, 0.003, 0.05, 1.5]), min_size=1, max_size=3),
    sizes=SIZES,
    lead_time=st.sampled_from([0, 3, 28, 200]),
    pack=st.sampled_from([1, 1, 4, 50]),
    minimum=st.sampled_from([1, 1, 7, 300]),
    floor=st.sampled_from([0, 0.6, 0.99]),
    doubt=st.sampled_from([-0.5, 0, 2]),
)
def test_every_rung_respects_packs_minimum_orders_and_floors(
    rates, sizes, lead_time, pack, minimum, floor, doubt
):
    sizes = dict.fromkeys(sorted(sizes), 1 / len(sizes))
    places = [Place(0, 0, rate, sizes, transfer_days=2) for rate in rates]
    supply = supply_of(places, lead_time, 7, order_cost=25, pack_size=pack, minimum_order=minimum)
    shelves = tuple(
        replace(each, floor=floor, requests=replace(each.requests, doubt=doubt))
        for each in supply.shelves
    )
    supply = replace(supply, shelves=shelves, requests=replace(supply.requests, doubt=doubt))
    ladder = build_ladder(Performance(supply), 5)
    low, high = ladder.rungs.levels[:, 0].T
    gaps = (high - low)[high > 0]
    assert np.all(np.diff(ladder.prices) > 0)
    assert np.all((gaps % pack == 0) & (gaps >= minimum))
    assert np.all((low >= 0) | ((low == -1) & (high == 0)))
    assert np.all(ladder.rungs.fill_rates >= floor - 1e-9)
    unfilled = ladder.rungs.totals[ladder.rung_at(0) :, UNFILLED]
    assert np.all(np.diff(unfilled) < 0)
    assert unfilled[-1] <= 0.002 * 365 * sum(rates)
