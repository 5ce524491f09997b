"""Times Weibull fits with 95% bounds. Run as a script, in the environment that has the library.

Arguments: sparecast, surpyval or relife; the lives; how many groups, evenly spread; the output.
Each fit is β, η, and the lower and upper bounds of each, on the log scale.
"""

import sys
import time

import numpy as np

Z95 = 1.959963984540054


def sparecast(ages, failed):
    from reliability.lifedata import fit_groups

    group = np.repeat(np.arange(len(ages)), ages.shape[1])
    fits = fit_groups(group, ages.ravel(), failed.ravel(), groups=len(ages))
    return np.column_stack([fits.beta, fits.eta, fits.beta_bounds, fits.eta_bounds])


def surpyval(ages, failed):
    from surpyval import Weibull

    models = (Weibull.fit(x, c=1 - event) for x, event in zip(ages, failed, strict=True))
    return [[*m.params[::-1], *m.param_cb("beta"), *m.param_cb("alpha")] for m in models]


def relife(ages, failed):
    from relife.lifetime_models import Weibull

    rows = []
    for x, event in zip(ages, failed, strict=True):
        found = Weibull().fit(x, event=event).fitting_results
        beta, rate = found.optimal_params
        spread = np.exp(Z95 * np.sqrt(np.diag(found.covariance_matrix)) / found.optimal_params)
        eta = 1 / rate
        rows.append(
            [beta, eta, beta / spread[0], beta * spread[0], eta / spread[1], eta * spread[1]]
        )
    return rows


def main(name, source, sample, target):
    fit = {"sparecast": sparecast, "surpyval": surpyval, "relife": relife}[name]
    with np.load(source) as lives:
        ages, failed = lives["age"], lives["failed"]
    groups = np.linspace(0, len(ages) - 1, min(int(sample), len(ages))).astype(int)
    ages, failed, scale = ages[groups], failed[groups], len(ages) / len(groups)
    fit(ages[:2], failed[:2])  # Loading the library is not timed.
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        rows = fit(ages, failed)
        seconds.append(time.perf_counter() - began)
    np.savez(target, groups=groups, fits=rows, seconds=np.median(seconds) * scale)


if __name__ == "__main__":
    main(*sys.argv[1:])
