from typing import Any

from core.filters import CodedFilter
from core.models import Role, Site
from core.pages import FormPage, ListPage
from inventory import filters, forms, tables
from inventory.models import Defaults, Movement, Order, Part, Stock, Supplier, Warehouse


class SiteList(ListPage):
    title = "Sites"
    queryset = Site.objects.select_related("supply__warehouse")
    table_class = tables.SiteTable
    filterset_class = CodedFilter

    def get_actions(self) -> dict[str, str]:
        return {"Add a site": "site-add"} if self.user.is_admin else {}


class SiteEdit(FormPage):
    role = Role.ADMIN
    queryset = Site.objects.all()
    form_class = forms.SiteForm
    next_page = "site-list"


class SiteRecords(FormPage):
    title = "How complete are the records of {record.label}?"
    explanation = (
        "Time without a failure counts as good running only while failures are being recorded. "
        "Empty the date to declare the site live, once nothing is missing up to today."
    )
    queryset = Site.objects.all()
    form_class = forms.RecordsCompleteForm
    next_page = "site-list"


class SupplierList(ListPage):
    title = "Suppliers"
    queryset = Supplier.objects.all()
    table_class = tables.SupplierTable
    filterset_class = CodedFilter

    def get_actions(self) -> dict[str, str]:
        return {"Add a supplier": "supplier-add"} if self.user.can_edit_catalogue else {}


class SupplierEdit(FormPage):
    needs_all_sites = True
    queryset = Supplier.objects.all()
    form_class = forms.SupplierForm
    next_page = "supplier-list"


class PartList(ListPage):
    title = "Parts"
    queryset = Part.objects.select_related("supplier")
    table_class = tables.PartTable
    filterset_class = filters.PartFilter

    def get_actions(self) -> dict[str, str]:
        return {"Add a part": "part-add"} if self.user.can_edit_catalogue else {}


class PartEdit(FormPage):
    needs_all_sites = True
    queryset = Part.objects.all()
    form_class = forms.PartForm


class DefaultsEdit(FormPage):
    title = "Settings"
    explanation = "These stand in wherever a part has no value of its own."
    role = Role.ADMIN
    form_class = forms.DefaultsForm
    next_page = "settings"

    def get_form_kwargs(self) -> dict[str, Any]:
        return {**super().get_form_kwargs(), "instance": Defaults.load()}


class WarehouseList(ListPage):
    title = "Warehouses"
    queryset = Warehouse.objects.select_related("supplied_by").prefetch_related("served__site")
    table_class = tables.WarehouseTable
    filterset_class = CodedFilter

    def get_actions(self) -> dict[str, str]:
        return {"Add a warehouse": "warehouse-add"} if self.user.can_edit_catalogue else {}


class WarehouseEdit(FormPage):
    queryset = Warehouse.objects.all()
    form_class = forms.WarehouseForm
    next_page = "warehouse-list"


class StockList(ListPage):
    title = "Stock"
    empty_text = "No stock is on the books. Start with a count of what is on the shelf."
    queryset = Stock.objects.select_related("part", "warehouse")
    table_class = tables.StockTable
    filterset_class = filters.StockFilter

    def get_actions(self) -> dict[str, str]:
        return {"Move or count stock": "movement-add"} if self.user.can_manage else {}


class MovementList(ListPage):
    title = "Stock ledger"
    queryset = Movement.objects.select_related(
        "part", "warehouse", "site", "recorded_by", "reversal"
    ).prefetch_related("warehouse__served__site")
    table_class = tables.MovementTable
    filterset_class = filters.MovementFilter

    def get_actions(self) -> dict[str, str]:
        return {"Move or count stock": "movement-add"} if self.user.can_manage else {}


class MovementAdd(FormPage):
    title = "Move or count stock"
    form_class = forms.MovementForm
    prefilled = ("part", "warehouse", "kind")
    next_page = "movement-list"


class MovementReverse(FormPage):
    title = "Reverse the {record}"
    explanation = "The line stays in the ledger, and a new line cancels it."
    button = "Reverse"
    queryset = Movement.objects.all()
    form_class = forms.ReversalForm
    next_page = "movement-list"


class OrderList(ListPage):
    title = "Orders"
    empty_text = "Nothing has been ordered. The recommendations say what to order."
    queryset = Order.objects.select_related("part", "warehouse", "supplier")
    table_class = tables.OrderTable
    filterset_class = filters.OrderFilter

    def get_actions(self) -> dict[str, str]:
        return {"Record an order": "order-add"} if self.user.can_manage else {}


class OrderEdit(FormPage):
    queryset = Order.objects.all()
    form_class = forms.OrderForm
    prefilled = ("part", "warehouse", "quantity")
    next_page = "order-list"


class OrderReceive(FormPage):
    title = "Receive {record}"
    button = "Receive"
    queryset = Order.objects.all()
    form_class = forms.ReceiptForm
    next_page = "order-list"
