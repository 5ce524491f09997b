"""Takes an import back, unless something has since been built on it."""

from collections import defaultdict
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from django.apps import apps
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import ProtectedError, Q, QuerySet
from django.utils.translation import gettext as _

from core.batches import batches
from core.models import Change, Role, Site, User
from imports import bulk
from imports.models import Import, State
from imports.plan import ref
from imports.saving import lock
from inventory.models import (
    Movement,
    Part,
    PastIssue,
    PlannedWork,
    PresentLevel,
    Stock,
    Supplier,
    Warehouse,
)
from inventory.successors import circle_fault, successor_codes
from reliability.models import (
    Equipment,
    Event,
    Installation,
    Meter,
    MeterReading,
    PartsListLine,
    Position,
    RecordedPeriod,
)
from reliability.parts_lists import machines_of, unused_positions
from reliability.services.parts_lists import follow_lists, remove_positions

# Whatever points at a record comes before it. Ledger lines are deleted, here alone: reversed
# ones would keep a mistaken file's parts and warehouses for good.
ORDER = [
    Installation,
    RecordedPeriod,
    MeterReading,
    Event,
    Meter,
    Position,
    Equipment,
    Movement,
    Stock,
    PastIssue,
    PartsListLine,
    PlannedWork,
    PresentLevel,
]
SHARED = [Part, Supplier, Site, Warehouse]
# A later import of one of these may have found this one's rows on record, and passed them over.
STAYS = {"history", "replacements", "failures", "readings"}


@transaction.atomic
def undo_import(*, user: User | None, record: Import) -> list[str]:
    """Returns the shared records that stay, because they are now in use."""
    record = Import.objects.select_for_update().get(pk=record.pk)
    _require_access(user, record)
    if record.state != State.DONE:
        raise ValidationError(_("Only a finished import can be undone, and only once."))
    machines = Equipment.objects.filter(site__code__in=record.site_codes)
    lock(machines.values_list("pk", flat=True), Part.objects.values_list("pk", flat=True))
    _refuse_later_work(record)
    restorations = list(_restorations(record))
    refitted = _withdraw_listed_positions(record)
    # A reopened stay needs its successor gone, and the successor's report needs the stay reopened.
    _delete(record, Installation)
    for model, drafts, names in restorations:
        bulk.update(model, drafts, names)
    _put_back(record)
    # Those that the upgrade from release 0.1.0 gave it, which its journal cannot name.
    RecordedPeriod.objects.filter(Q(changed_at=record.saved_at), declared=False).delete()
    for model in ORDER[1:]:
        _delete(record, model)
    follow_lists(refitted)
    kept = [name for model in SHARED for name in _delete_unused(record, model)]
    _refuse_circles()
    record.state, record.journal = State.UNDONE, {}
    record.save(update_fields=["state", "journal"])
    return kept


def _require_access(user: User | None, record: Import) -> None:
    if user:
        touched = {*record.journal.get("created", ()), *record.journal.get("changed", ())}
        is_shared = bool(touched & {model._meta.label for model in (Part, Supplier, PartsListLine)})
        makes_site = Site._meta.label in record.journal.get("created", ())
        user.require(Role.ADMIN if makes_site else Role.MANAGER, all_sites=is_shared)
        for site in Site.objects.filter(code__in=record.site_codes):
            # A warehouse may serve other sites as well.
            if record.kind not in ("stock", "min-max"):
                user.require(Role.MANAGER, site_id=site.pk)


def _created(record: Import, model: Any) -> Iterator[QuerySet[Any]]:
    for first, last in record.journal.get("created", {}).get(model._meta.label, ()):
        yield model.objects.filter(pk__range=(first, last)).order_by()


def _touched(record: Import, model: Any) -> Iterator[QuerySet[Any]]:
    yield from _created(record, model)
    for batch in batches(record.journal.get("changed", {}).get(model._meta.label, ())):
        yield model.objects.filter(pk__in=batch).order_by()


def _refuse_later_work(record: Import) -> None:
    family = STAYS if record.kind in STAYS else {record.kind}
    if record.kind in (*STAYS, "issues"):
        family = family | {"periods"}
    later = Import.objects.filter(state=State.DONE, saved_at__gt=record.saved_at, kind__in=family)
    for other in later.exclude(journal={}).only("file_name", "site_codes"):
        sites = set(other.site_codes), set(record.site_codes)
        is_central = record.kind == "min-max" and not all(sites)  # A centre may serve no site.
        if record.kind in ("parts", "parts-lists") or is_central or sites[0] & sites[1]:
            raise ValidationError(_("A later import builds on this one. Undo that first."))

    def is_later(model: Any) -> Q:
        return Q(pk__gt=record.journal["last_keys"][model._meta.label])

    for stays in _touched(record, Installation):
        positions = stays.values("position")
        for model in (Event, Installation):
            if found := model.objects.filter(is_later(model), position__in=positions).first():
                raise _depends(found)
    for lines in _created(record, Movement):
        shelves = set(lines.values_list("part", "warehouse"))
        for line in Movement.objects.filter(is_later(Movement)).iterator():
            if (line.part_id, line.warehouse_id) in shelves:
                raise _depends(line)
    for model in (Event, Installation):
        edits = Change.objects.filter(kind=model._meta.model_name, action=Change.Action.CHANGED)
        if any(edits.filter(record_id__in=rows.values("pk")) for rows in _created(record, model)):
            raise ValidationError(_("It cannot be undone: what it added has been corrected since."))


def _withdraw_listed_positions(record: Import) -> set[int]:
    """Removes what lists have since given through its lines, or to its machines, if unused.

    Returns the machines that must follow their lists anew once the import is gone.
    """
    for model, path in ((PartsListLine, "given_by__in"), (Equipment, "equipment__in")):
        for rows in _created(record, model):
            unused = unused_positions().filter(**{path: rows})
            remove_positions(list(unused.values_list("pk", flat=True)))
    models = {line.model for lines in _touched(record, PartsListLine) for line in lines}
    edited = map(int, record.journal.get("changed", {}).get(Equipment._meta.label, ()))
    placed = (rows.values_list("equipment", flat=True) for rows in _created(record, Position))
    return {*edited, *machines_of(models).values_list("pk", flat=True)}.union(*placed)


def _refuse_circles() -> None:
    """A former successor that is put back may since have been replaced itself."""
    successors = successor_codes()
    for code in successors:
        if fault := circle_fault(code, successors):
            raise ValidationError(_("It cannot be undone. {cause}").format(cause=fault))


def _restorations(record: Import) -> Iterator[tuple[Any, list[SimpleNamespace], list[str]]]:
    """A value that somebody has set since stays; but a stay or a balance cannot be half undone."""
    for label, edits in record.journal.get("changed", {}).items():
        model, alike = apps.get_model(label), defaultdict(list)
        for stored in (row for keys in batches(edits) for row in model.objects.filter(pk__in=keys)):
            before = {}
            for name, values in edits[str(stored.pk)].items():
                field: Any = model._meta.get_field(name)
                old, new = map(field.to_python, values)
                if getattr(stored, field.attname) == new:
                    before[name] = ref(old) if field.is_relation else old
                elif model in (Installation, Stock):
                    raise ValidationError(
                        _("A record that it changed has been changed again since.")
                    )
            if before:
                alike[tuple(before)].append(SimpleNamespace(pk=stored.pk, **before))
        yield from ((model, drafts, list(names)) for names, drafts in alike.items())


def _put_back(record: Import) -> None:
    for label, rows in record.journal.get("deleted", {}).items():
        model = apps.get_model(label)
        fields = model._meta.concrete_fields
        model.objects.bulk_create(
            model(**{f.attname: f.to_python(row[f.name]) for f in fields if f.name in row})
            for row in rows
        )


def _delete(record: Import, model: Any) -> None:
    for rows in _created(record, model):
        try:
            if model in (Installation, PastIssue, RecordedPeriod):  # Nothing points at these.
                rows.delete()
            for batch in batches(list(rows.values_list("pk", flat=True))):
                model.objects.filter(pk__in=batch).delete()
        except ProtectedError as error:
            raise _depends(next(iter(error.protected_objects))) from error


def _delete_unused(record: Import, model: Any) -> Iterator[str]:
    rows = [row for created in _created(record, model) for row in created]
    if model is Warehouse:
        model.objects.filter(pk__in=[r.pk for r in rows], served=None).update(supplied_by=None)
    while rows:  # A successor can go only after the part that it replaces.
        held = (row for batch in batches(rows) if not _try_delete(model, batch) for row in batch)
        kept = [row for row in held if not _try_delete(model, [row])]
        if len(kept) == len(rows):
            break
        rows = kept
    yield from (f"{model._meta.verbose_name} {row.code}" for row in rows)


def _try_delete(model: Any, rows: list[Any]) -> bool:
    if model is Site and User.objects.filter(sites__in=rows).exists():
        return False
    try:
        model.objects.filter(pk__in=[row.pk for row in rows]).delete()
    except ProtectedError:
        return False
    return True


def _depends(found: Any) -> ValidationError:
    noun = _("report") if isinstance(found, Event) else found._meta.verbose_name
    return ValidationError(
        _("It cannot be undone: a later {noun} depends on what it added.").format(noun=noun)
    )
