from math import isfinite

from django.core.exceptions import ValidationError
from django.utils.translation import gettext

LARGEST_AMOUNT = 1e15


def not_negative(value: float) -> None:
    if not (isfinite(value) and 0 <= value < LARGEST_AMOUNT):
        raise ValidationError(gettext("Give a number that is 0 or more, with at most 15 digits."))


def positive(value: float) -> None:
    if not (isfinite(value) and 0 < value < LARGEST_AMOUNT):
        raise ValidationError(gettext("Give a number above 0, with at most 15 digits."))


def share(value: float) -> None:
    if not 0 <= value <= 1:
        raise ValidationError(gettext("Give a share from 0 to 1, such as 0.2 for 20%."))


def service_level(value: float) -> None:
    if not 0.5 <= value <= 0.9999:
        raise ValidationError(gettext("Give a share from 0.5 to 0.9999, such as 0.95 for 95%."))
