"""Stock above its level, and stock that nothing needs."""

from collections import defaultdict
from datetime import timedelta
from typing import Any

import django_tables2 as tables
from django.db.models import (
    BigIntegerField,
    Case,
    DateField,
    Exists,
    F,
    FilteredRelation,
    FloatField,
    Min,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    Value,
    When,
)
from django.db.models.functions import Cast, Coalesce
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.models import User
from core.pages import ListPage
from core.tables import FigureColumn
from forecasting.freshness import DatedTable, Freshness
from forecasting.models import Recommendation, current
from inventory.filters import ShelfFilter
from inventory.models import Defaults, LevelOverride, Movement, MovementKind, Part, Stock
from inventory.successors import Successors
from inventory.tables import ShelfTable

UNUSED_FOR = timedelta(days=365)


class FamilyShelves:
    """The balances, by key, of parts that replace or are replaced. A family shares one level.

    The newest part's units are set against it first, so the older ones are surplus only as far as
    the whole family is.
    """

    def __init__(self, user: User) -> None:
        self.by_level: dict[int, list[int]] = defaultdict(list)
        self.needed: list[int] = []
        self.inactive: list[int] = []
        self.hidden: list[int] = []
        successors = Successors()
        newer = Part.objects.exclude(replaced_by=None).values("replaced_by")
        stock = Stock.objects.filter(Q(part__in=newer) | Q(part__replaced_by__isnull=False))
        families = defaultdict(list)
        balances = stock.order_by("part").values_list("pk", "part", "warehouse", "on_hand")
        for pk, part, warehouse, held in balances:
            latest = successors.latest(part)
            families[latest, warehouse].append((part != latest, pk, held))
        if not families:
            return
        overrides = LevelOverride.objects.filter(part__in=newer)
        by_hand = {(p, w): n for p, w, n in overrides.values_list("part", "warehouse", "level")}
        advice = current(Recommendation).filter(result__part__in=newer).order_by()
        need = F("stock_level") + F("backorders") + F("owed")
        needs = {(p, w): n for p, w, n in advice.values_list("result__part", "warehouse", need)}
        visible = set(advice.visible_to(user).values_list("result__part", "warehouse"))
        inactive = set(Part.objects.filter(pk__in=newer, active=False).values_list("pk", flat=True))
        for shelf, members in families.items():
            keys = [pk for _older, pk, _held in members]
            if shelf[0] in inactive:
                self.inactive += keys
            elif shelf in needs and shelf not in visible:
                self.hidden += keys
            else:
                self.needed += keys if shelf in needs else []
                self._share(needs.get(shelf, by_hand.get(shelf, 0)), members)

    def _share(self, level: int, members: list[tuple[bool, int, int]]) -> None:
        level -= sum(min(held, 0) for _older, _pk, held in members)
        for _older, pk, held in sorted(members):
            self.by_level[level].append(pk)
            level = max(level - max(held, 0), 0)


def surplus_stock(user: User) -> QuerySet[Any]:
    shelf = {"part": OuterRef("part"), "warehouse": OuterRef("warehouse")}
    used = Movement.objects.filter(
        **shelf,
        kind__in=[MovementKind.ISSUE, MovementKind.TRANSFER_OUT],
        occurred_at__gte=timezone.now() - UNUSED_FOR,
    )
    set_by_hand = LevelOverride.objects.filter(**shelf).order_by().values("level")
    families = FamilyShelves(user)
    # Joined, because a subquery would be run again for each figure of each shelf.
    here = Q(result__recommendations__warehouse=F("warehouse"))
    stock = Stock.objects.visible_to(user).alias(
        result=FilteredRelation("part__results", condition=Q(part__results__is_current=True)),
        advice=FilteredRelation("result__recommendations", condition=here),
    )
    if not user.all_sites:  # A shared warehouse's level is pooled over sites.
        hidden = Recommendation.objects.exclude(Recommendation.at_sites(user.site_ids))
        stock = stock.exclude(Exists(hidden.filter(pk=OuterRef("advice__pk"))))
    inactive = Q(part__active=False, part__replaced_by=None) | Q(pk__in=families.inactive)
    needed = F("advice__stock_level") + F("advice__backorders") + F("advice__owed")
    level = Case(
        When(inactive, then=0),
        *(When(pk__in=keys, then=level) for level, keys in families.by_level.items()),
        default=Coalesce(needed, Subquery(set_by_hand), 0, output_field=BigIntegerField()),
        output_field=BigIntegerField(),
    )
    unneeded = Q(advice__isnull=True) & ~Q(pk__in=families.needed) & ~Exists(used)
    # A shelf with no level of its own is judged by the same records as its warehouse's others.
    levels = current(Recommendation).visible_to(user).order_by()
    ends = levels.values_list("warehouse").annotate(Min("as_of"))
    of_warehouse = Case(
        *(When(warehouse=pk, then=Value(end)) for pk, end in ends), output_field=DateField()
    )
    stock = stock.annotate(
        as_of=Coalesce("advice__as_of", of_warehouse), computed_at=F("result__computed_at")
    )
    spare: QuerySet[Any] = (
        stock.exclude(pk__in=families.hidden)
        .annotate(level=level, surplus=F("on_hand") - F("level"), is_dead=inactive | unneeded)
        .annotate(value=F("surplus") * Cast("part__unit_cost", FloatField()))
        .filter(surplus__gt=0)
    )
    return spare.order_by(F("value").desc(nulls_last=True), "pk")


class SurplusTable(DatedTable, ShelfTable):
    is_dead = tables.Column(_("Kind"))
    on_hand = FigureColumn()
    level = FigureColumn(_("Level"))
    surplus = FigureColumn(_("Surplus"))
    value = FigureColumn(_("Value"), style="money")

    def render_is_dead(self, value: bool) -> str:
        return gettext("Dead") if value else gettext("Surplus")


class SurplusList(ListPage):
    title = _("Surplus and dead stock")
    template_name = "forecasting/recommendations/surplus.html"
    empty_text = _("No warehouse holds more than its level.")
    table_class = SurplusTable
    filterset_class = ShelfFilter

    def get_queryset(self) -> QuerySet[Any]:
        return surplus_stock(self.user).select_related("part", "warehouse")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        values = self.filters.queryset.aggregate(
            dead_value=Sum("value", filter=Q(is_dead=True), default=0),
            surplus_value=Sum("value", filter=Q(is_dead=False), default=0),
        )
        context["freshness"] = Freshness.of(current(Recommendation).visible_to(self.user))
        return super().get_context_data(currency=Defaults.load().currency, **values, **context)
