"""Which of the file's columns is which, and how the file is read."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.sheets.encodings import ENCODINGS
from core.sheets.options import DATE_ORDERS, SEPARATORS
from imports import services
from imports.forms.step import StepForm
from imports.kinds import KINDS


def _optional(label: str, choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(label=label, required=False, choices={"": "From the file", **choices})


class ColumnsForm(StepForm):
    READING = (*services.LAYOUT, "date_order", "decimal_mark")

    kind_name = forms.ChoiceField(
        label=_("What the file holds"),
        required=False,
        choices={name: kind.title for name, kind in KINDS.items()},
    )
    encoding = _optional("Encoding", {name: f"{text}: {name}" for name, text in ENCODINGS.items()})
    separator = _optional("Separator", {name: name.capitalize() for name in SEPARATORS})
    sheet = forms.CharField(
        required=False, max_length=100, help_text="A workbook's sheet, by name or number."
    )
    header_row = forms.IntegerField(required=False, min_value=1, max_value=100_000)
    date_order = _optional(
        "Dates like 03/04/2024", {o: t.capitalize() for o, t in DATE_ORDERS.items()}
    )
    decimal_mark = _optional("Decimal mark", {"point": "Point: 1,250.5", "comma": "Comma: 1.250,5"})

    def add_fields(self) -> None:
        self.initial.update({name: getattr(self.choices, name) for name in self.READING})
        self.initial["kind_name"] = self.kind.name
        self.fields["kind_name"].help_text = self.kind.about
        if (chosen := self.data.get("kind_name")) in KINDS and chosen != self.kind.name:
            self.other_kind = chosen
        examples = self.survey.get("examples", {})
        titles = {t: f"{t} ({', '.join(examples.get(t) or ['empty'])})"[:70] for t in self.titles}
        self.needed: list[str] = []
        self.others: list[str] = []
        for column in self.kind.columns if titles else ():
            name, title = f"column_{column.name}", self.matched.get(column.name, "")
            is_required = column.required and column.name not in self.choices.defaults
            self.fields[name] = forms.ChoiceField(
                label=column.label,
                required=is_required,
                choices={"": "Choose a column" if is_required else "Not in the file", **titles},
                help_text=column.help,
                initial=title,
            )
            is_main = (
                column.required or title or column.name in ("part", "date", "quantity", "reason")
            )
            (self.needed if is_main else self.others).append(name)
        self.changes_layout = self.is_bound and bool(
            self.other_kind or {*self.changed_data} & {*services.LAYOUT}
        )
        for field in self.fields.values() if self.changes_layout else ():
            field.required = False
        self.use_required_attribute = False  # The file may have to be read another way first.

    def sections(self) -> dict[str, list[forms.BoundField]]:
        groups = {"needed": self.needed, "others": self.others, "reading": self.READING}
        return {group: [self[name] for name in names] for group, names in groups.items()}

    def choose(self, values: dict[str, Any]) -> bool:
        choices = self.choices
        for name in self.READING:
            setattr(choices, name, values[name])
        if self.other_kind:
            choices.defaults = {}
        if self.changes_layout:
            choices.columns, choices.values, choices.only, choices.without = {}, {}, {}, {}
            return False
        choices.columns = {
            f.name.removeprefix("column_"): values[f.name] for f in self.group("column_")
        }
        return False
