from typing import Any, ClassVar, NoReturn

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models.functions import Lower

from dispatchcore.department.models.roster import Battalion, Member, Station
from dispatchcore.rules.access import Role


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(username__iexact=username)  # phones capitalise the first letter

    def create_superuser(self, **fields: Any) -> NoReturn:
        raise ValidationError("Use: watchdesk add_user NAME --role administrator")


class User(AbstractBaseUser):
    username = models.CharField("sign-in name", max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(max_length=150, blank=True)
    email = models.EmailField(blank=True, help_text="For notices and password resets.")
    member = models.OneToOneField(
        Member,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="account",
        help_text="Fills in their last name and ID number on reports.",
    )
    is_active = models.BooleanField("may sign in", default=True)

    objects: ClassVar[UserManager] = UserManager()
    USERNAME_FIELD = "username"

    class Meta:
        verbose_name = "account"
        ordering = ["username"]
        constraints = [
            models.UniqueConstraint(
                Lower("username"), name="one_username", violation_error_message="That sign-in name is taken."
            )
        ]

    def __str__(self) -> str:
        return self.full_name or self.username


class RoleHeld(models.Model):
    user = models.ForeignKey(User, models.CASCADE, related_name="roles")
    role = models.CharField(max_length=30, choices=Role.choices)
    station = models.ForeignKey(Station, models.PROTECT, null=True, blank=True, related_name="+")
    battalion = models.ForeignKey(Battalion, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = "role"
        ordering = ["pk"]

    def __str__(self) -> str:
        place = self.station or self.battalion
        return f"{self.get_role_display()}, {place}" if place else self.get_role_display()


class Token(models.Model):
    """An API token. Only its hash is kept."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField("made")
    revoked_at = models.DateTimeField("revoked", null=True)

    class Meta:
        verbose_name = "API token"
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name
