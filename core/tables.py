"""Columns that write times and figures the way the rest of the pages do."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from core.models import User, signed_in
from core.templatetags import formats

RIGHT = {"th": {"class": "figure"}, "td": {"class": "figure"}}
UNBROKEN = {"td": {"class": "time"}}


class RecordTable(tables.Table):
    @property
    def user(self) -> User:
        return signed_in(self.request)


class FigureColumn(tables.Column):
    def __init__(self, *args: Any, style: str = "figure", **options: Any) -> None:
        self.style = getattr(formats, style)
        super().__init__(*args, attrs=RIGHT, **options)

    def render(self, value: float) -> str:
        return str(self.style(value))


class TimeColumn(tables.Column):
    """A time on the clocks of the row's site, or in UTC if it has none."""

    def __init__(self, *args: Any, site: str = "site", **options: Any) -> None:
        self.site = tables.A(site)
        super().__init__(*args, attrs=UNBROKEN, **options)

    def render(self, value: datetime, record: Any) -> str:
        return formats.clock(value, self.site.resolve(record, quiet=True))


def link(label: object, page: str, *args: object, query: dict[str, Any] | None = None) -> str:
    return format_html('<a href="{}">{}</a>', reverse(page, args=args, query=query), label)


def links(anchors: Iterable[str]) -> str:
    return format_html_join(" · ", "{}", ((anchor,) for anchor in anchors))
