import numpy as np
import pytest

from reliability.lifedata import fit_groups, fit_weibull

from .reference import listed, simulated

pytestmark = pytest.mark.filterwarnings("error")

GROUPS = [
    listed(),
    listed([500], [300, 800, 900, 1200]),
    listed([], [5, 6]),
    listed([7, 7]),
    listed([0], [0]),
    listed([0, 150, 340, 560], [20, 700]),
    {**listed([11, 12], [1000, 1000]), "entry": [10] * 4},
    *(
        simulated(seed, beta, size=3 + 5 * seed, late=seed % 2)
        for seed, beta in enumerate(np.geomspace(0.05, 500, 40))
    ),
    listed(),
]


def columns():
    rows = [
        (group, *row)
        for group, lives in enumerate(GROUPS)
        for row in np.broadcast(lives["time"], lives["event"], lives.get("entry", 0))
    ]
    return np.array(rows).T


def test_each_group_gets_exactly_the_fit_it_would_get_alone():
    fits = fit_groups(*columns(), groups=len(GROUPS))
    assert len(fits) == len(GROUPS)
    assert list(fits) == [fit_weibull(**lives) for lives in GROUPS]
    assert (fits[1].beta, fits[5].beta) == pytest.approx((1.70830, 1.69160), rel=5e-6)


def test_row_order_changes_nothing_beyond_rounding():
    shuffled = np.random.default_rng(0).permutation(columns(), axis=1)
    fits, other = (fit_groups(*rows, groups=len(GROUPS)) for rows in (columns(), shuffled))
    assert other.beta_bounds == pytest.approx(fits.beta_bounds, rel=1e-10, nan_ok=True)
    assert other.eta_bounds == pytest.approx(fits.eta_bounds, rel=1e-10, nan_ok=True)


def test_the_bounds_hold_the_true_values_about_95_times_in_100():
    lives = simulated(0, size=200_000, late=True)
    fits = fit_groups(np.arange(200_000) % 2000, **lives, groups=2000)
    for (lower, upper), truth in (fits.beta_bounds.T, 2), (fits.eta_bounds.T, 100):
        assert np.mean((lower < truth) & (truth < upper)) == pytest.approx(0.95, abs=0.015)


def test_no_rows_give_no_fits():
    assert len(fit_groups([], [], [], groups=0)) == 0
    assert [fit.beta for fit in fit_groups([], [], [], groups=2)] == [None, None]


@pytest.mark.parametrize("label", [-1, 2, 0.5, np.nan])
def test_an_unknown_group_is_refused(label):
    with pytest.raises(ValueError, match="group at index 1"):
        fit_groups([0, label], [1, 2], [1, 1], groups=2)
