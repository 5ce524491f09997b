"""Demand as a mixture over scenarios: convolve within each one, then mix.

Sites share the scenarios, so their demands rise and fall together, and a sum over sites is not the
convolution of their own distributions.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from .arrays import FFT_NOISE, Floats, Integers, fft_size, trim
from .distribution import Demand, in_units, smallest_level
from .fleet import PositionDemands, spaced, sum_positions
from .limits import LARGEST_DEMAND

_NUMBERS_AT_ONCE = 30_000  # Few enough to stay in the processor's cache.


@dataclass(frozen=True, eq=False)
class SiteDemand:
    """One site's demand in a few cases, each of which stands for scenarios of like demand.

    `sets[c, w, i, n]` is the chance, in case c and window w, that position i takes n sets.
    """

    sets: Floats
    quantity: Integers
    case_of: Integers  # For each scenario; a single 0 where the life is taken as known.
    # The mean demand in the first window had there been no drift, for the first scenarios.
    steady_means: Floats | None = None
    # The variance from thin data and from drift that is already within each case.
    mixed_in: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def known(cls, demands: PositionDemands) -> Self:
        return cls(demands.sets[None, None], demands.quantity, np.zeros(1, dtype=np.int64))

    @cached_property
    def weights(self) -> Floats:
        return np.asarray(np.bincount(self.case_of, minlength=len(self.sets)) / len(self.case_of))

    @cached_property
    def pack(self) -> int:
        return int(np.gcd.reduce(self.quantity))

    @cached_property
    def totals(self) -> Floats:
        """The chance of each number of packs, by case and window."""
        return _spread_out(sum_positions(self.sets, self.quantity // max(self.pack, 1)))

    @cached_property
    def means(self) -> Floats:
        """In units, by case and window."""
        return np.asarray(self.totals @ np.arange(self.totals.shape[2]) * self.pack)

    def in_case(self, case: int) -> PositionDemands:
        return PositionDemands(self.sets[case, 0], self.quantity)

    def chances_within(self, stock: int) -> Floats:
        """P(demand ≤ stock) in each case, in the first window."""
        return np.asarray(self.totals[:, 0, : stock // max(self.pack, 1) + 1].sum(axis=1))

    def machine_levels(self, machines: ArrayLike, service_level: float) -> tuple[int, Floats]:
        """The sum of the machines' own levels, and in each case ln P(all of them suffice).

        `machines` gives the machine id of each position.
        """
        if np.shape(machines) != self.quantity.shape:
            raise ValueError("There must be one machine id for each position.")
        positions_of, alike = defaultdict(list), defaultdict(list)
        ids = np.asarray(machines).tolist()
        for position in np.argsort(self.quantity, kind="stable").tolist():
            positions_of[ids[position]].append(position)
        quantities = self.quantity.tolist()
        for positions in positions_of.values():
            alike[tuple(quantities[position] for position in positions)].append(positions)
        units, log_chances = 0, np.zeros(len(self.sets))
        for sizes, rows in alike.items():
            pack = math.gcd(*sizes)
            cumulative = sum_positions(self.sets[:, 0, rows], np.array(sizes) // pack).cumsum(
                axis=2
            )
            levels = smallest_level(np.tensordot(self.weights, cumulative, 1), service_level)
            units += pack * int(levels.sum())
            log_chances += np.log(cumulative[:, np.arange(len(rows)), levels].clip(1e-300, 1)).sum(
                1
            )
        return units, log_chances


def mix(sites: Sequence[SiteDemand]) -> list[Demand]:
    """The sum of the sites' demands in each window."""
    table, pack = mixed_chances(sites)
    return [in_units(trim(row), pack) for row in table]


def mixed_chances(sites: Sequence[SiteDemand]) -> tuple[Floats, int]:
    """The chance of each number of packs, by window; and the units in a pack."""
    windows = sites[0].sets.shape[1] if sites else 1
    sites = [site for site in sites if site.pack]
    if not sites:
        return np.ones((windows, 1)), 1
    if len(sites) == 1:
        (site,) = sites
        return (site.weights @ site.totals.reshape(len(site.sets), -1)).reshape(
            windows, -1
        ), site.pack

    pack = int(np.gcd.reduce([site.pack for site in sites]))
    cases = np.array(np.broadcast_arrays(*(site.case_of for site in sites)))
    length = _reach(sites, cases) // pack + 1
    LARGEST_DEMAND.check(length)
    size = fft_size(length)
    spectra = [np.fft.rfft(spaced(site.totals, site.pack // pack), size) for site in sites]
    total, step = np.zeros_like(spectra[0][0]), _NUMBERS_AT_ONCE // (size * windows) + 1
    for start in range(0, cases.shape[1], step):
        some = cases[:, start : start + step]
        product = spectra[0][some[0]]
        for spectrum, case in zip(spectra[1:], some[1:], strict=True):
            product *= spectrum[case]
        total += product.sum(axis=0)
    chances = np.fft.irfft(total / cases.shape[1], size)
    return trim(np.where(chances > FFT_NOISE, chances, 0)), pack


def _reach(sites: Sequence[SiteDemand], cases: Integers) -> int:
    """A demand that no scenario has any real chance of passing."""
    mean, room, most = np.zeros(cases.shape[1]), np.zeros(cases.shape[1]), 0
    for site, case in zip(sites, cases, strict=True):
        highest = site.pack * (site.totals[..., ::-1].cumsum(axis=2) > 1e-12).sum(axis=2).max(
            axis=1
        )
        means = site.means.max(axis=1)
        mean += means[case]
        room += (highest - means)[case] ** 2
        most += int(highest.max())
    # Independent sites are never all at their worst together.
    return min(int(np.max(mean + 1.5 * np.sqrt(room))) + 1, most)


def _spread_out(totals: Floats) -> Floats:
    """Spreads each case over the range of means that it stands for, where gaps would show."""
    if len(totals) < 3 or totals.shape[2] < 64:
        return totals
    units = np.arange(totals.shape[2])
    means = totals @ units
    deviations = np.sqrt(np.maximum(totals @ units**2 - means**2, 0))
    gaps = np.abs(np.gradient(means, axis=0))
    lowest = np.argmax(totals > 1e-9, axis=2)
    reach = np.where(gaps > 1.5 * deviations, np.minimum(gaps // 2, lowest), 0).astype(np.int64)
    spread = np.pad(totals, [(0, 0), (0, 0), (0, reach.max())])
    units = np.arange(spread.shape[2])
    for case, window in np.argwhere(reach):
        half, running = reach[case, window], np.append(0, np.cumsum(spread[case, window]))
        within = running.take(units + half + 1, mode="clip") - running.take(
            units - half, mode="clip"
        )
        spread[case, window] = within / within.sum()
    return spread


@dataclass(frozen=True)
class Split:
    """What a stock level is made of, in units."""

    expected: float
    chance: float
    thin_data: float
    drift: float

    @classmethod
    def of(cls, level: int, mean: float, variances: tuple[float, float, float]) -> Self:
        """Shares the margin above the mean by what each source, in turn, adds to the deviation."""
        deviations = np.sqrt(np.cumsum(np.maximum(variances, 0)))
        shares = np.diff(deviations, prepend=0) / deviations[2] if deviations[2] else [1, 0, 0]
        return cls(min(mean, level), *(max(level - mean, 0) * float(share) for share in shares))


def variances(sites: Sequence[SiteDemand], demand: Demand) -> tuple[float, float, float]:
    """How much of the variance of the sites' `demand` is from chance, thin data and drift."""
    means = np.atleast_1d(sum(site.means[site.case_of, 0] for site in sites))
    steady = np.atleast_1d(sum(s.steady_means for s in sites if s.steady_means is not None))
    between, in_the_same_scenarios = float(means.var()), float(means[: len(steady)].var())
    thin_data = between * min(float(steady.var()) / (in_the_same_scenarios or 1), 1)
    drift = between - thin_data + sum(site.mixed_in[1] for site in sites)
    thin_data += sum(site.mixed_in[0] for site in sites)
    return demand.variance - thin_data - drift, thin_data, drift
