"""Opening and closing the slots of a call that have no unit in them."""

from datetime import datetime
from typing import Any

from dispatchcore.clock import desk
from dispatchcore.department.models import Unit
from dispatchcore.incidents.models import Gap, Prompt, Resource, UnitResponse
from dispatchcore.incidents.plans import own_lines
from dispatchcore.incidents.services.notes import drop_prompts, prompt, remark
from dispatchcore.incidents.units import still_going
from dispatchcore.rules.access import Actor
from dispatchcore.rules.dispatch.patterns import Test


def leave_gap(response: UnitResponse, why: str) -> Gap:
    slot = {name: getattr(response, name) for name in ("resource", "task", "opposite", "part")}
    return Gap.objects.update_or_create(
        incident=response.incident, left_by=response, closed_at=None, **slot, defaults={"why": why}
    )[0]


def for_other_roles(lost: UnitResponse, now: datetime) -> None:
    """A paramedic ambulance is the ALS resource and the transport unit too. Its replacement may be only one."""
    incident = lost.incident
    if lost.part:
        return
    going = list(still_going(incident))
    wanted = {lost.wants.code, *incident.gaps.filter(closed_at=None).values_list("resource__code", flat=True)}
    for line in own_lines(incident, now):
        if line.test is not Test.FEWER or not line.of or line.resource.code in wanted:
            continue
        if lost.serves_as(line.of) and sum(each.serves_as(line.of) for each in going) < line.number:
            wanted.add(line.resource.code)
            resource, why = Resource.objects.get(code=line.resource.code), f"{lost.unit} filled this role too"
            incident.gaps.create(resource=resource, task=line.task, why=why, left_by=lost)


def take_back(response: UnitResponse, news: str, now: datetime) -> None:
    """The slot that it left is wanted no more, and the dispatcher decides about whoever was sent to fill it."""
    response.gaps.filter(closed_at=None).update(closed_at=now)
    drop_prompts(response, [Prompt.Kind.PHONE])
    ask_about_replacements(response, news)


def ask_about_replacements(response: UnitResponse, news: str) -> None:
    for each in replacements(response):
        text = f"{news} Keep {each.unit}, which replaced it, or release it?"
        prompt(each, Prompt.Kind.REPLACEMENT, text, key=str(response.pk))


def replacements(response: UnitResponse) -> list[UnitResponse]:
    """Whoever has its slot now, however many have failed in between."""
    found = []
    for each in response.replacements.select_related("unit", "incident"):
        found += replacements(each) if each.ended_at else [each]
    return found


def after_service_change(*, actor: Actor, unit: Unit, in_service: bool, **kwargs: Any) -> None:
    """A unit that breaks down on the way keeps its crew, so it stays on the call, and its slot is offered again."""
    response = unit.responses.filter(ended_at=None, on_scene_at=None).first()
    if response and in_service:
        remark(actor, response, f"{unit} is back in service.")
        take_back(response, f"{unit} is back in service.", desk.now())
    elif response:
        remark(actor, response, f"{unit} went out of service before it arrived.", flagged=True)
        if response.incident.covers_id:
            prompt(
                response, Prompt.Kind.ASK, f"{unit} went out of service on its transfer. Cancel it, and move another."
            )
        elif not response.extra_for_id:
            leave_gap(response, f"{unit} went out of service before it arrived")
