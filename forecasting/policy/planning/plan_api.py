"""Plans over HTTP: ask, poll until the status is `ready`, read the levels, adopt."""

from typing import Any

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import ListViewSet, ReadViewSet, RecordSerializer
from forecasting.policy.planning import services
from forecasting.policy.planning.filters import LevelFilter, PlanFilter
from forecasting.policy.planning.models import Plan, PlannedLevel

ASKED = ["aim", "amount", "choose_warehouses", "assume_centre"]
ANSWERED = [
    *("id", "asked_at", "progress", "error", "capital", "running_cost", "transport_cost"),
    *("backorders", "machines", "baseline_capital", "baseline_backorders", "curve", "layouts"),
    *("tried_all_layouts", "closed", "left_out", "adopted_at", "as_of", "computed_at"),
]


class PlanSerializer(RecordSerializer):
    status = serializers.CharField(
        read_only=True, help_text="waiting, running, ready, failed or adopted"
    )
    availability = serializers.FloatField(read_only=True, allow_null=True)
    downtime = serializers.FloatField(read_only=True, allow_null=True)

    class Meta:
        model = Plan
        fields = [*ASKED, "status", "availability", "downtime", *ANSWERED]
        read_only_fields = ANSWERED

    def store(self, record: Plan, **extras: Any) -> Plan:
        return services.ask_for_plan(user=self.user, plan=record)


class PlannedLevelSerializer(RecordSerializer):
    plan = serializers.IntegerField(source="plan_id")

    class Meta:
        model = PlannedLevel
        fields = ["plan", "part", "warehouse", "level", "level_then", "capital"]


class PlannedLevelFilter(LevelFilter):
    plan = django_filters.NumberFilter("plan_id", min_value=0, max_value=10**18)


class PlanViewSet(mixins.CreateModelMixin, ReadViewSet):
    """Plans for the whole network. They run in the background; poll `status` and `progress`."""

    queryset = Plan.objects.all()
    serializer_class = PlanSerializer
    filterset_class = PlanFilter
    changed_path = "asked_at"

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def adopt(self, request: Request, pk: str) -> Response:
        return self.show(services.adopt_plan(user=self.user, plan=self.get_object()))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self.show(services.withdraw_plan(user=self.user, plan=self.get_object()))


class PlannedLevelViewSet(ListViewSet):
    """The stock for each part and warehouse. A null warehouse is the assumed centre."""

    queryset = PlannedLevel.objects.select_related("part", "warehouse")
    serializer_class = PlannedLevelSerializer
    filterset_class = PlannedLevelFilter
    changed_path = "plan__asked_at"
