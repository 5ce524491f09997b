from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.filters import CodedFilter, CodeFilter, RecordFilter, SearchFilter
from core.models import Site
from inventory.models import MovementKind, Order, Supplier, Warehouse


class PartFilter(CodedFilter):
    supplier = CodeFilter("supplier", Supplier)
    repairable = django_filters.BooleanFilter()
    active = django_filters.BooleanFilter(label=_("Active"))
    replaced = django_filters.BooleanFilter(
        "replaced_by", "isnull", exclude=True, label=_("Replaced")
    )


class ShelfFilter(RecordFilter):
    search = SearchFilter("part__code", "part__name")
    part = CodeFilter("part")
    warehouse = CodeFilter("warehouse", Warehouse)


class StockFilter(ShelfFilter):
    needs_count = django_filters.BooleanFilter(method="filter_needs_count")

    def filter_needs_count(self, stock: QuerySet[Any], name: str, wanted: bool) -> QuerySet[Any]:
        return stock.filter(on_hand__lt=0) if wanted else stock.filter(on_hand__gte=0)


class MovementFilter(ShelfFilter):
    search = SearchFilter("part__code", "part__name", "note")
    kind = django_filters.ChoiceFilter(choices=MovementKind.choices, empty_label=_("All"))


class OrderFilter(ShelfFilter):
    search = SearchFilter("part__code", "part__name", "reference")
    supplier = CodeFilter("supplier", Supplier)
    reference = django_filters.CharFilter(widget=forms.HiddenInput)
    transfer = django_filters.BooleanFilter("source", "isnull", exclude=True)
    open = django_filters.BooleanFilter(method="filter_open")

    def filter_open(self, orders: QuerySet[Any], name: str, wanted: bool) -> QuerySet[Any]:
        return orders.filter(Order.OPEN if wanted else ~Order.OPEN)


class RepairFilter(RecordFilter):
    search = SearchFilter("part__code", "part__name", "serial")
    part = CodeFilter("part")
    site = CodeFilter("site", Site)
    open = django_filters.BooleanFilter("closed_at", "isnull")
