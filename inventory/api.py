from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import CodedViewSet, ListViewSet, ReadViewSet, RecordViewSet
from core.filters import CodedFilter
from core.models import Site
from inventory import filters, serializers
from inventory.models import Movement, Order, Part, Stock, Supplier, Warehouse
from inventory.services import ledger, orders


class Sites(CodedViewSet):
    queryset = Site.objects.select_related("supply__warehouse")
    serializer_class = serializers.SiteSerializer
    filterset_class = CodedFilter


class Suppliers(CodedViewSet):
    queryset = Supplier.objects.all()
    serializer_class = serializers.SupplierSerializer
    filterset_class = CodedFilter


class Parts(CodedViewSet):
    queryset = Part.objects.select_related("supplier")
    serializer_class = serializers.PartSerializer
    filterset_class = filters.PartFilter


class Warehouses(CodedViewSet):
    queryset = Warehouse.objects.select_related("supplied_by")
    serializer_class = serializers.WarehouseSerializer
    filterset_class = CodedFilter


class Balances(ListViewSet):
    """What the ledger adds up to. A balance below 0 needs a count."""

    queryset = Stock.objects.select_related("part", "warehouse")
    serializer_class = serializers.StockSerializer
    filterset_class = filters.StockFilter


class Movements(mixins.CreateModelMixin, ReadViewSet):
    """The append-only ledger. Post a receipt, issue, return or count."""

    queryset = Movement.objects.select_related("part", "warehouse", "site", "recorded_by")
    serializer_class = serializers.MovementSerializer
    filterset_class = filters.MovementFilter

    @extend_schema(request=serializers.ReasonSerializer)
    @action(detail=True, methods=["post"])
    def reverse(self, request: Request, pk: str) -> Response:
        """Cancels a line with a new one, and returns the new one."""
        line, reason = self.get_object(), self.read(serializers.ReasonSerializer)["reason"]
        return self.show(ledger.reverse_movement(user=self.user, movement=line, note=reason))


class Orders(RecordViewSet):
    queryset = Order.objects.select_related("part", "warehouse", "supplier")
    serializer_class = serializers.OrderSerializer
    filterset_class = filters.OrderFilter

    @extend_schema(request=serializers.ReceiptSerializer)
    @action(detail=True, methods=["post"])
    def receive(self, request: Request, pk: str) -> Response:
        """Books all or some of the order into stock."""
        order, receipt = self.get_object(), self.read(serializers.ReceiptSerializer)
        return self.show(orders.receive_order(user=self.user, order=order, **receipt))


ROUTES = {
    "sites": Sites,
    "suppliers": Suppliers,
    "parts": Parts,
    "warehouses": Warehouses,
    "stock": Balances,
    "movements": Movements,
    "orders": Orders,
}
