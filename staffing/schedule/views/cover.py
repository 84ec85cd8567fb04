"""Trades and vacancies."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatchcore.department.selectors import station_named
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import Conflict
from dispatchcore.web.pages import Done, Request, UnknownButton, form_page, page, press, submit
from staffing.schedule import selectors
from staffing.schedule.forms import VacancyForm
from staffing.schedule.models import Policy, Trade, Vacancy
from staffing.schedule.services import trades, vacancies
from staffing.schedule.services.checks import check_trade

CANDIDATES_SHOWN = 12


@page(Right.VIEW, methods=("GET", "POST"))
def trade(request: Request, pk: int) -> HttpResponse:
    actor, found = request.actor, get_object_or_404(selectors.trades_for(request.actor), pk=pk)
    if request.method == "POST":
        if not (step := trades.STEPS.get(request.POST.get("do", ""))):
            raise UnknownButton

        def act() -> str:
            warnings = step(actor=actor, trade=found)
            return " ".join([f"The trade is {found.get_state_display().lower()}.", *warnings])

        return press(request, act, back=request.path)
    context: dict[str, object] = {"trade": found}
    context |= {may.__name__: may(actor, found) for may in (trades.may_answer, trades.may_decide, trades.may_withdraw)}
    if found.state in (*Trade.OPEN, Trade.State.APPROVED):
        try:
            context["warnings"] = check_trade(found, timezone.now())
        except Conflict as problem:
            context["problem"] = problem.message
    return render(request, "schedule/trade.html", context)


@page(Right.OFFER, methods=("GET", "POST"))
def offer(request: Request, number: str) -> HttpResponse:
    station, sending = station_named(number), request.method == "POST"
    request.actor.require(Right.OFFER, station)
    form = VacancyForm(request.POST if sending else request.GET or None)

    def act() -> Done:
        made = vacancies.offer(actor=request.actor, station=station, **form.cleaned_data)
        return Done("It has been offered. The first to accept has it.", made.get_absolute_url())

    if sending and "look" not in request.POST and (response := submit(request, form, act)):
        return response
    found = None
    if (
        form.is_valid()
        and form.cleaned_data["starts"] < form.cleaned_data["ends"] <= form.cleaned_data["starts"] + vacancies.LONGEST
    ):
        found = vacancies.candidates(Vacancy(station=station, **form.cleaned_data), timezone.now())
    context = {"station": station, "policy": Policy.current(), "count": len(found or ())}
    return form_page(request, "schedule/offer.html", form, candidates=found and found[:CANDIDATES_SHOWN], **context)


@page(Right.VIEW, methods=("GET", "POST"))
def vacancy(request: Request, pk: int) -> HttpResponse:
    actor, found = request.actor, get_object_or_404(selectors.vacancies_for(request.actor), pk=pk)
    if request.method == "POST":
        word, _, number = request.POST.get("do", "").partition(":")
        if not (step := vacancies.STEPS.get(word)):
            raise UnknownButton

        def act() -> str:
            step(actor=actor, vacancy=found, member=selectors.member_numbered(number) if number else None)
            return {"accept": "It is filled, and on the schedule.", "decline": "Declined."}.get(word, "Withdrawn.")

        return press(request, act, back=request.path)
    offers, own = list(found.offers.select_related("member__station", "member__account")), selectors.own_member(actor)
    context = {
        "vacancy": found,
        "own": next((each for each in offers if each.member == own and not each.declined), None),
        "offers": offers if actor.may(Right.SCHEDULE, found.station) else [],
        "may_offer": actor.may(Right.OFFER, found.station),
    }
    return render(request, "schedule/vacancy.html", context)
