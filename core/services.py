"""Writes to users and their API tokens. `user=None` is the operator at the command line."""

import hashlib
import secrets
from collections.abc import Iterable

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone

from core.models import ApiToken, Role, Site, User


@transaction.atomic
def save_account(
    *, user: User | None, account: User, sites: Iterable[Site], password: str = ""
) -> User:
    """An empty password keeps the present one; a new account without one has only tokens."""
    if user:
        user.require(Role.ADMIN)
        if account.pk == user.pk and not (account.is_admin and account.is_active):
            raise ValidationError("You cannot lock yourself out. Ask another admin.")
    sites = list(sites)
    if account.all_sites == bool(sites):
        raise ValidationError({"sites": "Choose either all sites or some sites."})
    if password:
        try:
            validate_password(password, account)
        except ValidationError as error:
            raise ValidationError({"password": error.messages}) from error
        account.set_password(password)
    elif account.pk is None:
        account.set_unusable_password()
    account.full_clean()
    account.save()
    account.sites.set(sites)
    return account


def issue_token(*, owner: User, name: str) -> str:
    """Returns the secret, which cannot be read again."""
    secret = "spc_" + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=owner, name=name, digest=token_digest(secret))
    return secret


def revoke_token(*, user: User, token: ApiToken) -> None:
    if token.user_id != user.pk:
        user.require(Role.ADMIN)
    token.revoked_at = token.revoked_at or timezone.now()
    token.save(update_fields=["revoked_at"])


def token_digest(secret: str) -> str:
    # 256 random bits cannot be guessed, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode()).hexdigest()
