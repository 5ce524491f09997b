"""Sets until when the records are complete. After that, silence is not good running."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from core.models import Site
from core.sheets import SheetError
from core.times import parse_time
from imports.choices import ENDS
from imports.kinds.drafts import Machine
from imports.kinds.fleet import Fleet
from imports.plan import Plan
from inventory.services.network import checked_end
from reliability.models import Equipment, Installation

# A file that ends this long ago is an archive, even at a site that is kept live.
LONG_AGO = timedelta(days=365)
RECENT = timedelta(days=31)
FROM_THE_FILE = ("", "file", "machine")  # Any other choice declares the end.


def settle_ends(fleet: Fleet, *columns: Iterable[datetime | None]) -> None:
    """Every dated row shows that records were kept then, even one that does not count."""
    plan, now = fleet.plan, timezone.now()
    last: dict[Machine, datetime] = {}
    file_end = None
    for moments in columns:
        for index, (text, moment) in enumerate(zip(fleet.texts, moments, strict=True)):
            if moment and moment <= now and index not in plan.sheet.bad:
                file_end = max(file_end or moment, moment)
                if machine := fleet.machines.get(text):
                    last[machine] = max(last.get(machine, moment), moment)
    if file_end is None:
        return
    mode = plan.choices.complete_until
    if mode or plan.writes or plan.sheet.ignored:
        for site in plan.sites.values():
            machines = {machine: at for machine, at in last.items() if machine.site is site}
            _settle_site(plan, site, machines, file_end)


def _settle_site(plan: Plan, site: Site, last: dict[Machine, datetime], file_end: datetime) -> None:
    mode, is_live = plan.choices.complete_until, site.pk and not site.records_complete_until
    if mode not in FROM_THE_FILE:
        until = declared_end(site, mode)
        if not is_live:
            plan.change(Site, site, records_complete_until=until)
        for machine in last:
            plan.change(Equipment, machine, records_complete_until=until if is_live else None)
        return
    age = timezone.now() - file_end
    is_archive = mode == "file" or (mode == "" and age > LONG_AGO)
    if not is_live or (is_archive and not Installation.objects.filter(site=site).exists()):
        advance(plan, site, file_end)
    for machine, own_end in last.items():
        if mode == "machine" or (mode == "" and machine.records_complete_until):
            advance(plan, machine, own_end)
        elif machine.records_complete_until or (
            is_archive and not site.records_complete_until and (mode or not machine.had_stays)
        ):
            advance(plan, machine, file_end)
    if mode == "machine":
        plan.note(_("Each machine is observed only until its own last row."))
    elif site.records_complete_until:
        note_end(plan, site, site.records_complete_until)
    elif all(machine.records_complete_until for machine in last):
        notice = _("These machines' records count as complete until {time}.")
        plan.note(notice.format(time=site.clock(file_end)))
    elif age > RECENT:
        notice = _(
            "{site} is kept live, so the time since the file's last date, {time}, counts as "
            "running with no failure."
        )
        plan.note(notice.format(site=site.code, time=site.clock(file_end)))


def note_end(plan: Plan, site: Site, end: datetime) -> None:
    notice = _("The records of {site} count as complete until {time}.")
    plan.note(notice.format(site=site.code, time=site.clock(end)))


def advance(plan: Plan, owner: Any, until: datetime) -> None:
    model = Site if isinstance(owner, Site) else Equipment
    until = max(until, owner.records_complete_until or until)
    plan.change(model, owner, records_complete_until=until)


def declared_end(site: Site, text: str) -> datetime | None:
    try:
        return None if text == "live" else checked_end(site, parse_time(text))
    except ValueError as error:
        cause = _("The records' end, {text!r}, is not one of {ways}, or a date like 2024-01-31.")
        raise SheetError(cause.format(text=text, ways=", ".join(ENDS))) from error
    except ValidationError as error:
        cause = _("The records' end, {text!r}, is refused. {cause}")
        raise SheetError(cause.format(text=text, cause=error.messages[0])) from error
