"""A report's figures, as the page and the command list them."""

from typing import Any

from django.utils.translation import gettext as _


def figures(report: dict[str, Any]) -> list[tuple[str, int]]:
    new, updated = _("New: {noun}"), _("Updated: {noun}")
    rows = [
        *((new.format(noun=_(noun)), count) for noun, count in report["created"].items()),
        *((updated.format(noun=_(noun)), count) for noun, count in report["updated"].items()),
        (_("Installations closed"), report["closed"]),
        (_("Rows already on record"), report["unchanged"]),
        (_("Rows filtered out"), report["filtered"]),
        (_("Duplicate rows left out"), report["duplicates"]),
        (_("Rows without a part left out"), report["without_part"]),
        (_("Bad rows"), report["bad"]),
    ]
    return [(_("Rows read"), report["rows"]), *(row for row in rows if row[1])]
