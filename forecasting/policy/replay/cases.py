"""All that the replay needs of each part: the levels known at the start, and the use after it."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time
from random import Random
from typing import Any, NamedTuple

import numpy as np

from core.batches import batches
from core.processes import map_on_cores
from forecasting.demand.arrays import Floats
from forecasting.demand.counting import Use
from forecasting.demand.learning.catalogue import Catalogue
from forecasting.pipeline.catalogue import catalogue_as_of
from forecasting.pipeline.terms import StockingTerms
from forecasting.pipeline.use import SiteUse, UseReader
from forecasting.pipeline.use_history import UseHistory
from forecasting.policy.models import Goal, StockPolicy, SupplyLadder
from forecasting.policy.replay.window import Window
from forecasting.policy.what_if import PARTS_AT_ONCE, PARTS_FOR_A_PROCESS, weigh_parts
from forecasting.stocking.minmax.replay import Chain, Request
from forecasting.stocking.minmax.supply import NOT_STOCKED, MinMax
from forecasting.stocking.minmax.textbook import monthly_moments
from forecasting.stocking.network import Loop
from inventory.models import Part
from inventory.successors import Successors
from reliability.periods import RecordedPeriods
from reliability.replacements import load_logs, load_stays
from reliability.usage import DAY, midnight

MONTH, SHORTEST_MONTH = 365.25 / 12, 27.9  # In days; a clock change may take an hour.

Levels = tuple[MinMax, ...]  # By shelf.


class Rungs(NamedTuple):
    """A `SupplyLadder` as plain values, without its units for planned work."""

    shelves: list[int]
    requests: float  # A year.
    table: list[list[float]]  # With the columns that `minmax.goal` names, less the first price.
    levels: list[list[list[int]]]  # By rung and shelf.
    prices: list[float]  # From which each rung after the first holds.


class Case(NamedTuple):
    """One part. It passes through JSON between a worker's steps."""

    part: int
    code: str
    unit_cost: float
    criticality: float
    chain: Chain
    requests: list[Request]
    ladders: list[Rungs] | None  # None if its demand is too large to compute.
    present: Levels | None
    by_service_level: Levels | None
    textbook: list[list[float]]  # By shelf: the mean and variance of the demand to cover.

    def to_json(self) -> list[Any]:
        return list(self._replace(chain=self.chain._replace(loop=vars(self.chain.loop))))  # type: ignore[arg-type]

    @classmethod
    def from_json(cls, values: list[Any]) -> "Case":
        case = cls(*values)
        chain = Chain(*case.chain)
        return case._replace(
            chain=chain._replace(loop=Loop(**chain.loop)),  # type: ignore[arg-type]
            requests=[Request(*each) for each in case.requests],
            ladders=case.ladders and [Rungs(*each) for each in case.ladders],
            present=case.present and tuple(MinMax(*each) for each in case.present),
            by_service_level=case.by_service_level
            and tuple(MinMax(*each) for each in case.by_service_level),
        )


class Question(NamedTuple):
    window: Window
    policy: StockPolicy
    with_service_level: bool  # Whether that rule is in force, and another goal is being tried.
    catalogue: Catalogue

    def cases(self, part_ids: Sequence[int]) -> list[Case]:
        as_of, parts = self.window.as_of, list(Part.objects.filter(pk__in=part_ids))
        store = weigh_parts(self.policy, as_of, self.catalogue, part_ids)
        by_rule: list[SupplyLadder] = []
        if self.with_service_level:
            rule = self.policy.changed(goal=Goal.SERVICE_LEVEL)
            by_rule = weigh_parts(rule, as_of, self.catalogue, part_ids).ladders
        # Goods take as long as they turned out to, whatever was expected at the start.
        terms = StockingTerms(parts, self.policy, datetime.combine(self.window.end, time()))
        heirs = Successors().families(part_ids)
        reader = UseReader(RecordedPeriods(parts=heirs))
        uses = reader.read(heirs, load_logs(heirs, load_stays(heirs)))
        numbers = {day: number for number, day in enumerate(self.window.days)}
        cases = []
        for part in parts:
            ladders, rules = (
                [x for x in y if x.part_id == part.pk] for y in (store.ladders, by_rule)
            )
            used = [(int(terms.tree.served_by[pk]), use) for pk, use in uses[part.pk].items()]
            present = terms.present[part.pk]
            known = {key for each in (*ladders, *rules) for key in each.warehouses}
            known |= {*present, *(key for key, _ in used)}
            routes = {key: terms.route(key) for each in known for key in terms.route(each)}
            keys = sorted(routes, key=lambda key: (len(routes[key]), key))
            chain, past = _chain(part, keys, terms), np.zeros((len(keys), 2))
            requests = []
            for key, use in used:
                past[[keys.index(each) for each in routes[key]]] += _past(use, self.window.start)
                requests += [
                    Request(numbers[day], keys.index(key), units)
                    for day, units in _requests(part.code, use)
                    if day in numbers
                ]
            rule_levels = {
                k: v for x in rules for k, v in zip(x.warehouses, x.levels(0), strict=True)
            }
            case = Case(
                part=part.pk,
                code=part.code,
                unit_cost=float(part.unit_cost or 0),
                criticality=part.criticality,
                chain=chain,
                requests=sorted(requests),
                ladders=None if part.pk in store.refused else [_rungs(x, keys) for x in ladders],
                present=_by_shelf(present, keys) if present else None,
                by_service_level=_by_shelf(rule_levels, keys) if self.with_service_level else None,
                textbook=(past * _days_to_cover(chain)[:, None] / MONTH).tolist(),
            )
            cases += [case] if keys else []
        return cases


def is_trying_another_goal(policy: StockPolicy) -> bool:
    return StockPolicy.load().is_by_service_level and not policy.is_by_service_level


def part_batches() -> list[list[int]]:
    parts = Part.objects.order_by("code").values_list("pk", flat=True)
    return [list(batch) for batch in batches(list(parts), PARTS_AT_ONCE)]


def load_cases(window: Window, policy: StockPolicy) -> list[Case]:
    """On all cores, so not for a worker, which asks its `Question` of one batch after another."""
    catalogue, parts = catalogue_as_of(window.as_of), part_batches()
    question = Question(window, policy, is_trying_another_goal(policy), catalogue)
    found = map_on_cores(question.cases, parts, most=sum(map(len, parts)) // PARTS_FOR_A_PROCESS)
    return [case for batch in found for case in batch]


def _by_shelf(levels: Mapping[int, MinMax], warehouses: list[int]) -> Levels:
    return tuple(levels.get(key, NOT_STOCKED) for key in warehouses)


def _rungs(ladder: SupplyLadder, warehouses: list[int]) -> Rungs:
    return Rungs(
        shelves=[warehouses.index(key) for key in ladder.warehouses],
        requests=ladder.requests,
        table=ladder.table[:, 1:].tolist(),
        levels=ladder.shelves[:, :, :2].astype(int).tolist(),
        prices=ladder.table[1:, 0].tolist(),
    )


def _chain(part: Part, warehouses: list[int], terms: StockingTerms) -> Chain:
    links, repairs = [terms.tree.links[key] for key in warehouses], terms.loops.get(part.pk)
    lead_time, loop = terms.lead_times[part.pk].days, Loop()
    if repairs:
        loop = Loop(
            repairs.central_days, repairs.scrap_share, repairs.local_share, repairs.local_days
        )
    return Chain(
        sources=[None if x.source is None else warehouses.index(int(x.source)) for x in links],
        days=[round(lead_time if x.source is None else x.transfer_days) for x in links],
        review_days=max(round(part.policy(terms.tree.defaults).review_period_days), 1),
        pack_size=part.pack_size,
        minimum_order=part.minimum_order,
        loop=loop,
    )


def _days_to_cover(chain: Chain) -> Floats:
    loop, days = chain.loop, np.add(chain.days, chain.review_days, dtype=float)
    in_repair = (
        loop.repaired_centrally * loop.central_days + loop.repaired_locally * loop.local_days
    )
    buys = [source is None for source in chain.sources]
    return np.where(buys, loop.scrap_share * days + in_repair, days)


def _unplanned(use: SiteUse) -> list[Use]:
    """In recorded time only."""
    recorded = use.issues | use.logged
    uses = (*use.other, *map(use.as_use, use.replacements))
    middles = ((each, (each.start + each.end) / 2 * DAY) for each in uses)
    return [each for each, at in middles if recorded.between(at - 1, at + 1)]


def _requests(code: str, use: SiteUse) -> Iterator[tuple[int, int]]:
    """Each one's day, as an ordinal, and its units. A month's figure falls on a day of its own."""
    for each in _unplanned(use):
        day = datetime.fromtimestamp(round(each.start * DAY), use.site.zone).date()
        later = 0
        if each.whole_month:
            later = int(Random(f"{code} {day:%Y-%m}").random() * round(each.end - each.start))
        yield day.toordinal() + later, each.units


def _past(use: SiteUse, start: date) -> tuple[float, float]:
    """The textbook's monthly mean and variance, from the recorded months before the start."""
    history = UseHistory(use, midnight(start, use.site.time_zone))
    edges, uses = history.edges / DAY, _unplanned(use)
    moments = [(each.start + each.end) / 2 for each in uses]
    used = np.histogram(moments, edges, weights=[float(each.units) for each in uses])[0]
    is_known = (np.diff(edges) > SHORTEST_MONTH) & (history.recorded(history.spans) > MONTH / 2)
    return monthly_moments(used[is_known])
