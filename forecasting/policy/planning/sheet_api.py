"""`allocate` over HTTP: the same sheet, as a file or as JSON rows, and the same answer."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.translation import gettext
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from core import validators
from core.models import Role, signed_in
from core.sheets import ReadOptions, SheetError, read_upload
from core.sheets.options import DECIMAL_MARKS
from forecasting.policy.planning.sheet import OPTIONAL, REQUIRED, NetworkSheet, read_network
from forecasting.stocking.network import PlanningError
from forecasting.stocking.network.limits import Limit

# The caller waits for the answer. The command takes more.
MEGABYTES = Limit(10, "megabytes in the file")
COLUMNS = Limit(100, "different keys in the rows")
UNITS = Limit(250_000, "units of all parts in resupply on average, too many for one request")
CHOOSING = Limit(25_000, "rows times sites to choose among, too many for one request")


class AllocationQuestion(serializers.Serializer[Any]):
    file = serializers.FileField(required=False, help_text="A network sheet, as CSV or XLSX.")
    rows = serializers.ListField(
        child=serializers.DictField(),
        required=False,
        allow_empty=False,
        max_length=50_000,
        help_text="Or its rows, as objects. In errors the first is row 2, as in a sheet.",
    )
    decimal_mark = serializers.ChoiceField(
        list(DECIMAL_MARKS), required=False, help_text="If the file leaves it in doubt."
    )
    budget = serializers.FloatField(required=False, validators=[validators.not_negative])
    downtime = serializers.FloatField(
        required=False, validators=[validators.positive], help_text="Machine-days a year."
    )
    availability = serializers.FloatField(required=False, help_text="Such as 0.99.")
    choose_warehouses = serializers.BooleanField(default=False)

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := sorted(set(data) - set(self.fields))):
            raise ValidationError({key: [gettext("There is no such field.")] for key in unknown})
        return super().to_internal_value(data)


class PlanFigures(serializers.Serializer[Any]):
    cost = serializers.FloatField()
    expected_backorders = serializers.FloatField()
    downtime = serializers.FloatField(help_text="Machine-days a year.")
    availability = serializers.FloatField(allow_null=True)


class AllocatedStock(serializers.Serializer[Any]):
    part = serializers.CharField()
    location = serializers.CharField(help_text="A site, or `central`.")
    quantity = serializers.IntegerField()


class WarehouseLayout(PlanFigures):
    kept = serializers.ListField(child=serializers.CharField())


class AllocationAnswer(PlanFigures):
    stock = AllocatedStock(many=True)
    curve = PlanFigures(many=True)
    closed = serializers.ListField(child=serializers.CharField())
    layouts = WarehouseLayout(many=True)
    notices = serializers.ListField(child=serializers.CharField())


class AllocateViewSet(ViewSet):
    """Spreads a budget over a network sheet, or meets a target. Stores nothing."""

    @extend_schema(request=AllocationQuestion, responses={200: AllocationAnswer})
    def create(self, request: Request) -> Response:
        signed_in(request).require(Role.MANAGER)
        question = AllocationQuestion(data=request.data)
        question.is_valid(raise_exception=True)
        asked = question.validated_data
        if ("file" in asked) == ("rows" in asked):
            raise ValidationError({"file": [gettext("Give either a file or rows.")]})
        try:
            sheet = _read(asked)
        except (SheetError, PlanningError) as error:
            causes = [line.strip() for line in str(error).splitlines()]
            raise ValidationError({"file" if "file" in asked else "rows": causes}) from error
        try:
            answer = sheet.allocate(
                budget=asked.get("budget"),
                target_downtime=asked.get("downtime"),
                target_availability=asked.get("availability"),
                choose_warehouses=asked["choose_warehouses"],
            )
        except PlanningError as error:
            raise ValidationError({"non_field_errors": [str(error)]}) from error
        return Response(AllocationAnswer({**answer, "notices": sheet.notices}).data)


def _read(asked: dict[str, Any]) -> NetworkSheet:
    if file := asked.get("file"):
        MEGABYTES.check(file.size / 1e6)
        options = ReadOptions(decimal_mark=asked.get("decimal_mark", ""))
    else:
        file = SimpleUploadedFile("rows.csv", _as_csv(asked["rows"]))
        options = ReadOptions(encoding="utf-8", separator="comma", decimal_mark="point")
    sheet = read_network(read_upload(file, required=REQUIRED, optional=OPTIONAL, options=options))
    stores = [store for item in sheet.items for store in item.network.stores]
    UNITS.check(sum(store.pipeline.mean for store in stores))
    if asked["choose_warehouses"]:
        CHOOSING.check((len(stores) - len(sheet.items)) * len(sheet.running_costs))
    return sheet


def _as_csv(rows: list[dict[str, Any]]) -> bytes:
    columns = list(dict.fromkeys(key for row in rows for key in row))
    COLUMNS.check(len(columns))
    text = io.StringIO()
    writer = csv.DictWriter(text, columns)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode(errors="replace")
