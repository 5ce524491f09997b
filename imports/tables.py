import django_tables2 as tables

from core.filters import RecordFilter, SearchFilter
from core.tables import RecordTable, TimeColumn
from imports.kinds import KINDS


class ImportFilter(RecordFilter):
    search = SearchFilter("file_name", "kind")


class ImportTable(RecordTable):
    file_name = tables.Column("File", linkify=True)
    kind = tables.Column("Holds")
    created_at = TimeColumn("When")
    created_by = tables.Column("By", default="Command line", orderable=False)
    state = tables.Column()

    def render_kind(self, value: str) -> str:
        return KINDS[value].title
