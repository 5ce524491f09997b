"""Simulated fleets with known truth. The simulation shares no code with the forecast."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gamma

from forecasting.demand import Fleet, Positions, UncertainLife, mix
from forecasting.demand.learning import Guess, History, learn_risk
from reliability.lifedata import fit_weibull


@dataclass
class Plant:
    """Positions that have run for `days`, at one unit of age a day."""

    beta: float
    eta: float
    days: float
    lives: np.ndarray  # Rows of start, end and whether it failed.
    ages: np.ndarray

    @property
    def failures(self):
        return int(self.lives[:, 2].sum())


def scale_for(beta, mean_life):
    return mean_life / gamma(1 + 1 / beta)


def run_until(random, beta, eta, positions, failures):
    """New parts, watched until a moment between that many failures and the next."""
    ends = np.cumsum(eta * random.weibull(beta, (positions, failures + 1)), axis=1)
    days = random.uniform(*np.sort(ends, axis=None)[failures - 1 : failures + 1])
    starts = np.column_stack([np.zeros(positions), ends[:, :-1]])
    begun = starts < days
    lives = np.column_stack([starts[begun], np.minimum(ends[begun], days), ends[begun] <= days])
    return Plant(beta, eta, days, lives, days - starts[begun & (ends > days)])


def run_with(random, beta, eta, positions, multipliers):
    """Parts that enter at random in the first year; `multipliers` scale each month's hazard."""
    fitted, lives = random.uniform(0, min(360, 10 * len(multipliers)), positions), []
    for month, multiplier in enumerate(multipliers):
        now, end = np.maximum(fitted, 30.0 * month), 30.0 * (month + 1)
        while (now < end).any():
            hazard = ((now - fitted) / eta) ** beta + random.exponential(
                size=positions
            ) / multiplier
            now = np.where(now < end, fitted + eta * hazard ** (1 / beta), now)
            lives += [(fitted[i], now[i], 1) for i in np.flatnonzero(now < end)]
            fitted = np.where(now < end, now, fitted)
    days = 30.0 * len(multipliers)
    return Plant(beta, eta, days, np.array(lives + [(t, days, 0) for t in fitted]), days - fitted)


def as_it_was(plant, day):
    start, end, failed = plant.lives[plant.lives[:, 0] <= day].T
    lives = np.column_stack([start, np.minimum(end, day), failed * (end <= day)])
    return Plant(plant.beta, plant.eta, day, lives, day - start[end > day])


def futures(random, beta, eta, ages, days, runs=2000):
    """The failures in each of many runs of the coming days."""
    ages = np.tile(ages, (runs, 1))
    clock = eta * ((ages / eta) ** beta + random.exponential(size=ages.shape)) ** (1 / beta) - ages
    counts = np.zeros(runs, dtype=int)
    while (failed := clock <= days).any() and counts.max() < 20_000:
        counts += failed.sum(axis=1)
        clock[failed] += eta * random.weibull(beta, failed.sum())
    return counts


def history(*plants, traits=None):
    """Each plant is a site."""
    start, end, failed = np.concatenate([plant.lives for plant in plants]).T
    site = np.repeat(np.arange(len(plants)), [len(plant.lives) for plant in plants])
    now, none = np.array([plant.days for plant in plants])[site], np.zeros((len(site), 0), bool)
    known = np.ones(len(site), bool)
    traits = none if traits is None else traits
    return History(end - start, 0 * end, known, failed > 0, site, now - start, now - end, traits)


def fleet(ages, traits=()):
    ones = np.ones(len(ages))
    return Fleet(Positions(ages, ones, ones, ones), np.tile(np.array(traits, bool), (len(ages), 1)))


def learn(lives):
    guess = Guess.assumed(usage_per_day=1, failures=int(lives.failed.sum()))
    return learn_risk(lives, int(lives.site.max()) + 1, guess)


def site_demand(risk, site, ages, days, traits=()):
    return UncertainLife((risk,), site).demand(fleet(ages, traits), np.array([0.0, days]))


def sparecast_level(plant, days):
    return mix([site_demand(learn(history(plant)), 0, plant.ages, days)])[0].stock_level(0.95)


def plain_level(random, plant, days):
    """The fit taken as true; a constant rate where there is none."""
    start, end, failed = plant.lives.T
    fit = fit_weibull(end - start, failed)
    life = (fit.beta, fit.eta) if fit.beta else (1, (end - start).sum() / max(plant.failures, 0.5))
    return level_of(futures(random, *life, plant.ages, days))


def level_of(sample):
    return int(np.quantile(sample, 0.95, method="inverted_cdf"))


def pinball(level, actual):
    return np.mean(np.maximum(0.95 * (actual - level), 0.05 * (level - actual)))
