"""The Duty Chief, the Operating Condition, and the strip that shows it on every screen."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.department import selectors
from dispatchcore.department.forms import ConditionForm, DesigneeForm, TourForm
from dispatchcore.department.models import Condition, DutyTour
from dispatchcore.department.services import duty as services
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.slots import end_of_day
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit


@page(Right.VIEW, methods=("GET", "POST"))
def duty(request: Request) -> HttpResponse:
    now = timezone.now()
    if request.method == "POST":
        request.actor.require(Right.SET_DUTY)
    initial = {"chief": request.actor.user_id, "ends": end_of_day(now, timezone.get_current_timezone())}
    form = TourForm(posted(request), initial=initial)

    def act() -> Done:
        services.save_tour(actor=request.actor, tour=DutyTour(**form.cleaned_data))
        return Done("The tour is recorded.", reverse("duty"))

    tours = [
        (tour, DesigneeForm(initial={"designee": tour.designee_id}, auto_id=f"%s-{tour.pk}"))
        for tour in selectors.tours_on_duty().values()
    ]
    coming = DutyTour.objects.filter(starts__gt=now).select_related("chief", "designee").order_by("starts")[:20]
    return submit(request, form, act) or form_page(request, "department/duty.html", form, tours=tours, coming=coming)


@page(Right.SET_DUTY, methods=("POST",))
def name_designee(request: Request, pk: int) -> HttpResponse:
    def act() -> str:
        form = DesigneeForm(request.POST)
        if not form.is_valid():
            raise BadInput("That person cannot be the designee.")
        designee = form.cleaned_data["designee"]
        services.name_designee(actor=request.actor, tour=get_object_or_404(DutyTour, pk=pk), designee=designee)
        return f"{designee} is the designee." if designee else "There is now no designee."

    return press(request, act, back=reverse("duty"))


@page(Right.VIEW, methods=("GET", "POST"))
def condition(request: Request) -> HttpResponse:
    if request.method == "POST":
        request.actor.require(Right.SET_CONDITION)
    form = ConditionForm(posted(request), initial={"level": selectors.condition().level})

    def act() -> Done:
        return Done(
            f"PSC is in {services.set_condition(actor=request.actor, **form.cleaned_data)}.", reverse("condition")
        )

    changes = Condition.objects.all()[:20]
    return submit(request, form, act) or form_page(request, "department/condition.html", form, changes=changes)


@page(Right.VIEW)
def strip(request: Request) -> HttpResponse:
    return render(request, "web/strip_update.html")
