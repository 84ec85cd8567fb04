"""A recommendation for a call, or for an addition to one. Nothing here writes."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from django.db.models import F, Q

from dispatchcore.geography.models import Box, Hazard
from dispatchcore.geography.selectors import hazards_at
from dispatchcore.incidents import lookups
from dispatchcore.incidents.areas import Nearby, event_near, has_a_free_unit
from dispatchcore.incidents.models import CallType, Gap, Incident, PatternLine, Resource, UnitResponse
from dispatchcore.incidents.units import candidates
from dispatchcore.rules.dispatch import patterns as rules
from dispatchcore.rules.dispatch.candidates import Field
from dispatchcore.rules.dispatch.patterns import Circumstance, Line, Pattern, Response
from dispatchcore.rules.dispatch.recommendation import Selection, is_over, select
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.rules.refusals import BadInput, Conflict, Stale

# The call types that the order's own rules refer to.
WORKING_FIRE, BOX_ALARM, EVERY_ALARM, HIGH_RISE_SECOND = "WFD", "STRUCF4", "ALARM", "HIGHRISE2"


@dataclass(frozen=True)
class Addition:
    """What more is wanted on a call. With none of these, it is only the units that the dispatcher names."""

    upgrade_to: CallType | None = None
    task_force: CallType | None = None
    alarm: int | None = None
    resource: Resource | None = None
    like: Gap | UnitResponse | None = None  # a gap to fill, or a response to send a second unit for


@dataclass(frozen=True)
class Plan:
    incident: Incident
    call_type: CallType  # as dispatched: NMR, where ALS1 was entered and no medic is near
    title: str
    part: str
    response: Response
    circumstances: frozenset[Circumstance]
    field: Field
    reuse: Collection[str]
    words: list[PatternLine]  # the lines that send no unit
    resources: dict[str, Resource]
    why_instead: str = ""
    event: Nearby | None = None

    @cached_property
    def selection(self) -> Selection:
        return select(self.field, reuse=self.reuse)

    @cached_property
    def hazards(self) -> list[Hazard]:
        return hazards_at(self.incident.box, self.incident.address)

    def said(self, action: str) -> list[str]:
        return list(dict.fromkeys(line.text for line in self.words if line.action == action))

    @cached_property
    def hazmat_upgrade(self) -> CallType | None:
        """The level that Attachment B gives a location in the hazard file, where this call is below it."""
        level = self.call_type.hazmat_level
        highest = lookups.highest_hazmat_level() if level and any(each.hazmat for each in self.hazards) else None
        return highest if highest and highest != self.call_type else None

    @property
    def _about_event(self) -> str:
        if self.event is None:
            return ""
        area = self.event.area
        if self.event.inside and not has_a_free_unit(area):
            return (
                f"This is inside {area}, which has no unit free. Transmit it to the Event IC, then send outside units"
            )
        if self.event.inside:
            return f"This is inside {area}, so it goes to the Event IC, {area.commander} (GO 06-32 §I.D.2)"
        return f"{area} is near here. If the call is inside its bounds, say so, and it goes to the Event IC"

    @property
    def advice(self) -> list[str]:
        level = self.hazmat_upgrade
        upgrade = f"This location is in the hazard file, so Attachment B makes it {level}" if level else ""
        return list(filter(None, [self._about_event, upgrade, self.why_instead, *self.said(PatternLine.Action.ADVISE)]))


def plan_call(incident: Incident, now: datetime) -> Plan:
    """For a call that has not been dispatched."""
    if incident.box is None and incident.call_type.kind != CallType.Kind.MUTUAL_AID and not incident.covers:
        raise BadInput("Give the box.", field="box")
    event = event_near(incident, now)
    if event and event.inside:
        incident.within, incident.talk_group = event.area, event.area.incident.talk_group
        usual = _plan(incident, incident.call_type, [incident.call_type.code], now, own=True)
        nobody = Field(usual.field.units, replace(usual.field.pattern, lines=()), usual.field.families)
        return replace(usual, title="To the Event IC", field=nobody, event=event)
    return replace(_plan_pattern(incident, incident.call_type, now), event=event)


def check_open(incident: Incident) -> None:
    if incident.closed_at:
        raise Conflict(f"Call {incident} is closed.")
    check_not_event(incident)
    if incident.covers_id:
        raise Conflict(f"Call {incident} is the transfer of one unit. To send another, make another transfer.")


def check_not_event(incident: Incident) -> None:
    if incident.is_event:
        raise Conflict(
            f"{incident} is {incident.nature}. Only its Event IC sends and releases its units (GO 06-32 §I.D.1)."
        )


def plan_addition(incident: Incident, addition: Addition, now: datetime) -> Plan:
    check_open(incident)
    if addition.upgrade_to:
        if addition.upgrade_to.kind != CallType.Kind.CALL:
            raise BadInput(f"{addition.upgrade_to} is not a call type that a call can become.", field="upgrade_to")
        own = incident.responses.filter(ended_at=None, part="", extra_for=None).values_list(
            "unit__designator", flat=True
        )
        plan = _plan_pattern(incident, addition.upgrade_to, now, reuse=set(own))
        same = incident.within_id and plan.call_type == incident.call_type
        return replace(plan, title="Outside units" if same else f"Upgrade to {plan.call_type}")
    if force := addition.task_force:
        if force.code == WORKING_FIRE and incident.working_fire:
            raise Stale("The working fire dispatch has already been sent.")
        name = force.dispatched_as or force.code
        return replace(_plan(incident, force, [force.code], now), title=name, part=name)
    if addition.alarm:
        return _plan_alarm(incident, addition.alarm, now)

    slot = addition.like
    lines = _like(incident, slot, now) if slot else [Line(addition.resource.rule)] if addition.resource else []
    plan = _plan(incident, incident.call_type, [], now, extra=lines)
    response = Response.PROCEED if incident.response == Response.NOTIFY else Response(incident.response)
    return replace(
        plan,
        title=f"Added {lines[0].resource.name.lower()}" if lines else "Added units",
        part=slot.part if slot else "",
        response=response,
    )


def own_lines(incident: Incident, now: datetime) -> tuple[Line, ...]:
    """The lines of the call's own pattern that hold in its circumstances."""
    return _plan(incident, incident.call_type, [incident.call_type.code], now, own=True).field.pattern.lines


def _like(incident: Incident, slot: Gap | UnitResponse, now: datetime) -> list[Line]:
    wanted = slot.wants
    if not slot.part and incident.call_type.lines.filter(resource=slot.resource, test=rules.Test.WITHIN).exists():
        # BLS0 takes an ambulance only if one is near, and otherwise any transport unit (GO 03-11 §III.B.6).
        either = (rules.Test.WITHIN, rules.Test.OVER)
        if lines := [line for line in own_lines(incident, now) if line.of == wanted and line.test in either]:
            return [replace(line, count=1) for line in lines]
    return [Line(wanted, 1, slot.task, slot.opposite)]


def _plan_alarm(incident: Incident, alarm: int, now: datetime) -> Plan:
    """The first assignment again, and the air unit. A high rise has its own second alarm (GO 03-11 §I.H-I)."""
    if alarm != incident.alarm + 1:
        raise Stale(f"The call is at alarm {incident.alarm}, so the next is {incident.alarm + 1}.")
    code = incident.call_type.code
    if incident.call_type.high_rise:
        code = HIGH_RISE_SECOND if alarm == 2 else BOX_ALARM
    name = f"Alarm {alarm}"
    return replace(
        _plan(incident, incident.call_type, [code, EVERY_ALARM], now), title=name, part=name, response=Response.RESPOND
    )


def _plan_pattern(incident: Incident, call_type: CallType, now: datetime, reuse: Collection[str] = ()) -> Plan:
    plan = _plan(incident, call_type, [call_type.code], now, own=True, reuse=reuse)
    other, resource, limit = call_type.instead, call_type.instead_of, call_type.instead_over
    if other and resource and limit is not None and is_over(plan.field, resource.rule, limit):
        why = f"{call_type} goes as {other}: no {resource} is available within {as_clock(limit)}"
        return replace(_plan(incident, other, [other.code], now, own=True, reuse=reuse), why_instead=why)
    return plan


def _plan(
    incident: Incident,
    call_type: CallType,
    codes: Sequence[str],
    now: datetime,
    *,
    own: bool = False,
    reuse: Collection[str] = (),
    extra: Sequence[Line] = (),
) -> Plan:
    """`own` is whether this is the call's own pattern, to which the lines for every call are added."""
    resources = Resource.objects.in_bulk()
    rule = {pk: resource.rule for pk, resource in resources.items()}
    wanted = Q(call_type__code__in=codes)
    if own:
        wanted |= Q(call_type__kind=CallType.Kind.EVERY_CALL, call_type__in_use=True)
    stored = list(PatternLine.objects.filter(wanted).annotate(code=F("call_type__code"))) if codes else []
    stored.sort(key=lambda line: codes.index(line.code) if line.code in codes else len(codes))
    circumstances = _circumstances(incident, stored, now)
    stored = [line for line in stored if line.holds_in(circumstances)]
    if not any(line.resource_id and line.code in codes for line in stored):
        stored = [line for line in stored if line.code in codes]  # a call that sends nobody needs no barrier

    lines = [
        Line(
            rule[each.resource_id],
            each.count,
            each.text,
            each.opposite,
            rules.Test(each.test) if each.test else None,
            rule.get(each.of_id or 0),
            each.number,
        )
        for each in stored
        if each.action == PatternLine.Action.SEND and each.resource_id
    ]
    response = Response.RESPOND if call_type.respond_when in circumstances else Response(call_type.response)
    if own and not lines and call_type.kind == CallType.Kind.CALL:
        response = Response.NOTIFY
    emergency = response is Response.RESPOND if codes else incident.response == Response.RESPOND
    pattern = Pattern((*lines, *extra), call_type.ambulance_first, emergency, own and call_type.stand_in_allowed)
    families = [rule[pk] for pk, resource in resources.items() if resource.family]
    return Plan(
        incident=incident,
        call_type=call_type,
        title=call_type.dispatched_as or call_type.code,
        part="",
        response=response,
        circumstances=circumstances,
        field=Field(candidates(incident, now), pattern, families),
        reuse=reuse,
        words=[line for line in stored if line.action != PatternLine.Action.SEND],
        resources={resource.code: resource for resource in resources.values()},
    )


def _circumstances(incident: Incident, lines: Sequence[PatternLine], now: datetime) -> frozenset[Circumstance]:
    found = {Circumstance(word) for word in incident.circumstances} - rules.DERIVED
    if {Circumstance.INNER_LOOP, Circumstance.OUTER_LOOP} <= found:
        raise BadInput("Choose one loop of the bridge.", field="circumstances")
    if incident.box and incident.box.area != Box.Area.HYDRANT:
        found.add(Circumstance.RURAL)
    matters = any(Circumstance.FIRE_DANGER in (line.when, line.unless) for line in lines)
    if matters and lookups.fire_danger(now)[0].level >= rules.HIGH_FIRE_DANGER:
        found.add(Circumstance.FIRE_DANGER)
    # The working fire dispatch and the second alarm each "fill out the remainder", so only the first of them does.
    if incident.pk and incident.call_type.high_rise and not incident.filled_out and incident.alarm == 1:
        found.add(Circumstance.HIGH_RISE)
    return rules.with_implied(frozenset(found))
