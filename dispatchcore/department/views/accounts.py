"""Signing in, passwords, and a person's own account."""

from datetime import timedelta
from typing import Any

from axes.utils import reset as clear_lock_out
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy

from dispatchcore.clock.desk import writing
from dispatchcore.department.actors import actor_for
from dispatchcore.department.forms import ResetForm, SignInForm, TokenForm
from dispatchcore.department.models import Token, User
from dispatchcore.department.services import accounts, tokens
from dispatchcore.journal.models import Entry, Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Right, Role
from dispatchcore.web.pages import Request, form_page, page, posted, press

BETWEEN_RESET_MAILS = timedelta(minutes=5)
_ASKED = "A password reset was asked for by mail."


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(one_click_roles=list(Role) if settings.ONE_CLICK_SIGN_IN else [], **kwargs)


class AskReset(auth_views.PasswordResetView):
    template_name = "accounts/reset.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"
    form_class = ResetForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(mail_enabled=settings.MAIL_ENABLED, **kwargs)

    def form_valid(self, form: Any) -> HttpResponse:
        # The answer is the same whether or not the address is known.
        messages.success(self.request, "If an account has that address, a link is on its way to it.")
        users = list(form.get_users(form.cleaned_data["email"]))
        if users and settings.MAIL_ENABLED and self._note_asking(users):
            super().form_valid(form)
        return redirect("sign-in")

    def get_success_url(self) -> str:
        return reverse("sign-in")

    def _note_asking(self, users: list[User]) -> bool:
        with writing() as now:
            if Entry.objects.filter(user__in=users, text=_ASKED, at__gt=now - BETWEEN_RESET_MAILS).exists():
                return False
            for user in users:
                record(actor_for(user), Topic.ACCOUNT, _ASKED)
            return True


def _password_was_set(view: Any, user: User) -> None:
    with writing():
        record(actor_for(user), Topic.ACCOUNT, "Set a new password.")
    clear_lock_out(username=user.username.lower())
    messages.success(view.request, "Your password is set.")


class ConfirmReset(auth_views.PasswordResetConfirmView):
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("sign-in")

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        _password_was_set(self, form.user)
        return response


class ChangePassword(auth_views.PasswordChangeView):
    template_name = "accounts/new_password.html"
    success_url = reverse_lazy("account")
    extra_context = {"validlink": True}

    def form_valid(self, form: Any) -> HttpResponse:
        response = super().form_valid(form)
        _password_was_set(self, form.user)
        return response


@page(Right.VIEW, methods=("GET", "POST"))
def account(request: Request) -> HttpResponse:
    user = User.objects.get(pk=request.actor.user_id or 0)
    form, secret = TokenForm(posted(request)), None
    # Not through `submit`, which would keep the token in a receipt and a cookie.
    if form.is_valid():
        secret = tokens.issue_token(actor=request.actor, user=user, name=form.cleaned_data["name"])
        form = TokenForm()
    roles = user.roles.select_related("station", "battalion")
    return form_page(
        request, "accounts/account.html", form, secret=secret, roles=roles, tokens=user.tokens.filter(revoked_at=None)
    )


@page(Right.VIEW, methods=("POST",))
def revoke_token(request: Request, pk: int) -> HttpResponse:
    def act() -> str:
        tokens.revoke_token(actor=request.actor, token=get_object_or_404(Token, pk=pk))
        return "The token is revoked."

    return press(request, act, back=reverse("account"))


@page(Right.MANAGE_ACCOUNTS, methods=("GET", "POST"))
def password_link(request: Request, pk: int) -> HttpResponse:
    """Lets a newcomer, or someone locked out, set a password where there is no mail."""
    holder = get_object_or_404(User, pk=pk)
    link = accounts.password_link(actor=request.actor, user=holder) if request.method == "POST" else None
    context = {"holder": holder, "link": link and request.build_absolute_uri(link), "in_setup": "setup" in request.GET}
    return render(request, "accounts/password_link.html", context)
