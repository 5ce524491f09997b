"""The records that follow a report: its meter reading, and the repair of the unit removed."""

from django.db.models import F

from core.models import User
from inventory.models import Repair
from reliability.models import Equipment, Event, Installation, Meter, MeterReading
from reliability.models.meters import unit_read_for
from reliability.services.meters import store_reading


def sync_reading(user: User, event: Event, machine: Equipment) -> None:
    reading = MeterReading.objects.filter(event=event).first()
    if event.meter_value is None:
        if reading:
            reading.delete()
        return
    unit = unit_read_for(event.part.life_unit, list(machine.meters.values_list("unit", flat=True)))
    meter, _ = Meter.objects.get_or_create(equipment=machine, unit=unit)
    values = {
        "meter_id": meter.pk,
        "read_at": event.occurred_at,
        "value": event.meter_value,
        "answer": event.meter_answer,
    }
    reading = reading or MeterReading(event=event, recorded_by=event.recorded_by)
    if any(vars(reading)[name] != value for name, value in values.items()):
        vars(reading).update(values)
        store_reading(user, reading, machine.site, "meter_value")


def sync_serials(position_id: int) -> None:
    """A late, corrected or void report changes which unit the next report removed."""
    stays = Installation.objects.filter(position=position_id, part=F("closed_by__repair__part"))
    behind = stays.exclude(serial=F("closed_by__repair__serial"))
    for repair_id, serial in behind.values_list("closed_by__repair", "serial"):
        Repair.objects.filter(pk=repair_id).update(serial=serial)


def sync_repair(event: Event) -> None:
    """A repair that has begun has happened, and stays on record whatever the report now says."""
    sync_serials(event.position_id)
    stay = Installation.objects.filter(closed_by=event).select_related("part").first()
    repair = event.repair
    if repair and repair.state != "removed":
        if stay and stay.part_id == repair.part_id:
            return
        repair = None
    if stay and stay.part.repairable:
        repair = repair or Repair()
        repair.part, repair.site, repair.serial = stay.part, stay.site, stay.serial
        repair.quantity, repair.removed_at = event.quantity or stay.quantity, event.occurred_at
        repair.save()
    elif repair:
        repair.delete()
        repair = None
    event.repair = repair
    Event.objects.filter(pk=event.pk).update(repair=repair)
