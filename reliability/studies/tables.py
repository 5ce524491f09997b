import django_tables2 as tables
from django.utils import timezone
from django.utils.html import format_html

from core.tables import RecordTable
from reliability.studies.models import Study


class StudyTable(RecordTable):
    title = tables.Column("Study", linkify=True)
    part = tables.Column("Part", "part__label", order_by="part__code")
    due_on = tables.DateColumn("Y-m-d", verbose_name="Due")
    status = tables.Column(order_by="approved_at")

    def render_status(self, record: Study, value: str) -> str:
        if not record.approved_at and record.due_on < timezone.localdate():
            return format_html('Draft <span class="badge bad">{}</span>', "Overdue")
        return value.capitalize()
