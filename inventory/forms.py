from datetime import timedelta

from django import forms
from django.utils import timezone

from core.forms import RecordForm, ServiceForm, SiteTimeField
from core.models import Site
from core.times import time_zones
from inventory.models import Defaults, Movement, Order, Part, Supplier, Warehouse
from inventory.services import catalogue, ledger, network, orders


class SiteForm(RecordForm):
    time_zone = forms.ChoiceField(choices=lambda: [(name, name) for name in time_zones()])
    warehouse = forms.ModelChoiceField(
        Warehouse.objects.all(), required=False, label="Served by", empty_label="A new warehouse"
    )

    class Meta(RecordForm.Meta):
        model = Site
        fields = ["code", "name", "time_zone"]

    def prepare(self) -> None:
        if self.record:
            self.fields["warehouse"] = forms.ModelChoiceField(
                Warehouse.objects.all(), label="Served by", initial=self.record.supply.warehouse
            )

    def submit(self) -> Site:
        warehouse = self.cleaned_data["warehouse"]
        return network.save_site(user=self.user, site=self.instance, warehouse=warehouse)


class RecordsCompleteForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Site
        fields = ["records_complete_until"]

    @property
    def site(self) -> Site:
        site: Site = self.record
        return site

    def submit(self) -> Site:
        until = self.cleaned_data["records_complete_until"]
        return network.declare_records_complete(user=self.user, site=self.site, until=until)


class SupplierForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Supplier
        fields = ["code", "name", "email", "phone"]

    def submit(self) -> Supplier:
        return catalogue.save_supplier(user=self.user, supplier=self.instance)


class PartForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Part
        fields = [field.name for field in Part._meta.fields if not field.primary_key]

    def submit(self) -> Part:
        return catalogue.save_part(user=self.user, part=self.instance)


class DefaultsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Defaults
        fields = ["service_level", "lead_time_days", "review_period_days", "currency"]

    def submit(self) -> Defaults:
        return catalogue.save_defaults(user=self.user, defaults=self.instance)


class WarehouseForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Warehouse
        fields = ["code", "name", "supplied_by"]

    def prepare(self) -> None:
        if not self.user.all_sites:
            del self.fields["supplied_by"]

    def submit(self) -> Warehouse:
        return network.save_warehouse(user=self.user, warehouse=self.instance)


class MovementForm(ServiceForm):
    part = forms.ModelChoiceField(Part.objects.all())
    warehouse = forms.ModelChoiceField(Warehouse.objects.all())
    kind = forms.ChoiceField(choices=[(kind.value, kind.label) for kind in ledger.BY_HAND])
    quantity = forms.IntegerField(min_value=0, help_text="For a count, all that is on the shelf.")
    occurred_at = SiteTimeField(
        label="When", required=False, help_text="In the warehouse's time. Empty: now."
    )
    note = forms.CharField(max_length=300, required=False)

    def submit(self) -> Movement:
        return ledger.move_stock(user=self.user, **self.cleaned_data)


class ReversalForm(ServiceForm):
    note = forms.CharField(label="Reason", max_length=300)

    def submit(self) -> Movement:
        return ledger.reverse_movement(user=self.user, movement=self.record, **self.cleaned_data)


class OrderForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Order
        fields = ["part", "warehouse", "quantity", "supplier", "due_on", "reference", "cancelled"]

    def prepare(self) -> None:
        if self.record:
            self.fields["part"].disabled = self.fields["warehouse"].disabled = True
            return
        del self.fields["cancelled"]
        chosen = str(self.initial.get("part") or "")
        if chosen.isdecimal() and (part := Part.objects.filter(pk=chosen).first()):
            lead_time = timedelta(days=part.policy(Defaults.load()).lead_time_days)
            self.initial.update(supplier=part.supplier_id, due_on=timezone.localdate() + lead_time)

    def submit(self) -> Order:
        return orders.save_order(user=self.user, order=self.instance)


class ReceiptForm(ServiceForm):
    quantity = forms.IntegerField(label="Quantity received", min_value=1)

    def prepare(self) -> None:
        self.initial["quantity"] = self.record.outstanding

    def submit(self) -> Order:
        return orders.receive_order(user=self.user, order=self.record, **self.cleaned_data)
