from rest_framework.pagination import CursorPagination


class Pages(CursorPagination):
    """A cursor keeps its place while rows are added, and needs no count."""

    ordering = "pk"
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
