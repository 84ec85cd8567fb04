"""From the one-time link to a working board."""

from django.contrib.auth import login
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from dispatchcore.department.forms import DepartmentForm, FirstAdministratorForm, NewAccountForm
from dispatchcore.department.models import Member, RoleHeld, Station, Unit, User
from dispatchcore.department.selectors import department
from dispatchcore.department.services import accounts, setup
from dispatchcore.department.services.settings import save_settings
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import Refusal
from dispatchcore.web.errors import refusal_page
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit


@never_cache
@require_http_methods(["GET", "POST"])
def first_administrator(request: Request, key: str) -> HttpResponse:
    form = FirstAdministratorForm(posted(request))
    try:
        setup.check_key(key)
        if form.is_valid():
            user = form.save(commit=False)
            setup.make_first_administrator(key=key, user=user, supervisor=form.cleaned_data["supervisor"])
            login(request, user, backend="django.contrib.auth.backends.ModelBackend")
            return redirect("setup-department")
    except Refusal as refusal:
        return refusal_page(request, refusal)
    return form_page(request, "setup/administrator.html", form)


@page(Right.ADMINISTER, methods=("GET", "POST"))
def name_department(request: Request) -> HttpResponse:
    form = DepartmentForm(posted(request), instance=department())

    def act() -> Done:
        save_settings(actor=request.actor, settings=form.instance)
        return Done("", reverse("setup-roster"))

    return submit(request, form, act) or form_page(request, "setup/department.html", form)


@page(Right.ADMINISTER)
def load_roster(request: Request) -> HttpResponse:
    counts = {
        "stations": Station.objects.filter(on_roster=True).count(),
        "units": Unit.objects.filter(on_roster=True).count(),
        "members": Member.objects.filter(on_roster=True).count(),
    }
    return render(request, "setup/roster.html", {"counts": counts})


@page(Right.MANAGE_ACCOUNTS, methods=("GET", "POST"))
def add_people(request: Request) -> HttpResponse:
    form = NewAccountForm(posted(request))

    def act() -> Done:
        user, data = form.instance, form.cleaned_data
        accounts.save_account(actor=request.actor, user=user)
        held = RoleHeld(user=user, role=data["role"], station=data["station"], battalion=data["battalion"])
        accounts.grant(actor=request.actor, held=held)
        return Done("", reverse("password-link", args=[user.pk]) + "?setup")

    people = User.objects.prefetch_related("roles__station", "roles__battalion")
    return submit(request, form, act) or form_page(request, "setup/people.html", form, people=people)


@page(Right.ADMINISTER, methods=("POST",))
def finish(request: Request) -> HttpResponse:
    def act() -> str:
        setup.finish(actor=request.actor)
        return "Set-up is finished. Units show UAS until their station reports its staffing."

    return press(request, act, back=reverse("board"))
