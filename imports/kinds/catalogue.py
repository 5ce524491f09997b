"""The parts and equipment sheets: one row for each record. An empty cell changes nothing."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.batches import batches
from core.exports import Cell
from core.models import CodedRecord, Role
from core.sheets import Column, Sheet
from core.sheets.headers import SYNONYMS
from core.sheets.words import NO, YES, Words
from core.times import CLOCK_SLACK
from imports.kinds import names
from imports.kinds.base import Kind, visible
from imports.kinds.fields import read_field
from imports.kinds.part_columns import PRICE_PER, READERS
from imports.kinds.parts_lists import draft_positions, watch_lists
from imports.kinds.repeats import first_rows
from imports.kinds.times import localize, read_times, written
from imports.kinds.vocabulary import UNITS
from imports.plan import Plan, Snapshot
from inventory.criticality import CLASSES
from inventory.models import Part
from inventory.successors import circle_fault, successor_codes
from reliability.models import Equipment
from reliability.parts_lists import lines_of, parts_of
from reliability.services.equipment import check_service_dates
from reliability.services.locks import parts_ever_fitted

LIFE_UNITS = Words("life_unit", {**UNITS, "days": "day, d, calendar"})
ACTIVE = Words("active", {"yes": f"active, {YES}", "no": f"inactive, obsolete, {NO}"})
INACTIVE = Words("inactive", {"yes": f"inactive, obsolete, {YES}", "no": f"active, {NO}"})
CODES = ("code", "site", "supplier", "replaced_by")
TIMES = ("retired_at", "records_complete_until")
TITLES = {
    "name": "description, part description, material description, item description, part name, "
    "equipment description, asset description, equipment name, short text, asset name, item name",
    "unit_of_measure": "uom, unit, base unit, base unit of measure",
    "lead_time_days": "lead time, lead time d, planned delivery time, delivery days, lead days, "
    "lead time weeks, delivery time, del time, delivery time weeks",
    "unit_cost": f"{SYNONYMS['unit_cost']}, price per unit, cost per unit, price per 100, "
    "price per 1000",
    "review_period_days": "review period",
    "pack_size": "pack, order multiple, pack qty",
    "minimum_order": "moq, minimum order quantity, min order quantity, min order qty, min order, "
    "minimum lot size, min lot size, bstmi, mindestbestellmenge, mindestlosgröße",
    "order_cost": "ordering cost, cost per order, bestellkosten",
    "downtime_cost": "downtime cost per day, daily downtime cost, stockout cost per day",
    "criticality": "criticality class, criticality code, kritikalität, criticité, criticidad",
    "supplier_mean_life": "mean life, mttf, supplier's mean life",
    "repairable": "rotable",
    "units_installed": "installed units, installed quantity, installed base, population, "
    "units in service, quantity in service, number installed",
    "replaced_by": "superseded by, successor, successor part, follow-up material, follow-up part, "
    "nachfolger, nachfolgematerial, ersetzt durch",
    "active": "is active, aktiv, actif, activo",
    "model": "type, equipment type, make and model",
    "manufacture_year": "year, year of manufacture, year built",
    "in_service_on": "in service, in service date, enters service, commissioned, start-up date, "
    "commissioning date, install date",
    "leaves_service_on": "leaves service, planned retirement, retirement date, end of service, "
    "out of service date, decommissioning date",
    "conditions": "operating conditions",
}


def _columns(model: type[Model], noun: str) -> list[Column]:
    """One for each field, so that a new field is imported and exported with no more work."""
    others = [f for f in model._meta.concrete_fields if f.editable and f.name not in ("id", "code")]
    return [
        Column("code", f"{noun}, {SYNONYMS[noun]}, id, number, no", True),
        *(Column(f.name, TITLES.get(f.name, ""), help=f.help_text) for f in others),
    ]


PART_COLUMNS, EQUIPMENT_COLUMNS = _columns(Part, "part"), _columns(Equipment, "equipment")
OPPOSITE_OF_ACTIVE = Column(
    "inactive", "obsolete, is inactive, is obsolete", help=gettext_lazy("The opposite of active.")
)


def _read(plan: Plan, model: type[Model], columns: Sequence[Column]) -> dict[str, list[Any]]:
    sheet = plan.sheet
    sheet.texts("code", required=True)
    for name in CODES:
        sheet.texts(name)
    values: dict[str, list[Any]] = {}
    for name in (column.name for column in columns if column.name in sheet.cells):
        if name in TIMES:
            values[name] = read_times(sheet, name)
        elif name in READERS:
            values[name] = READERS[name](sheet)
        elif name not in (*CODES, "active"):
            values[name] = read_field(sheet, model, name, [LIFE_UNITS])
    suppliers = names.find_suppliers(plan, list(sheet.sound()))
    return values | {"supplier": [suppliers.get(text) for text in sheet.texts("supplier")]}


def _stored(codes: Iterable[str], model: type[CodedRecord], *related: str) -> dict[str, Any]:
    records = model.objects.select_related(*related)
    found = (records.filter(code__in=batch) for batch in batches(set(codes)))
    return {record.code: record for batch in found for record in batch}


def _write(
    plan: Plan,
    model: type[CodedRecord],
    stored: dict[str, Any],
    values: dict[str, list[Any]],
    fault: Callable[[Any, dict[str, Any]], tuple[str, str] | None],
) -> list[Any]:
    """Adds or updates each row's record, unless `fault` finds one. Returns those it changed."""
    sheet, changed = plan.sheet, []
    codes = {index: sheet.cell(index, "code") for index in sheet.sound()}
    for index in first_rows(plan, "code", codes, list(values.values())):
        code = codes[index]
        given = {name: cells[index] for name, cells in values.items() if cells[index] is not None}
        record = stored.get(code) or model(code=code)
        if found := fault(record, given):
            sheet.refuse(index, *found)
        elif record.pk is None:
            for name, value in given.items():
                setattr(record, name, value)
            plan.add(model, record)
        elif plan.change(model, record, **given):
            changed.append(record)
        else:
            plan.counts["unchanged"] += 1
    return changed


def _plan_parts(plan: Plan) -> None:
    if plan.user:
        plan.user.require(Role.MANAGER, all_sites=True)

    def fault(part: Part, given: dict[str, Any]) -> tuple[str, str] | None:
        after = vars(part) | given
        if after["local_repair_share"] and not after["local_repair_days"]:
            return "local_repair_days", _("is needed, since some repairs are local")
        return None

    values = _read(plan, Part, PART_COLUMNS) | {"active": _read_active(plan.sheet)}
    codes = [*plan.sheet.texts("code"), *plan.sheet.texts("replaced_by")]
    parts = _stored(codes, Part, "supplier", "replaced_by")
    if any(plan.sheet.texts("replaced_by")):
        values["replaced_by"] = _find_successors(plan, parts)
        _refuse_circles(plan, values["replaced_by"])
    changed = _write(plan, Part, parts, values, fault)
    plan.touch([*changed, *(part.replaced_by for part in [*changed, *plan.new[Part]])])


def _read_active(sheet: Sheet) -> list[bool | None]:
    flags = zip(sheet.column("active", ACTIVE), sheet.column("inactive", INACTIVE), strict=True)
    values: list[bool | None] = []
    for index, (active, inactive) in enumerate(flags):
        if active and active == inactive:
            sheet.refuse(index, "inactive", _("contradicts the column active"))
        values.append((active == "yes" or inactive == "no") if active or inactive else None)
    return values


def _find_successors(plan: Plan, parts: dict[str, Part]) -> list[Part | None]:
    """One may stand further down the file, so the file's new parts join `parts` first."""
    codes, texts = plan.sheet.texts("code"), plan.sheet.texts("replaced_by")
    rows = list(plan.sheet.sound())
    new = {codes[index]: Part(code=codes[index]) for index in rows if codes[index] not in parts}
    parts |= new
    alike = {names.folded(code): part for code, part in new.items()}
    found = {text: parts.get(text) or alike.get(names.folded(text)) for text in set(texts)}
    elsewhere = [index for index in rows if not found[texts[index]]]
    found |= names.find_parts(plan, elsewhere, "replaced_by")
    return [found[text] for text in texts]


def _refuse_circles(plan: Plan, successors: Sequence[Part | None]) -> None:
    """Judged on what the whole file leaves, so the order of its rows does not matter."""
    plan.snapshots.append(
        Snapshot(Part.objects.exclude(replaced_by=None).values_list("pk", "replaced_by"))
    )
    codes = plan.sheet.texts("code")
    given = {index: part.code for index in plan.sheet.sound() if (part := successors[index])}
    after = successor_codes() | {codes[index]: code for index, code in given.items()}
    for index in given:
        if fault := circle_fault(codes[index], after):
            plan.sheet.refuse(index, "replaced_by", _("is refused. {cause}").format(cause=fault))


def _plan_equipment(plan: Plan) -> None:
    sheet = plan.sheet
    values = _read(plan, Equipment, EQUIPMENT_COLUMNS)
    texts, codes = list(sheet.texts("site")), sheet.texts("code")
    watch_lists(plan)
    stored, rows = _stored(codes, Equipment, "site", "supplier"), list(sheet.sound())
    former = {code: machine.model for code, machine in stored.items()}
    if homeless := [index for index in rows if not texts[index] and codes[index] not in stored]:
        default = names.default_site(plan, homeless)
        for index in homeless:
            texts[index] = default
    sites = names.find_sites(plan, rows, texts)
    values["site"] = [
        sites.get(text) or (stored[code].site if code in stored else None)
        for text, code in zip(texts, codes, strict=True)
    ]
    for name in set(TIMES) & values.keys():
        is_retirement = name == "retired_at"  # `fault` says where a planned one belongs.
        localize(sheet, name, values[name], values["site"].__getitem__, allow_future=is_retirement)

    def fault(machine: Equipment, given: dict[str, Any]) -> tuple[str, str] | None:
        after = vars(machine) | given
        if machine.pk and not plan.may_use(machine.site):
            return "code", names.no_access(machine.code)
        if machine.pk and given["site"] != machine.site:
            cause = _("differs from {site}; move the machine on its page")
            return "site", cause.format(site=machine.site.code)
        if after["retired_at"] and after["retired_at"] > timezone.now() + CLOCK_SLACK:
            return "retired_at", _("lies in the future; a planned one goes in leaves_service_on")
        if machine.pk and after["retired_at"] != machine.retired_at:
            return "retired_at", _("differs from the record; retire the machine on its page")
        try:
            check_service_dates(after["in_service_on"], after["leaves_service_on"])
        except ValidationError as error:
            (column,) = error.message_dict
            return column, _("is refused. {cause}").format(cause=error.messages[0])
        return None

    changed = _write(plan, Equipment, stored, values, fault)
    machines = [*changed, *plan.new[Equipment]]
    models = [machine.model for machine in machines]
    draft_positions(plan, machines, lines_of(models))
    plan.part_ids |= parts_of([*models, *(former[machine.code] for machine in changed)])
    for batch in batches(changed):
        plan.part_ids |= parts_ever_fitted(position__equipment__in=batch)


def _export(records: Any, columns: Sequence[Column]) -> Iterator[dict[str, Cell]]:
    for record in records.iterator():
        yield {column.name: _cell(record, column.name) for column in columns}


def _cell(record: Any, name: str) -> Any:
    value = getattr(record, name)
    if name in TIMES:
        return written(value, record.site)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return ", ".join(value) if isinstance(value, list) else getattr(value, "code", value)


PARTS = Kind(
    name="parts",
    title=gettext_lazy("Parts"),
    about=gettext_lazy("The catalogue, with costs, suppliers and lead times."),
    other_names="part, spares, spare parts, materials, items, catalogue, catalog",
    columns=[*PART_COLUMNS, OPPOSITE_OF_ACTIVE, PRICE_PER],
    plan=_plan_parts,
    export=lambda user: _export(
        Part.objects.select_related("supplier", "replaced_by"), PART_COLUMNS
    ),
    words=[LIFE_UNITS, CLASSES],
    not_exported=["inactive", "price_per"],
)
EQUIPMENT = Kind(
    name="equipment",
    title=gettext_lazy("Machines"),
    about=gettext_lazy("The machines, and the site of each."),
    other_names="machines, machine, assets, asset, fleet, equipments",
    columns=EQUIPMENT_COLUMNS,
    plan=_plan_equipment,
    export=lambda user: _export(
        visible(Equipment, user).select_related("site", "supplier"), EQUIPMENT_COLUMNS
    ),
)
