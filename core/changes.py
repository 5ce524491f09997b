"""The page that lists who changed what."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from core.filters import CodeFilter, RecordFilter, SearchFilter
from core.models import Change, Role, Site
from core.pages import ListPage
from core.tables import RecordTable, TimeColumn


class ChangeFilter(RecordFilter):
    search = SearchFilter("record_name", "kind", "user__username", "user__full_name")
    site = CodeFilter("site", Site)
    kind = django_filters.CharFilter(widget=forms.HiddenInput)
    record = django_filters.NumberFilter("record_id", widget=forms.HiddenInput)


class ChangeTable(RecordTable):
    at = TimeColumn(_("When"))
    site = tables.Column(_("Site"), "site__code")
    author = tables.Column(_("By"), orderable=False)
    action = tables.Column(_("What"))
    record_name = tables.Column(_("Record"))
    details = tables.Column(_("Details"), orderable=False)

    def render_details(self, value: list[str]) -> str:
        return "; ".join(value)


class ChangeList(ListPage):
    title = _("Changes")
    empty_text = _("No record has been changed. Imports and the ledger have lists of their own.")
    role = Role.MANAGER
    queryset = Change.objects.select_related("site", "user")
    table_class = ChangeTable
    filterset_class = ChangeFilter

    def get_queryset(self) -> QuerySet[Any]:
        changes = super().get_queryset()
        return changes if self.user.is_admin else changes.exclude(kind__in=["user", "apitoken"])
