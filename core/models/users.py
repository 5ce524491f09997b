"""Users, their roles and their API tokens."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import HttpRequest
from django.utils import timezone

from core.models.records import Site

if TYPE_CHECKING:
    from rest_framework.request import Request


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
    read_only = models.BooleanField(default=False)
    expires_at = models.DateTimeField(null=True, blank=True)
    revoked_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_expired(self) -> bool:
        return self.expires_at is not None and self.expires_at <= timezone.now()


def signed_in(request: HttpRequest | Request) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user
