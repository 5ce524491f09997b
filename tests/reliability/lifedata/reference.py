"""Sample lives, and the textbook likelihood maximised directly as an independent check."""

import numpy as np
from scipy.optimize import minimize

from tests.public_data import public_file

Z = 1.959964


def public_lives(name):
    table = np.genfromtxt(public_file(f"lives/{name}.csv"), delimiter=",", names=True)
    return {column: table[column] for column in table.dtype.names if column != "mode"}


def listed(failed=(), suspended=()):
    return {"time": [*failed, *suspended], "event": [1] * len(failed) + [0] * len(suspended)}


def simulated(seed, beta=2.0, size=60, late=False, inspected=False):
    """Lives with η = 100, some of them suspended."""
    random = np.random.default_rng(seed)
    start = random.uniform(0, 1, size) * random.integers(0, 2, size) * late
    life, stop = start + random.exponential(1, size), start + random.exponential(2, size)
    lives = {
        "time": 100 * np.minimum(life, stop) ** (1 / beta),
        "event": life < stop,
        "entry": 100 * start ** (1 / beta),
    }
    if inspected:
        found = lives["event"] & (random.random(size) < 0.7)
        visit = lives["time"] // 30 * 30
        lives["last_good"] = np.where(found, np.maximum(visit, lives["entry"]), np.nan)
        lives["time"] = np.where(found, visit + 30, lives["time"])
    return lives


def log_likelihood(beta, eta, time, event, entry=0.0, last_good=np.nan):
    def survival(age):
        return np.exp(-((age / eta) ** beta))

    density = beta / eta * (time / eta) ** (beta - 1) * survival(time)
    failure = np.where(np.isnan(last_good), density, survival(last_good) - survival(time))
    chance = np.where(event, failure, survival(time)) / survival(entry)
    return np.log(np.maximum(chance, 1e-300)).sum()


def direct_fit(lives, start):
    """(β, η), and the covariance of their logarithms from a numerical Hessian."""

    def loss(point):
        return -log_likelihood(*np.exp(point), **lives)

    best = minimize(loss, np.log(start), method="Nelder-Mead", tol=1e-9).x
    steps = 1e-4 * np.eye(2)
    hessian = [
        [loss(best + a + b) - loss(best + a - b) - loss(best - a + b) + loss(best - a - b)]
        for a in steps
        for b in steps
    ]
    return np.exp(best), np.linalg.inv(np.reshape(hessian, (2, 2)) / 4e-8)
