from typing import Any

from axes.utils import reset as clear_lock_out
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import RoleHeld, Token, User
from dispatchcore.department.services import accounts, tokens
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.web.admin_base import ReadOnlyAdmin, ServiceAdmin
from dispatchcore.web.admin_site import actor_of


class ManagesAccounts:
    def has_manage_permission(self, request: HttpRequest) -> bool:
        return actor_of(request).may(Right.MANAGE_ACCOUNTS)


class RolesInline(admin.TabularInline[RoleHeld, User]):
    """A role is given or taken, never altered, so that the journal reads plainly."""

    model = RoleHeld
    extra = 1

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return actor_of(request).may(Right.ADMINISTER)

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return actor_of(request).may(Right.MANAGE_ACCOUNTS)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_add_permission(request)


@admin.register(User)
class UserAdmin(ManagesAccounts, ServiceAdmin):
    right = Right.MANAGE_ACCOUNTS
    fields = ["username", "full_name", "email", "member", "is_active", "password_link"]
    readonly_fields = ["password_link"]
    autocomplete_fields = ["member"]
    inlines = [RolesInline]
    list_display = ["username", "full_name", "holds", "email", "is_active", "last_login"]
    list_filter = ["roles__role", "is_active"]
    search_fields = ["username", "full_name", "email"]
    actions = ["unlock"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return User.objects.prefetch_related("roles__station", "roles__battalion")

    @admin.display(description="Roles")
    def holds(self, user: User) -> str:
        return "; ".join(map(str, user.roles.all()))

    @admin.display(description="Password")
    def password_link(self, user: User) -> str:
        if not user.pk:
            return "Once the account is saved, you can make a link at which its holder sets one."
        return format_html('<a href="{}">Make a link for setting it</a>', reverse("password-link", args=[user.pk]))

    def save(self, actor: Actor, obj: User, form: Any) -> None:
        accounts.save_account(actor=actor, user=obj)

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        for held in formset.save(commit=False):
            accounts.grant(actor=actor_of(request), held=held)
        for held in formset.deleted_objects:
            accounts.revoke(actor=actor_of(request), held=held)

    @admin.action(description="End the lock-out after failed sign-ins", permissions=["manage"])
    def unlock(self, request: HttpRequest, users: QuerySet[User]) -> None:
        with writing():
            for user in users:
                clear_lock_out(username=user.username.lower())
                record(actor_of(request), Topic.ACCOUNT, f"Ended any lock-out of {user.username}.")
        self.message_user(request, "They can sign in again.")


@admin.register(Token)
class TokenAdmin(ManagesAccounts, ReadOnlyAdmin):
    fields = list_display = ("name", "user", "made_at", "revoked_at")
    list_select_related = ["user"]
    search_fields = ["name", "user__username"]
    actions = ["revoke"]

    @admin.action(description="Revoke", permissions=["manage"])
    def revoke(self, request: HttpRequest, chosen: QuerySet[Token]) -> None:
        for token in chosen:
            tokens.revoke_token(actor=actor_of(request), token=token)
        self.message_user(request, "Revoked.")
