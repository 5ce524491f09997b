from itertools import product

import numpy as np
import pytest
from scipy.stats import betabinom, binom, nbinom

from forecasting.demand import Demand, pool
from forecasting.demand.distribution import in_units
from forecasting.stocking.network import (
    Network,
    PlanningError,
    SiteRates,
    Store,
    frontier,
    two_levels,
)
from forecasting.stocking.network.constant_rates import poisson
from forecasting.stocking.network.splitting import clumping_of, split
from tests.forecasting.stocking.network import reference

SHERBROOKE = two_levels(9.238, [SiteRates(site, 23.2, 3.65, 0.2, 3.65) for site in "ABCDE"])


def test_sherbrookes_table_is_met_with_its_best_central_stock():
    best = frontier(SHERBROOKE)
    printed = [3.5088, 2.6043, 1.9240, 1.5072, 1.2509, 0.9865, 0.6078, 0.3615, 0.2261]
    assert best.backorders[:9] == pytest.approx(printed, abs=2e-4)
    assert [best.levels(n)["central"] for n in range(9)] == [0, 1, 2, 3, 3, 2, 1, 2, 3]


def test_sherbrookes_pure_schemes_are_met():
    at_sites = [3.5088, 3.0045, 2.5002, 1.9959, 1.4916, 0.9873, 0.8309, 0.6745, 0.5181]
    central = [3.5088, 2.6043, 1.9240, 1.5072, 1.2965, 1.2070, 1.1743, 1.1639, 1.1610]
    assert frontier(SHERBROOKE, ["central"]).backorders[:9] == pytest.approx(at_sites, abs=2e-4)
    assert frontier(SHERBROOKE, ["A", "B", "C", "D", "E"]).backorders[:9] == pytest.approx(
        central, abs=2e-4
    )


@pytest.mark.parametrize("seed", range(6))
def test_predicted_backorders_agree_with_an_event_simulation(seed):
    random = np.random.default_rng(seed)
    days, sites = random.uniform(10, 60), reference.random_sites(random, 2 + seed % 4)
    best = frontier(two_levels(days, sites))
    for index in np.searchsorted(-best.backorders, [-1, -0.1]):
        simulated = reference.simulate_backorders(random, days, sites, best.levels(index), 2e6)
        assert best.backorders[index] == pytest.approx(simulated, rel=0.05)


def three_levels():
    ends = Store("a", poisson(0.3), 0.5), Store("b", poisson(0.1), 0.2)
    region, far = Store("region", poisson(0.6), 0.6, ends), Store("far", poisson(0.4), 0.3)
    return Network((Store("top", poisson(2), supplies=(region, far)), Store("alone", poisson(0.5))))


def test_deep_and_separate_trees_are_placed_as_well_as_by_enumeration():
    network = three_levels()
    keys, least = [store.key for store in network.stores], np.full(7, np.inf)
    for levels in product(range(5), repeat=6):
        if sum(levels) < 7:
            backorders = network.backorders(dict(zip(keys, levels, strict=True)))
            least[sum(levels)] = min(least[sum(levels)], backorders)
    best = frontier(network)
    assert best.backorders[:7] == pytest.approx(least)
    assert [network.backorders(best.levels(n)) for n in range(7)] == pytest.approx(least)


def test_three_levels_agree_with_an_event_simulation():
    random, days = np.random.default_rng(1), 1e6
    # One failure a day under the top, which gives the times from the means in `three_levels`.
    failed = random.uniform(0, days, random.poisson(days))
    at = random.choice(5, len(failed), p=[0.1, 0.3, 0.18, 0.3, 0.12])  # top, far, region, a, b
    served = reference.served_at(failed, failed + 2, 2)
    for rows, transit in ((at == 1, 0.4 / 0.3), (at >= 2, 1), (at == 3, 1), (at == 4, 0.1 / 0.12)):
        served[rows] = reference.served_at(failed[rows], served[rows] + transit, 1)
    levels = {"top": 2, "far": 1, "region": 1, "a": 1, "b": 1, "alone": 30}
    simulated = (served - failed).sum() / days
    assert three_levels().backorders(levels) == pytest.approx(simulated, rel=0.02)


def test_sets_of_120_are_placed_whole_like_single_units():
    def in_sets(store):
        pipeline = in_units(store.pipeline.probabilities, 120)
        return Store(store.key, pipeline, store.share, tuple(map(in_sets, store.supplies)))

    teeth = Network(tuple(map(in_sets, SHERBROOKE.roots)), set_size=120, units_per_failure=120)
    best = frontier(teeth)
    assert best.levels(6) == dict.fromkeys(["central", *"ABCDE"], 120)
    assert best.backorders[6] == pytest.approx(0.6078, abs=2e-4)
    broken_sets = dict.fromkeys(["central", *"ABCDE"], 239)
    assert teeth.backorders(broken_sets) == pytest.approx(0.6078, abs=2e-4)


def test_a_fast_mover_is_placed_within_two_percent_of_trying_every_central_level(monkeypatch):
    network = two_levels(30, [SiteRates(site, 2500, 3) for site in "ABC"])
    sampled = frontier(network, negligible=1e-4)
    monkeypatch.setitem(frontier.__globals__, "MOST_LEVELS", 1600)
    full = frontier(network, negligible=1e-4)
    reached = np.interp(full.units, sampled.units, sampled.backorders)
    assert reached == pytest.approx(full.backorders, rel=0.02, abs=1e-5)


@pytest.mark.parametrize("size", [9, 700])
def test_a_backlog_splits_binomially_or_in_clumps(size):
    sizes = np.arange(size)
    backlog = np.exp(-sizes / (size / 4)) / np.exp(-sizes / (size / 4)).sum()
    for clumping, law in (
        (0, binom(sizes[:, None], 0.3)),
        (0.5, betabinom(sizes[:, None], 0.6, 1.4)),
    ):
        (owed,) = split(backlog[None], 0.3, clumping)
        exact = backlog @ law.pmf(np.arange(len(owed)))
        assert np.cumsum(owed) == pytest.approx(np.cumsum(exact), abs=1e-4)


def test_a_site_with_an_uncertain_rate_gets_its_own_demand_back_from_an_empty_centre():
    # For gamma-mixed Poisson demands of one scale, the Pólya split is exact.
    own, others = (Demand(nbinom.pmf(np.arange(200), shape, 0.25)) for shape in (1, 3))
    whole = pool([own, others])
    site = Store("site", Demand([1]), 0.25, clumping=clumping_of(own, whole, 1))
    covers = Network((Store("centre", whole, supplies=(site,)),)).cover(0.95, {"centre": 0})
    assert covers["site"].demand.probabilities[:30] == pytest.approx(own.probabilities[:30])


def test_absurd_networks_are_refused_with_the_limit():
    with pytest.raises(PlanningError, match="the limit is 20,000"):
        two_levels(30, [SiteRates("A", 1e12, 1)])
    chain = Store(0, poisson(1), 1)
    for depth in range(1, 9):
        chain = Store(depth, poisson(1), 1, (chain,))
    with pytest.raises(PlanningError, match="one chain of supply; the limit is 8"):
        frontier(Network((chain,)))
