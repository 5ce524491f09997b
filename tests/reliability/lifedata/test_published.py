import pytest

from reliability.lifedata import fit_weibull, life_quantile

from .reference import public_lives


@pytest.mark.parametrize(
    ("name", "beta", "eta", "tolerance"),
    [
        ("bearing_cage", 2.035319, 11792.18, 1e-6),
        ("generator_fan", 1.058446, 26296.8, 5e-6),
        ("shock_absorber", 3.16046, 27718.7, 5e-6),
        ("ball_bearings", 2.102, 81.88, 1e-4),
        ("heat_exchanger", 1.345515, 23.6199, 5e-6),
        ("power_transformers", 3.46597, 81.4432, 5e-6),
        ("excavator_teeth", 1.122835, 21.3170, 5e-6),
    ],
)
def test_public_lives_give_the_reference_fit(name, beta, eta, tolerance):
    fit = fit_weibull(**public_lives(name))
    assert (fit.beta, fit.eta) == pytest.approx((beta, eta), rel=tolerance)


def test_bearing_cage_b10_has_the_published_likelihood_ratio_bounds():
    b10 = life_quantile(0.1, **public_lives("bearing_cage"))
    assert (b10.value, b10.upper) == pytest.approx((3903, 22144), abs=0.5)
    # Printed as 2093, where the deviance is 3.854. A direct search finds 3.8415 at 2094.28.
    assert b10.lower == pytest.approx(2094.28, abs=0.01)


def test_ignoring_the_transformers_entry_ages_overstates_their_wear():
    lives = public_lives("power_transformers")
    assert fit_weibull(lives["time"], lives["event"]).beta == pytest.approx(4.12, abs=0.005)
