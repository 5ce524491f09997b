"""What a plant's parts, taken together, say about one that has little or no history.

Requests are negative binomial, with a mean that is log-linear in price, lead time and units
installed. Sizes are pooled as ratios to each part's usual size, and by price band.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from ..arrays import Floats
from .drift import MONTH, PART_COURSES, VAGUE, Prior, Record, calm_of
from .months import Months, Requests
from .other_use import Issued
from .seasons import learn_season
from .sizes import FADING, Likes, largest_usual, usual_size, without_outliers

# With the fewest, the catalogue counts for nothing, and with the most in full.
FEWEST_PARTS, ENOUGH_PARTS = 10, 40
SHAPES = np.geomspace(0.2, 12, 40)  # That the gamma distribution of the parts' rates may have.
SIZE_CLASSES = (1.01, 3, 10, 30)  # Of the usual size.
ENOUGH_FOR_CALM = 300  # Parts.
PRICE_BANDS, QUANTILES, FEWEST_POOLED = 5, 40, 40


class Traits(NamedTuple):
    """None where it is not known."""

    price: float | None = None
    lead_time_days: float | None = None
    units_installed: float | None = None

    @property
    def logarithms(self) -> list[float]:
        price, *counts = self
        logs = [np.log(price) if price else np.nan]
        return logs + [np.nan if count is None else np.log1p(count) for count in counts]


class Example(NamedTuple):
    """One part at one site."""

    site: str
    traits: Traits
    requests: Requests
    months: Months
    recorded: Floats


@dataclass(frozen=True)
class Catalogue:
    """Holds plain lists only, so that it can be stored as JSON."""

    parts: int = 0
    shape: float = VAGUE.observed
    # For each trait's logarithm: the least, mean and greatest that the regression goes by.
    ranges: list[list[float]] = field(default_factory=list)
    slopes: list[float] = field(default_factory=list)
    site_rates: dict[str, float] = field(default_factory=dict)  # In logarithms; "" is any site.
    ratios: list[list[float]] = field(default_factory=list)  # By size class.
    prices: list[float] = field(default_factory=list)  # Between the price bands.
    units: list[list[float]] = field(default_factory=list)  # By band; last, for no price.
    seasons: dict[str, list[float]] = field(default_factory=dict)
    calm: float = 0.0

    @property
    def trust(self) -> float:
        return float(np.clip((self.parts - FEWEST_PARTS) / (ENOUGH_PARTS - FEWEST_PARTS), 0, 1))

    def prior(self, site: str, traits: Traits) -> Prior:
        """In requests and days."""
        if not self.trust:
            return VAGUE
        (row,) = _features(np.array([traits.logarithms]), np.array(self.ranges))
        rate = np.exp(self.site_rates.get(site, self.site_rates[""]) + row @ self.slopes)
        shape = VAGUE.observed + self.trust * (self.shape - VAGUE.observed)
        return Prior(shape, float(self.trust * self.shape / rate))

    def likes(self, traits: Traits, units: Floats) -> Likes:
        """For a part whose own requests were for so many units."""
        if not self.trust:
            return Likes()
        band = bisect_right(self.prices, traits.price) if traits.price else -1
        ratios = self.ratios[bisect_right(SIZE_CLASSES, usual_size(units))] if len(units) else []
        usual = np.array(self.units[band] or self.units[-1] or [1.0])
        # Nobody draws 50 of a part of which the plant has 6.
        most = max(2 * (traits.units_installed or np.inf), float(np.median(usual)))
        return Likes(ratios or [1.0], np.minimum(usual, most).tolist())

    def season(self, site: str) -> Floats | None:
        return np.array(self.seasons[site]) * self.trust if site in self.seasons else None


def learn_catalogue(examples: Sequence[Example], parts: int) -> Catalogue:
    examples = [each for each in examples if each.recorded.any()]
    if parts <= FEWEST_PARTS or not any(len(each.requests) for each in examples):
        return Catalogue()
    logs = np.array([each.traits.logarithms for each in examples])
    ranges = np.array([_range(column[~np.isnan(column)]) for column in logs.T])
    sites = sorted({each.site for each in examples})
    at_site = np.array([[each.site == site for site in sites] for each in examples])
    features = _features(logs, ranges)
    counts, days = np.array([_evidence(each) for each in examples]).T
    shape, (overall, *others) = _regress(np.hstack([features, at_site]), counts, days)
    slopes, offsets = others[: features.shape[1]], others[features.shape[1] :]
    prices, units = _sizes_by_price(examples)
    by_site = [[each for each in examples if each.site == site] for site in sites]
    return Catalogue(
        parts=parts,
        shape=shape,
        ranges=ranges.tolist(),
        slopes=slopes,
        site_rates={"": overall}
        | {s: overall + own for s, own in zip(sites, offsets, strict=True)},
        ratios=_size_ratios(examples),
        prices=prices,
        units=units,
        seasons={own[0].site: _season(own) for own in by_site},
        calm=calm_of([_course(own) for own in by_site], PART_COURSES),
    )


def _range(values: Floats) -> list[float]:
    """A few absurd figures must not steer the regression."""
    if not values.size:
        return [0.0, 0.0, 0.0]
    least, most = np.quantile(values, [0.02, 0.98]).tolist()
    return [least, float(values.clip(least, most).mean()), most]


def _features(logs: Floats, ranges: Floats) -> Floats:
    """A trait that is not known is taken as average, and its absence may tell something too."""
    least, mean, most = ranges.T
    is_telling = np.isnan(logs) & (most > least)
    return np.hstack([np.nan_to_num(logs.clip(least, most) - mean), is_telling])


def _evidence(example: Example) -> tuple[float, float]:
    months = example.months
    weights = FADING ** (months.edges[1:] / MONTH) * (example.recorded > 0)
    weights /= weights.max()
    counts = months.add_up(example.requests.days_ago)
    return float(counts @ weights), float(example.recorded @ weights)


def _regress(features: Floats, counts: Floats, days: Floats) -> tuple[float, list[float]]:
    """By scoring, with a normal prior on all but the first coefficient, the intercept."""
    design = np.column_stack([np.ones(len(counts)), features])
    ridge = np.diag(np.append(1e-6, np.full(features.shape[1], 4.0)))
    coefficients, shape = np.zeros(design.shape[1]), 1.0
    coefficients[0] = np.log((counts.sum() + 0.5) / days.sum())
    for _ in range(15):
        mean = days * np.exp(design @ coefficients)
        trust = shape / (shape + mean)
        slope = design.T @ ((counts - mean) * trust) - ridge @ coefficients
        step = np.linalg.solve(design.T * (mean * trust) @ design + ridge, slope)
        coefficients += step / max(np.abs(step).max(), 1)
        a = SHAPES[:, None]
        fit = gammaln(a + counts) - gammaln(a) + a * np.log(a) - (a + counts) * np.log(a + mean)
        weights = np.exp((fit := fit.sum(axis=1)) - fit.max())
        shape = float(weights @ SHAPES / weights.sum())
    return shape, coefficients.tolist()


def _usual_units(example: Example) -> Floats:
    return without_outliers(example.requests.units, largest_usual(example.requests.units))


def _size_ratios(examples: Sequence[Example]) -> list[list[float]]:
    """Each request over the usual size of its part's other requests."""
    rows = [np.zeros((3, 0))]
    for units in (_usual_units(each) for each in examples if len(each.requests) > 1):
        others = np.exp((np.log(units).sum() - np.log(units)) / (len(units) - 1))
        rows.append(np.array([units, others, np.full(len(units), 1 / len(units))]))
    units, others, weights = np.hstack(rows)
    classes, patterns = np.searchsorted(SIZE_CLASSES, others, "right"), []
    for alike in (classes == each for each in range(len(SIZE_CLASSES) + 1)):
        ratios = np.array(_quantiles([((units / others)[alike], weights[alike])]))
        if ratios.size:
            # The largest in a class fall back most, and totals are made of those.
            whole = (units @ (weights * alike)) / (others @ (weights * alike))
            ratios *= min(whole / ratios.mean(), 1)
        patterns.append(ratios.tolist())
    return patterns


def _sizes_by_price(examples: Sequence[Example]) -> tuple[list[float], list[list[float]]]:
    """From the parts that are seldom asked for, as one that never was is most like them."""
    used = [each for each in examples if len(each.requests)]
    priced = [each.traits.price for each in used if each.traits.price]
    cuts = np.linspace(0, 1, PRICE_BANDS + 1)[1:-1]
    prices: list[float] = np.quantile(priced, cuts).tolist() if priced else []
    pooled: dict[int, list[tuple[Floats, Floats]]] = defaultdict(list)
    for each in used:
        entry = _usual_units(each), np.full(len(each.requests), len(each.requests) ** -2.0)
        pooled[-1].append(entry)
        if each.traits.price:
            pooled[bisect_right(prices, each.traits.price)].append(entry)
    return prices, [_quantiles(pooled[band]) for band in (*range(len(prices) + 1), -1)]


def _quantiles(weighed: list[tuple[Floats, Floats]]) -> list[float]:
    if sum(len(values) for values, _ in weighed) < FEWEST_POOLED:
        return []
    values, weights = (np.concatenate(column) for column in zip(*weighed, strict=True))
    points = (np.arange(QUANTILES) + 0.5) / QUANTILES
    found: list[float] = np.quantile(
        values, points, weights=weights, method="inverted_cdf"
    ).tolist()
    return found


def _season(examples: Sequence[Example]) -> list[float]:
    """Of one site, whose parts share their months. No busy part decides it alone."""
    months = examples[0].months
    counts = [months.add_up(each.requests.days_ago) for each in examples]
    total = sum(each * min(24 / max(each.sum(), 1), 1) for each in counts)
    recorded = np.mean([each.recorded for each in examples], axis=0)
    found: list[float] = learn_season(np.asarray(total), recorded, months).coefficients.tolist()
    return found


def _course(examples: Sequence[Example]) -> tuple[Record, Floats]:
    """Of one site: its parts' requests by month, beside those of a steady rate in its seasons."""
    months, rows = examples[0].months, []
    for each in [each for each in examples if len(each.requests) > 1][:ENOUGH_FOR_CALM]:
        counts = Issued(each.requests, months, each.recorded).counts
        exposure = each.recorded * learn_season(counts, each.recorded, months).factors(
            -months.edges
        )
        rows.append([counts, exposure * counts.sum() / exposure.sum()])
    table = np.array(rows).reshape(-1, 2, len(months))
    return Record(table[:, 0], table[:, 1]), months.days / MONTH
