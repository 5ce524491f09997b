import django_tables2 as tables
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from core.tables import RecordTable, badge
from reliability.studies.models import Study


class StudyTable(RecordTable):
    title = tables.Column(_("Study"), linkify=True)
    part = tables.Column(_("Part"), "part__label", order_by="part__code")
    due_on = tables.DateColumn("Y-m-d", verbose_name=_("Due"))
    status = tables.Column(_("Status"), order_by="approved_at")

    def render_status(self, record: Study) -> str:
        if record.approved_at:
            return gettext("Approved")
        if record.due_on < timezone.localdate():
            return format_html("{} {}", gettext("Draft"), badge(gettext("Overdue"), bad=True))
        return gettext("Draft")
