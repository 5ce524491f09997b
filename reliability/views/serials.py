"""One unit's whole life, from receipt to scrap."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any, NamedTuple

from core.models import Site
from core.pages import Page
from core.templatetags.formats import figure
from inventory.models import Movement, Part, Repair
from inventory.services.ledger import clock_site
from reliability.models import Event, Installation, Reason
from reliability.operating.logbook import Logbook

REMOVALS: dict[str, str] = {
    Reason.FAILURE: "Failed and was removed",
    Reason.PREVENTIVE: "Removed before failure",
    Reason.RETIRED: "Retired",
    Reason.MOVED: "Moved",
}


class Step(NamedTuple):
    at: datetime
    site: Site
    what: str
    report: Event | None = None


class SerialPage(Page):
    template_name = "reliability/serial.html"
    queryset = Part.objects.all()

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        number = self.request.GET.get("number", "").replace("\0", "")
        steps = [*self.receipts(number), *self.stays(number), *self.repairs(number)]
        return super().get_context_data(
            title=f"{self.record.label}, serial {number}",
            steps=sorted(steps, key=lambda step: step.at) if number else [],
            **context,
        )

    def own(self, model: type[Movement | Installation | Repair], **where: object) -> Any:
        return model.objects.visible_to(self.user).filter(part=self.record, **where)

    def receipts(self, number: str) -> Iterator[Step]:
        for line in self.own(Movement, serials__serial=number, reversal=None):
            store = line.warehouse
            yield Step(line.occurred_at, clock_site(store), f"Received into {store.label}")

    def stays(self, number: str) -> Iterator[Step]:
        book = Logbook(self.own(Installation, serial=number).exclude(serial=""))
        for stay in sorted(book.history, key=lambda stay: stay.observed_from):
            place = f"{stay.position.equipment.code}, {stay.position.code}"
            verb = "Fitted to" if stay.installed_at == stay.observed_from else "Running in"
            state = ", refurbished" if stay.refurbished else ""
            yield Step(stay.observed_from, stay.site, f"{verb} {place}{state}", stay.opened_by)
            for entry in book.history[stay]:
                if entry.report and not entry.report.ends_the_life:
                    what = f"Broke down ({entry.report.get_remedy_display().lower()})"
                else:
                    what = REMOVALS[stay.reason]
                age = f"{figure(book.age(stay, entry.at))} {book.unit(stay)}"
                yield Step(entry.at, stay.site, f"{what} after {age}", entry.report)

    def repairs(self, number: str) -> Iterator[Step]:
        for repair in self.own(Repair, serial=number).select_related("site"):
            if repair.sent_at:
                workshop = repair.get_workshop_display().lower()
                yield Step(repair.sent_at, repair.site, f"Sent to the {workshop}")
            if repair.closed_at:
                end = "Scrapped" if repair.state == "scrapped" else "Back in stock, refurbished"
                yield Step(repair.closed_at, repair.site, end)
