from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from core.forms import RecordForm, ServiceForm
from reliability.studies import services
from reliability.studies.models import Basis, Study

GROUPS = {
    _("A. The team"): ["title", "team", "planned_hours", "due_on"],
    _("B. The sample"): ["part", "basis", "sites", "supplier", "first_day", "last_day"],
    _("Preventive replacement"): ["planned_cost", "failure_cost"],
    _("Classes of the histogram"): ["class_width", "class_origin"],
}


class TeamField(forms.CharField):
    widget = forms.Textarea({"rows": 4})

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list):
            return "\n".join(f"{member['name']}: {member['duty']}" for member in value)
        return value

    def clean(self, value: Any) -> list[dict[str, str]]:
        lines = [line.partition(":") for line in super().clean(value).splitlines() if line.strip()]
        return [{"name": name.strip(), "duty": duty.strip()} for name, colon, duty in lines]


class StudyForm(RecordForm):
    team = TeamField(label=_("Members and duties"), help_text=_("One to a line, as name: duty."))
    basis = forms.ChoiceField(
        label=_("Data"),
        required=False,
        choices=[("", _("As suits the part")), *Basis.choices],
        help_text=_(
            "A repairable part is studied by its times between breakdowns, which count repairs in "
            "place too. Any other part is studied by its lives."
        ),
    )

    class Meta(RecordForm.Meta):
        model = Study
        fields = [name for names in GROUPS.values() for name in names]
        widgets = {"sites": forms.CheckboxSelectMultiple}
        help_texts = {"sites": _("None ticked: all of these.")}

    def prepare(self) -> None:
        self.fields["sites"].required = False

    def groups(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(str(title), [self[name] for name in names]) for title, names in GROUPS.items()]

    def submit(self) -> Study:
        sites = self.cleaned_data["sites"]
        return services.save_study(user=self.user, study=self.instance, sites=sites)


class ConclusionsForm(RecordForm):
    class Meta(RecordForm.Meta):
        model = Study
        fields = ["conclusions", "measures"]
        help_texts = {"measures": _("One to a line: what is to be done, by whom and by when.")}

    def prepare(self) -> None:
        for field in self.fields.values():
            field.widget.attrs["rows"] = 8

    def submit(self) -> Study:
        return services.conclude_study(user=self.user, study=self.record, **self.cleaned_data)


class RefreshForm(ServiceForm):
    def submit(self) -> Study:
        return services.refresh_study(user=self.user, study=self.record)


class ApprovalForm(ServiceForm):
    revision = forms.IntegerField(widget=forms.HiddenInput)

    def prepare(self) -> None:
        self.initial.setdefault("revision", self.record.revision)

    def submit(self) -> Study:
        return services.approve_study(user=self.user, study=self.record, **self.cleaned_data)


class DeleteForm(ServiceForm):
    def submit(self) -> None:
        services.delete_study(user=self.user, study=self.record)
