"""What a user does with an upload. A small file is dealt with at once, a large one by a worker."""

import zlib
from dataclasses import asdict
from functools import partial

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from core.models import Role, User
from core.sheets import SheetError, limits
from imports import jobs
from imports.choices import Choices
from imports.models import Import, Piece, State

AT_ONCE = 1_000_000  # Bytes.
PIECE = 8_000_000
# A change to any of these gives the file other columns or values.
LAYOUT = ("encoding", "separator", "sheet", "header_row")


def upload_file(
    *, user: User, kind: str, file: UploadedFile, choices: Choices, accept: bool = False
) -> Import:
    """Checks the file; with `accept`, also imports it if nothing is wrong.

    An empty `kind` is told from the file's column titles.
    """
    user.require(Role.MANAGER)
    try:
        limits.SIZE.check(file.size or 0)
    except SheetError as error:
        raise ValidationError({"file": error.cause}) from error
    # Refused until it is whole, so that no worker takes it and no long transaction is needed.
    record: Import = Import.objects.create(
        created_by=user,
        kind=kind,
        file_name=file.name or "",
        size=file.size or 0,
        state=State.REFUSED,
        report={"error": _("The upload did not finish.")},
    )
    file.seek(0)
    for content in iter(partial(file.read, PIECE), b""):
        Piece.objects.create(upload=record, content=zlib.compress(content, 1))
    return submit_choices(user=user, record=record, choices=choices, accept=accept)


def submit_choices(
    *, user: User, record: Import, choices: Choices, accept: bool = False, kind: str = ""
) -> Import:
    """Checks the file again, perhaps as another `kind`; with `accept`, also imports it.

    It runs with `user`'s rights.
    """
    _require_access(user, record)
    chosen = asdict(choices)
    is_same_table = not kind and all(record.choices.get(name) == chosen[name] for name in LAYOUT)
    is_open = Import.objects.filter(pk=record.pk, state__in=[State.REFUSED, State.READY]).update(
        created_by=user,
        kind=kind or record.kind,
        choices=chosen,
        survey=record.survey if is_same_table else {},
        state=State.IMPORTING if accept else State.CHECKING,
        stage="",
        progress=None,
        attempts=0,
        **Import.NO_LEASE,
    )
    if not is_open:
        raise ValidationError(_("This import is under way or finished, so it cannot be changed."))
    if record.size <= AT_ONCE:
        for offer in jobs.offer_imports(pk=record.pk):
            jobs.work_on(*offer)
    record.refresh_from_db()
    return record


@transaction.atomic
def discard_import(*, user: User, record: Import) -> None:
    _require_access(user, record)
    record = Import.objects.select_for_update().get(pk=record.pk)
    if record.state in (State.DONE, State.UNDONE):
        raise ValidationError(_("A finished import stays on record."))
    record.delete()


def _require_access(user: User, record: Import) -> None:
    user.require(Role.MANAGER)
    if not (user.all_sites or record.created_by_id == user.pk):
        raise PermissionDenied(_("This is somebody else's import."))
