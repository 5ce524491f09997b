"""Failures inside the warranty period, by supplier and contract, and their claims."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import django_filters
from django import forms
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import (
    Case,
    DateTimeField,
    Exists,
    F,
    OuterRef,
    Q,
    QuerySet,
    When,
)
from django.db.models.functions import Coalesce

from core.audit import save_signed
from core.filters import CodeFilter, RecordFilter, SearchFilter
from core.forms import ServiceForm
from core.models import Role, Site, User
from core.pages import FormPage, Page
from inventory.models import Part
from reliability.filters import ON_A_MACHINE
from reliability.models import Claim, Event, EventKind, Installation, Reason
from reliability.operating.entries import Entry, load_entries
from reliability.services.locks import lock_machine


@dataclass(frozen=True)
class WarrantyCase:
    entry: Entry
    source: tuple[str, str]  # The supplier and the contract.
    covered_until: datetime


def warranty_cases(stays: QuerySet[Installation]) -> list[WarrantyCase]:
    """The warranty runs from the fitting, for the part's warranty period."""
    reports = Event.objects.filter(
        Event.STANDING,
        kind=EventKind.FAILURE,
        position=OuterRef("position"),
        occurred_at__range=(OuterRef("observed_from"), OuterRef("covered_until")),
    )
    # SQLite cannot multiply a column by a day, so each period in use gets a case of its own.
    periods = set(Part.objects.filter(warranty_days__gt=0).values_list("warranty_days", flat=True))
    ends = (
        When(part__warranty_days=d, then=F("installed_at") + timedelta(d or 0)) for d in periods
    )
    covered = stays.filter(part__warranty_days__in=periods).annotate(
        covered_until=Case(*ends, output_field=DateTimeField())
    )
    failed = Q(reason=Reason.FAILURE, removed_at__lte=F("covered_until")) | Exists(reports)
    cases = []
    for stay, entries in load_entries(covered.filter(failed)).items():
        supplier, end = stay.supplier or stay.part.supplier, vars(stay)["covered_until"]
        source = str(supplier or "No supplier recorded"), stay.contract
        cases += [WarrantyCase(e, source, end) for e in entries if e.is_failure and e.at <= end]
    return sorted(cases, key=lambda case: (case.source, -case.entry.at.timestamp()))


@transaction.atomic
def set_claim(*, user: User, failure: Event | Installation, claim: Claim) -> None:
    lock_machine(user, Role.MANAGER, failure.position.equipment_id)
    user.require(Role.MANAGER, site_id=failure.site_id)
    failure.refresh_from_db()
    failure.claim = claim
    save_signed(user, failure)


class WarrantyFilter(RecordFilter):
    search = SearchFilter(*ON_A_MACHINE, "contract", "source")
    site = CodeFilter("site", Site)
    claim = django_filters.ChoiceFilter(choices=Claim.choices, empty_label="All", method="later")

    def later(self, stays: QuerySet[Any], name: str, claim: str) -> QuerySet[Any]:
        return stays  # A stay may hold several failures, each with its own claim.


class WarrantyList(Page):
    title = "Failures under warranty"
    template_name = "reliability/warranty.html"
    queryset = Installation.objects.alias(source=Coalesce("supplier__code", "part__supplier__code"))

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        filters = WarrantyFilter(self.request.GET, self.get_queryset(), request=self.request)
        cases = warranty_cases(filters.qs) if filters.is_valid() else []
        if claim := filters.form.cleaned_data.get("claim"):
            cases = [case for case in cases if case.entry.claim == claim]
        page = Paginator(cases, 100).get_page(self.request.GET.get("page"))
        return super().get_context_data(filters=filters, page=page, **context)


class ClaimForm(ServiceForm):
    claim = forms.ChoiceField(label="The claim is", choices=Claim.choices, widget=forms.RadioSelect)

    def prepare(self) -> None:
        self.initial["claim"] = self.record.claim

    def submit(self) -> None:
        set_claim(user=self.user, failure=self.record, claim=Claim(self.cleaned_data["claim"]))


class ReportClaim(FormPage):
    title = "Warranty claim for {record.part} on {record.position.equipment.code}"
    queryset: QuerySet[Any] = Event.objects.filter(Event.STANDING, kind=EventKind.FAILURE)
    form_class = ClaimForm
    next_page = "warranty-list"


class StayClaim(ReportClaim):
    queryset = Installation.objects.filter(reason=Reason.FAILURE, closed_by=None)
