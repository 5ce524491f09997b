import numpy as np
import pytest
from scipy import stats

from reliability.lifedata import bootstrap_test, fit_weibull, rank_distributions


def sample(kind, seed, size=80):
    random = np.random.default_rng(seed)
    entry = random.uniform(0, 10, size) * (random.random(size) < 0.5) * (kind == "late")
    life = 10 * ((entry / 10) ** 1.5 + random.exponential(size=size)) ** (1 / 1.5)
    if kind == "rounded":
        life[4:] = 2 * np.maximum(np.round(life[4:] / 2), 1)
    if kind == "mixed":
        early = random.random(size) < 0.25
        life = np.where(early, random.exponential(1, size), 12 * random.weibull(5, size))
    ends = {"complete": np.inf, "rounded": np.inf, "planned": 8.0}
    end = ends.get(kind, entry + random.uniform(0, 25, size))
    return np.minimum(life, end), life <= end, entry


def probabilities(kind, samples):
    tests = (
        bootstrap_test(*sample(kind, seed), seed=1000 + seed, rounds=99) for seed in range(samples)
    )
    return np.array([test.probability for test in tests])


def test_for_complete_lives_the_distance_is_the_usual_one():
    time, event, _ = sample("complete", 1)
    fit = fit_weibull(time, event)
    usual = stats.kstest(time, stats.weibull_min(fit.beta, scale=fit.eta).cdf)
    test = bootstrap_test(time, event)
    assert test.distance == pytest.approx(usual.statistic)
    assert test.probability < usual.pvalue


@pytest.mark.parametrize("kind", ["complete", "suspended", "late", "planned", "rounded"])
def test_true_weibull_lives_are_rejected_no_more_than_the_level_allows(kind):
    found = probabilities(kind, 100)
    assert np.mean(found <= 0.05) <= 0.11
    assert 0.4 < found.mean() < 0.62


def test_two_failure_modes_are_rejected_despite_suspensions():
    assert np.mean(probabilities("mixed", 20) <= 0.05) >= 0.9


def test_the_bootstrap_repeats_itself_in_any_row_order():
    lives = np.array(sample("late", 2))
    assert bootstrap_test(*lives) == bootstrap_test(*lives[:, ::-1])


def test_four_failures_are_too_few_to_test():
    assert bootstrap_test([1, 2, 3, 4, 9], [1, 1, 1, 1, 0]) is None


FAMILIES = {
    "Exponential": lambda mean: stats.expon(scale=mean),
    "Normal": stats.norm,
    "Lognormal": lambda median, spread: stats.lognorm(spread, scale=median),
    "Gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "Weibull": lambda shape, scale: stats.weibull_min(shape, scale=scale),
}


def test_every_family_is_at_the_maximum_of_its_likelihood_as_scipy_writes_it():
    time, failed, entry = sample("late", 3)

    def height(name, parameters):
        law = FAMILIES[name](*parameters)
        ends = np.where(failed, law.logpdf(time), law.logsf(time))
        return ends.sum() - law.logsf(entry[entry > 0]).sum()

    ranking = rank_distributions(time, failed, entry)
    assert {candidate.name for candidate in ranking} == set(FAMILIES)
    for candidate in ranking:
        best = np.array(list(candidate.parameters.values()))
        assert candidate.log_likelihood == pytest.approx(height(candidate.name, best))
        for step in (*np.eye(len(best)), *-np.eye(len(best))):
            assert height(candidate.name, best * (1 + 1e-3 * step)) < candidate.log_likelihood


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("Normal", (100, 10)), ("Lognormal", (100, 1)), ("Gamma", (4, 25)), ("Weibull", (2, 100))],
)
def test_the_true_family_ranks_first(name, parameters):
    life = FAMILIES[name](*parameters).rvs(3000, random_state=4)
    end = np.quantile(life, 0.95)
    best, second, *_ = rank_distributions(np.minimum(life, end), life <= end)
    assert (best.name, best.behind) == (name, 0)
    assert second.behind > 0


def test_the_mean_lifes_bounds_cover_the_true_mean_about_95_times_in_100():
    true_mean = stats.weibull_min(1.5, scale=10).mean()
    bounds = (fit_weibull(*sample("suspended", seed)).mean_life_bounds for seed in range(400))
    assert 0.92 < np.mean([lower < true_mean < upper for lower, upper in bounds]) < 0.98
