"""A study's two files, for the pages and the API."""

from django.http import HttpResponse

from reliability.studies.models import Study
from reliability.studies.pdf import write_pdf


def report_file(study: Study) -> HttpResponse:
    if study.approved_at:
        return _file(bytes(study.evaluation.pdf), "application/pdf", f"study-{study.pk}.pdf")
    return _file(write_pdf(study), "application/pdf", f"study-{study.pk}-draft.pdf")


def data_file(study: Study) -> HttpResponse:
    return _file(bytes(study.evaluation.data), "text/csv; charset=utf-8", f"study-{study.pk}.csv")


def _file(content: bytes, kind: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return HttpResponse(content, content_type=kind, headers=headers)
