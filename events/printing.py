"""From an event and its IAP to the document that is read, checked and printed."""

from django.utils import timezone

from dispatchcore.clock import desk
from dispatchcore.department.models import Unit
from dispatchcore.department.selectors import clock_time, department, span
from dispatchcore.rules.units import Als, Category
from events import people, selectors
from events.ics import check, flow, pdf, reading
from events.ics.document import Cover, Document, date_and_time, document
from events.ics.periods import Period
from events.models import Event, PlanVersion

STATIONS_ON_THE_MAP = 8


def known(event: Event) -> flow.Known:
    units = [_described(each.unit) for each in selectors.units_of(event)]
    talk_group = selectors.assigned_talk_group(event)
    return flow.Known(str(event.requested_by), str(event.commander), event.description, units, talk_group)


def document_of(plan: PlanVersion) -> Document:
    return plan.printed or as_it_stands(plan.event, plan.periods)


def as_it_stands(event: Event, periods: list[Period]) -> Document:
    settings, facts = department(), known(event)
    near = people.by_distance(event.bounds)[:STATIONS_ON_THE_MAP]
    cover = Cover(
        department=settings.name,
        name=str(event),
        location=event.location,
        contact=event.contact,
        commander=facts.commander,
        when=span(event.starts, event.ends) if event.starts and event.ends else "",
        units=[unit.designator for unit in facts.units],
        bounds=event.bounds,
        stations=[(each.number, each.latitude or 0, each.longitude or 0) for each, _ in near],
        initiated=date_and_time(event.starts, settings.zone) if event.starts else ("", ""),
        sample=settings.is_sample,
    )
    return document(cover, facts, event.briefing, periods, settings.zone)


def problems(plan: PlanVersion) -> list[check.Problem]:
    roster = Unit.objects.values_list("designator", flat=True)
    found = check.problems(document_of(plan), (plan.starts, plan.ends), set(roster))
    if not people.commanders().filter(pk=plan.event.commander_id).exists():
        found.insert(0, check.Problem(f"The event has no IC: {plan.event.commander} can no longer command one."))
    return found


def changes(plan: PlanVersion) -> tuple[PlanVersion | None, list[reading.Change]]:
    before = selectors.version_before(plan)
    return before, reading.changes(document_of(before), document_of(plan)) if before else []


def plan_pdf(plan: PlanVersion) -> bytes:
    status = plan.get_state_display()
    if plan.decided_at and plan.state != PlanVersion.State.SUPERSEDED:
        status += f" by {plan.decided_by}, {clock_time(plan.decided_at)}"
    stamp = pdf.Stamp(
        version=plan.number,
        status=status,
        draft=not plan.was_approved,
        superseded=plan.state == PlanVersion.State.SUPERSEDED,
        number=_number(plan.event),
        prepared=date_and_time(plan.submitted_at or desk.now(), timezone.get_current_timezone()),
        signed=bool(plan.submitted_at),
    )
    return pdf.render(document_of(plan), stamp)


def briefing_pdf(event: Event) -> bytes:
    stamp = pdf.Stamp(
        status=event.get_state_display(),
        draft=event.requested_at is None,
        number=_number(event),
        prepared=date_and_time(event.requested_at or desk.now(), timezone.get_current_timezone()),
        signed=bool(event.requested_at),
    )
    return pdf.render(as_it_stands(event, []), stamp, briefing_only=True)


def _number(event: Event) -> str:
    return event.area.incident.number if event.area else ""


def _described(unit: Unit) -> flow.EventUnit:
    level = "" if unit.category is not Category.TRANSPORT else "BLS" if unit.type.als == Als.NEVER else "ALS"
    return flow.EventUnit(unit.designator, unit.type.name, unit.type.unit_staffing, level)
