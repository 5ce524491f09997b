"""Single parts of a comparison: those that gain the most, and those that lose their stock."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext

from core.batches import batches
from core.templatetags.formats import figure
from forecasting.demand.arrays import Integers
from forecasting.models import Recommendation, SettledBy, current
from forecasting.policy.comparison import Comparison, Pair
from forecasting.policy.stored import ShelfChange
from inventory.models import Part, Warehouse

A_FEW = 10


@dataclass
class PartChange:
    """One ladder. Its last fields are from the part's stored recommendations."""

    part: Part
    shelves: dict[str, ShelfChange]  # By the warehouse's code.
    pair: Pair
    share: float  # Of the gain of all the changes that gain.
    break_even: float | None = None  # The cost of a day's wait from which it pays to stock it.
    is_needed: bool = True
    as_of: date | None = None
    computed_at: datetime | None = None

    @property
    def has_price(self) -> bool:
        return bool(self.part.unit_cost)

    @property
    def freed(self) -> float | None:
        return self.pair.present.value - self.pair.recommended.value if self.has_price else None

    @property
    def more_waiting(self) -> float:
        return self.pair.recommended.waiting - self.pair.present.waiting

    @property
    def break_even_in_words(self) -> str:
        if not self.is_needed:
            return gettext("Replaced or inactive")
        if self.break_even is None:
            return gettext("Stock here would shorten no wait")
        if not self.break_even:
            return gettext("Pays whatever a wait costs")
        words = gettext("Pays if a day's wait costs more than {cost}")
        return words.format(cost=figure(self.break_even))


class Gains(NamedTuple):
    few: list[PartChange]
    others: Pair | None
    for_half: int  # The number of changes that bring half of the gain.

    @property
    def share(self) -> float:
        return sum(each.share for each in self.few)


def greatest_gains(comparison: Comparison) -> Gains:
    gains = comparison.gains
    gaining = np.flatnonzero(gains > 0.005)
    gaining = gaining[np.argsort(-gains[gaining], kind="stable")]
    is_other = comparison.store.is_shown.copy()
    is_other[gaining[:A_FEW]] = False
    for_half = int(gains[gaining].cumsum().searchsorted(gains[gaining].sum() / 2)) + 1
    others = comparison.over(is_other) if is_other.any() else None
    return Gains(part_changes(comparison, gaining[:A_FEW]), others, for_half)


def part_changes(comparison: Comparison, ladders: Integers) -> list[PartChange]:
    store, codes = comparison.store, dict(Warehouse.objects.values_list("pk", "code"))
    all_gain = float(comparison.gains.clip(min=0).sum()) or 1.0
    changes = []
    for batch in batches(ladders.tolist()):
        keys = store.part[batch].tolist()
        parts = Part.objects.only("code", "name", "unit_cost", "criticality").in_bulk(keys)
        found = [
            PartChange(
                parts[key],
                {codes[s.warehouse]: s for s in store.changes(ladder, comparison.rungs[ladder])},
                comparison.over([ladder]),
                float(comparison.gains[ladder]) / all_gain,
            )
            for ladder, key in zip(batch, keys, strict=True)
        ]
        _add_break_evens(found)
        changes += found
    return changes


def _add_break_evens(changes: list[PartChange]) -> None:
    """As on the part's page. Of several shelves, that of the first to pay."""
    by_shelf = {(c.part.pk, s.warehouse): c for c in changes for s in c.shelves.values()}
    rows = current(Recommendation).filter(result__part__in=[each.part.pk for each in changes])
    for part, warehouse, pays_from, settled_by, *dates in rows.order_by().values_list(
        *("result__part", "warehouse", "stocking_pays_from", "settled_by"),
        *("as_of", "result__computed_at"),
    ):
        if change := by_shelf.get((part, warehouse)):
            known = [each for each in (pays_from, change.break_even) if each is not None]
            change.break_even = min(known, default=None)
            change.is_needed = settled_by != SettledBy.NOT_NEEDED
            change.as_of, change.computed_at = dates
