from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone

from dispatchcore.coverage.cost import effects
from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import picture
from dispatchcore.department import recipients
from dispatchcore.geography.selectors import backdrop
from dispatchcore.incidents.views.live import live_context, live_part
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict, Refusal
from dispatchcore.rules.wording import counted, natural
from dispatchcore.web.downloads import download
from dispatchcore.web.pages import Done, Request, UnknownButton, form_page, page, paged, posted, press, submit
from staffing.transfers import forms, selectors
from staffing.transfers.advice import Advice, Move, recommend
from staffing.transfers.factors import growing_fires
from staffing.transfers.models import Transfer, Watch
from staffing.transfers.services import course, moves, watch


@page(Right.VIEW)
def coverage(request: Request) -> HttpResponse:
    context = live_context(lambda: _as_it_stands(request))
    county, service = context["advice"].before, context["service"]
    free = picture(at=timezone.now()) if _only_directs(request.actor) else county  # by 1500, calls will be over
    units = [post.designator for post in free.serving(service) if post.at == post.home and not post.restricted]
    staffed = county.staffed(service)
    stations = sorted(
        ((number, pk in staffed) for pk, number, *_ in county.grid.stations), key=lambda s: (s[1], natural(s[0]))
    )
    return render(
        request, "transfers/coverage.html", context | {"map": backdrop(), "units": units, "stations": stations}
    )


@page(Right.VIEW)
def coverage_live(request: Request) -> HttpResponse:
    return live_part(request, "transfers/coverage_live.html", lambda: _as_it_stands(request))


@page(Right.VIEW, methods=("POST",))
def button(request: Request) -> HttpResponse:
    def act() -> str:
        verb, _, pk = request.POST.get("do", "").partition(":")
        if verb == "dismiss" and pk.isalpha():
            watch.dismiss(actor=request.actor, code=pk)
            return ""
        if verb not in ("return", "carry-out") or not (pk.isascii() and pk.isdecimal()):
            raise UnknownButton
        transfer = get_object_or_404(Transfer, pk=pk[:18])
        moves.STEPS[verb](actor=request.actor, transfer=transfer)
        return f"{transfer.unit} is {'sent home' if verb == 'return' else 'dispatched'}."

    return press(request, act, back=reverse("coverage"))


@page(Right.VIEW, methods=("GET", "POST"))
def try_moves(request: Request) -> HttpResponse:
    """The map before and after, and the form that makes it so."""
    actor, asked = _reader(request), forms.MovesForm(request.GET)
    if not asked.is_valid():
        raise BadInput(str(next(iter(asked.errors.values()))[0]))
    dispatches = actor.may(Right.TRANSFER)
    if request.method == "POST" and not dispatches:
        actor.require(Right.DIRECT_TRANSFER)
    chiefs = recipients.duty_chiefs()
    initial = {"consulted": str(chiefs[0]) if chiefs else ""}
    form = (forms.DispatchForm if dispatches else forms.DirectForm)(posted(request), initial=initial)

    def act() -> Done:
        fields = {name: value for name, value in form.cleaned_data.items() if name != "confirmed"}
        made = (moves.dispatch if dispatches else moves.direct)(actor=actor, **asked.cleaned_data, **fields)
        said = f"{counted(len(made), 'transfer')} {'dispatched' if dispatches else 'directed'}."
        return Done(said, f"{reverse('coverage')}?service={made[0].service.code}")

    if response := submit(request, form, act):
        return response
    try:
        advice, not_now = _considered(actor, asked.cleaned_data["wanted"], asked.cleaned_data["service"])
    except Refusal as refusal:
        return form_page(request, "transfers/try.html", form, problem=refusal.message)
    form.initial["at_1500"] = bool(not_now)
    maps = {"before": advice.before.drawn(advice.service), "after": advice.after.drawn(advice.service)}
    maps["after"]["moves"] = [[move.from_station, move.to_station] for move in advice.moves]
    context = {"advice": advice, "effects": effects(advice.before, advice.after), "map": backdrop(), **maps}
    return form_page(request, "transfers/try.html", form, may_act=course.may_end(actor), not_now=not_now, **context)


@page(Right.READ_RECORDS)
def log(request: Request) -> HttpResponse:
    form = forms.LogForm(request.GET)
    found = selectors.log(**form.cleaned_data) if form.is_valid() else Transfer.objects.none()
    if form.is_valid() and (format := request.GET.get("format")):
        return download("transfers", selectors.HEADINGS, selectors.exported(found), format=format)
    return form_page(request, "transfers/log.html", form, transfers=paged(request, found))


@page(Right.VIEW, methods=("GET", "POST"))
def one_transfer(request: Request, pk: int) -> HttpResponse:
    actor, transfer = _reader(request), get_object_or_404(selectors.transfers(), pk=pk)
    form = forms.StepForm(posted(request))

    def act() -> Done:
        if not (step := moves.STEPS.get(request.POST.get("do", ""))):
            raise UnknownButton
        step(actor=actor, transfer=transfer, **form.cleaned_data)
        return Done("Recorded.", transfer.get_absolute_url())

    if response := submit(request, form, act):
        return response
    transfer.refresh_from_db()
    state, may_end = transfer.state, course.may_end(actor)
    offered = {
        ("carry-out", "Carry it out", "primary"): transfer in selectors.directed_for(actor),
        ("return", "Send it home", "primary"): may_end and state == Transfer.State.COVERING,
        ("refuse", "It refused", "danger"): actor.may(Right.DISPATCH) and course.may_be_refused(transfer),
        ("cancel", "Cancel the transfer", ""): may_end and state in ("directed", "dispatched"),
    }
    buttons = [button for button, shown in offered.items() if shown]
    return form_page(request, "transfers/transfer.html", form, transfer=transfer, buttons=buttons)


def _only_directs(actor: Actor) -> bool:
    return actor.may(Right.DIRECT_TRANSFER) and not actor.may(Right.TRANSFER)


def _considered(actor: Actor, wanted: moves.Wanted, service: str) -> tuple[Advice, str]:
    """Also why the moves cannot be made now, where they can still be directed for 1500."""
    try:
        return moves.consider(wanted, timezone.now(), service), ""
    except Conflict as refusal:
        if not _only_directs(actor):
            raise
        return moves.consider(wanted, timezone.now(), service, later=True), refusal.message


def _reader(request: Request) -> Actor:
    """A Duty Chief's designee may hold no other role than member."""
    if not request.actor.may(Right.DIRECT_TRANSFER):
        request.actor.require(Right.READ_RECORDS)
    return request.actor


def _link(service: Service, chosen: list[Move], gain: float) -> str:
    pairs = [pair for move in chosen for pair in (("unit", move.unit), ("to", move.to_station))]
    return f"{reverse('transfer-try')}?{urlencode([('service', service.code), *pairs, ('gain', f'{gain:.6f}')])}"


def _as_it_stands(request: Request) -> dict[str, Any]:
    actor, county, now = _reader(request), picture(), timezone.now()
    service = county.service(request.GET.get("service", "engine"))
    advice = recommend(county, service, now)
    current = list(selectors.transfers().filter(ended_at=None).order_by("pk"))
    reasons, mine = selectors.why_return(county, current, now), selectors.directed_for(actor)
    fires = [[fire.address, *fire.box.point] for fire in growing_fires() if fire.box and fire.box.point]
    return {
        "service": service,
        "services": [(each, county.share(each), county.normal(each)) for each in county.services],
        "advice": advice,
        "moves": [(move, _link(service, [move], move.gain)) for move in advice.moves],
        "all_moves": _link(service, advice.moves, advice.gain),
        "prompt": Watch.objects.filter(service=service).values_list("prompt", flat=True).first(),
        "transfers": [(each, reasons.get(each.pk, ""), each in mine) for each in current],
        "may_end": course.may_end(actor),
        "drawn": county.drawn(service) | {"fires": fires},
    }
