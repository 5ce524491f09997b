import django_filters

from core.filters import CodeFilter, RecordFilter, SearchFilter


class StudyFilter(RecordFilter):
    search = SearchFilter("title", "part__code", "part__name")
    part = CodeFilter("part")
    approved = django_filters.BooleanFilter("approved_at", "isnull", exclude=True)
