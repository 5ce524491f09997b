import django_filters

from core.filters import CodeFilter, RecordFilter, SearchFilter
from forecasting.planning.models import Status
from inventory.models import Warehouse


class PlanFilter(RecordFilter):
    status = django_filters.ChoiceFilter(choices=Status.choices, empty_label="All")


class LevelFilter(RecordFilter):
    search = SearchFilter("part__code", "part__name")
    part = CodeFilter("part")
    warehouse = CodeFilter("warehouse", Warehouse)
