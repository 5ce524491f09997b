"""Sites, users and API tokens, and the rule that every query starts from the user's sites."""

from __future__ import annotations

from datetime import UTC, datetime
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar, Self, TypeVar
from zoneinfo import ZoneInfo

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import models
from django.http import HttpRequest

from core.times import validate_time_zone

if TYPE_CHECKING:
    from rest_framework.request import Request

M = TypeVar("M", bound="Record", covariant=True)


class RecordQuerySet(models.QuerySet[M]):
    def visible_to(self, user: User) -> Self:
        return self if user.all_sites else self.filter(self.model.at_sites(user.site_ids))


class Record(models.Model):
    """A row that a user may or may not see, by the sites it belongs to."""

    # The lookup from this model to its site; None for what all sites share.
    site_path: ClassVar[str | None]

    objects = RecordQuerySet.as_manager()

    class Meta:
        abstract = True

    @classmethod
    def at_sites(cls, site_ids: frozenset[int]) -> models.Q:
        return models.Q((f"{cls.site_path}__in", site_ids)) if cls.site_path else models.Q()


class CodedRecord(Record):
    """A record that people and other systems name by its code."""

    code = models.CharField(max_length=100, unique=True)
    name = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} · {self.name}" if self.name not in ("", self.code) else self.code

    @property
    def label(self) -> str:
        return self.name or self.code


class Site(CodedRecord):
    site_path = "pk"

    time_zone = models.CharField(max_length=64, default="UTC", validators=[validate_time_zone])
    records_complete_until = models.DateTimeField(
        null=True,
        blank=True,
        help_text="Empty while failures are recorded as they happen. Otherwise, running time "
        "after this date is not counted, and the forecast is dated here.",
    )

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def localize(self, moment: datetime, field: str) -> datetime:
        """Reads a time with no offset on this site's clocks; of a repeated hour, the first."""
        if not 1900 <= moment.year <= 2200:
            raise ValidationError({field: f"The year {moment.year} is not between 1900 and 2200."})
        if moment.tzinfo:
            return moment.astimezone(UTC)
        instant = moment.replace(tzinfo=self.zone).astimezone(UTC)
        # A date alone stays valid where the clocks change at midnight.
        is_date_alone = (moment.hour, moment.minute, moment.second) == (0, 0, 0)
        if instant.astimezone(self.zone).replace(tzinfo=None) != moment and not is_date_alone:
            raise ValidationError(
                {
                    field: f"{moment:%Y-%m-%d %H:%M} does not exist in {self.time_zone}: "
                    "the clocks went forward that night."
                }
            )
        return instant

    def clock(self, moment: datetime) -> str:
        return f"{moment.astimezone(self.zone):%Y-%m-%d %H:%M}"


class Role(models.TextChoices):
    """Each role may do all that the ones before it may."""

    READER = "reader"
    TECHNICIAN = "technician"
    MANAGER = "manager"
    ADMIN = "admin"


class User(AbstractBaseUser):
    username = models.CharField(
        max_length=150, unique=True, validators=[UnicodeUsernameValidator()]
    )
    full_name = models.CharField(max_length=200, blank=True)
    email = models.EmailField(blank=True)
    role = models.CharField(max_length=20, choices=Role, default=Role.READER)
    all_sites = models.BooleanField(default=False, help_text="Also sees figures pooled over sites.")
    sites = models.ManyToManyField(Site, blank=True, related_name="users")
    daily_email = models.BooleanField("email me each day what is at risk", default=False)
    emailed_on = models.DateField(null=True, editable=False)
    is_active = models.BooleanField("may sign in", default=True)

    objects = BaseUserManager["User"]()
    USERNAME_FIELD = "username"

    class Meta:
        ordering = ["username"]
        constraints = [
            models.CheckConstraint(
                name="admin_has_all_sites",
                condition=~models.Q(role=Role.ADMIN, all_sites=False),
                violation_error_message="An admin grants sites, and so must have all sites.",
            )
        ]

    def __str__(self) -> str:
        return self.full_name or self.username

    @cached_property
    def site_ids(self) -> frozenset[int]:
        return frozenset(self.sites.values_list("pk", flat=True))

    def has_role(self, role: Role) -> bool:
        return Role.values.index(self.role) >= Role.values.index(role)

    def has_site(self, site_id: int) -> bool:
        return self.all_sites or site_id in self.site_ids

    def require(self, role: Role, *, site_id: int | None = None, all_sites: bool = False) -> None:
        if not self.has_role(role):
            raise PermissionDenied(f"This needs the {role} role.")
        if all_sites and not self.all_sites:
            raise PermissionDenied("This affects every site, so it needs access to all sites.")
        if site_id is not None and not self.has_site(site_id):
            raise PermissionDenied("This belongs to a site that you have no access to.")

    @property
    def can_report(self) -> bool:
        return self.has_role(Role.TECHNICIAN)

    @property
    def can_manage(self) -> bool:
        return self.has_role(Role.MANAGER)

    @property
    def can_edit_catalogue(self) -> bool:
        return self.can_manage and self.all_sites

    @property
    def is_admin(self) -> bool:
        return self.has_role(Role.ADMIN)


class ApiToken(models.Model):
    """Only a digest is stored, so a copy of the database gives no access."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name


def signed_in(request: HttpRequest | Request) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user
