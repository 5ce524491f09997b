"""Saved choices, for next month's file."""

from dataclasses import asdict, replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from core.models import Role, User
from imports.choices import ENDS, Choices
from imports.kinds.base import visible
from imports.models import Mapping


def save_mapping(*, user: User | None, name: str, kind: str, choices: Choices) -> Mapping:
    """Replaces one of the same name. Leaves out what holds for one file only."""
    if user:
        user.require(Role.MANAGER)
    stored = visible(Mapping, user).filter(name=name).first()
    mapping = stored or Mapping(name=name, created_by=user)
    until = choices.complete_until if choices.complete_until in ENDS else ""
    mapping.kind = kind
    mapping.choices = asdict(replace(choices, skip_bad_rows=False, complete_until=until))
    mapping.full_clean(exclude=["created_by"])
    mapping.save()
    return mapping


def saved_choices(*, user: User | None, name: str, kind: str) -> Choices:
    mappings = visible(Mapping, user).filter(kind=kind)
    if mapping := mappings.filter(name=name).first():
        return Choices(**mapping.choices)
    known = ", ".join(mappings.values_list("name", flat=True)) or _("none")
    cause = _("None for {kind} is named '{name}'. Saved: {known}.")
    raise ValidationError({"mapping": cause.format(kind=kind, name=name, known=known)})
