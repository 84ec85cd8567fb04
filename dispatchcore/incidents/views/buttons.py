"""The buttons on a live call, and the console's typed shorthand for them."""

import re
from collections.abc import Callable

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from dispatchcore.department.selectors import unit_named
from dispatchcore.incidents.models import Bid, Gap, Incident, Prompt, Transmission, UnitResponse
from dispatchcore.incidents.services import bids, command, dispatching, responses, switching
from dispatchcore.incidents.services.notes import read_out
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.pages import Request, UnknownButton, page, press

State = UnitResponse.State
_BUTTON = re.compile(r"([a-z_]+):([0-9]{1,18})(?::([0-9]{1,2}))?")
_SHORTHAND = re.compile(r"(.{1,30}?) +(?:r?([0-9]{1,2})|(r|s|c|x))", re.IGNORECASE)
_LETTERS = {"r": State.RESPONDING, "s": State.ON_SCENE, "c": State.CLEARED, "x": State.CANCELLED}


@page(Right.READ_RECORDS, methods=("POST",))
def button(request: Request) -> HttpResponse:
    def act() -> str:
        found = _BUTTON.fullmatch(request.POST.get("do", ""))
        if found and found[1] in responses.REPORTABLE:
            return _report(request.actor, _response(int(found[2])), found[1], int(found[3]) if found[3] else None)
        if not found or found[1] not in _ACTIONS:
            raise UnknownButton
        return _ACTIONS[found[1]](request.actor, int(found[2]))

    return press(request, act, back=reverse("calls"))


@page(Right.DISPATCH, methods=("POST",))
def shorthand(request: Request) -> HttpResponse:
    def act() -> str:
        found = _SHORTHAND.fullmatch(request.POST.get("typed", "").strip())
        if not found or not found[1].isprintable():
            raise BadInput(
                "Type a unit and its crew count (E823 4), or s for on scene, c for cleared, x for cancelled."
            )
        unit = unit_named(found[1])
        response = unit.responses.filter(incident__closed_at=None).order_by("-pk").first()
        if response is None:
            raise Conflict(f"{unit} is not on a call.")
        return _report(
            request.actor, response, _LETTERS[(found[3] or "r").lower()], int(found[2]) if found[2] else None
        )

    return press(request, act, back=reverse("console"))


def _response(pk: int) -> UnitResponse:
    return get_object_or_404(UnitResponse, pk=pk)


def _report(actor: Actor, response: UnitResponse, state: str, crew: int | None) -> str:
    now = responses.report(actor=actor, response=response, state=state, crew=crew)
    with_crew = f" with {now.crew}" if now.crew and now.state == State.RESPONDING else ""
    return f"{now.unit}: {now.get_state_display().lower()}{with_crew}."


def _sent(transmission: Transmission) -> str:
    read_out(transmission)
    return f"{transmission.title}: dispatched."


def _fill(actor: Actor, pk: int) -> str:
    return _sent(dispatching.fill_gap(actor=actor, gap=get_object_or_404(Gap, pk=pk)))


def _dismiss(actor: Actor, pk: int) -> str:
    dispatching.dismiss_gap(actor=actor, gap=get_object_or_404(Gap, pk=pk))
    return "The slot is left unfilled."


def _extra(actor: Actor, pk: int) -> str:
    return _sent(dispatching.send_extra(actor=actor, response=_response(pk)))


def _return(actor: Actor, pk: int) -> str:
    return f"The crew is returning for {switching.return_for(actor=actor, response=_response(pk)).unit}."


def _done(actor: Actor, pk: int) -> str:
    command.finish_prompt(actor=actor, done=get_object_or_404(Prompt, pk=pk))
    return ""


def _working_fire(actor: Actor, pk: int) -> str:
    command.start_working_fire(actor=actor, incident=get_object_or_404(Incident, pk=pk))
    return "The working fire dispatch is sent."


def _close(actor: Actor, pk: int) -> str:
    command.close(actor=actor, incident=get_object_or_404(Incident, pk=pk))
    return "The call is closed."


def _deciding(approve: bool) -> Callable[[Actor, int], str]:
    return lambda actor, pk: (
        f"The request is {bids.decide_bid(actor=actor, bid=get_object_or_404(Bid, pk=pk), approve=approve).state}."
    )


_ACTIONS: dict[str, Callable[[Actor, int], str]] = {
    "fill": _fill,
    "dismiss": _dismiss,
    "extra": _extra,
    "return": _return,
    "done": _done,
    "working_fire": _working_fire,
    "close": _close,
    "approve": _deciding(True),
    "deny": _deciding(False),
}
