"""A crew that goes with another unit than the one it was on (GO 03-11 §II.A and §II.J)."""

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Unit
from dispatchcore.incidents.models import Prompt, UnitResponse
from dispatchcore.incidents.plans import check_open
from dispatchcore.incidents.services import assignments, gaps, responses
from dispatchcore.incidents.services.notes import prompt, remark
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch.patterns import Care, Response
from dispatchcore.rules.refusals import Conflict, Stale
from dispatchcore.rules.status import Status
from dispatchcore.status.models import Posting, StatusPeriod

State = UnitResponse.State


def like_units(response: UnitResponse) -> list[StatusPeriod]:
    """The station's other units that could fill the slot, and that have a crew or share this one."""
    types = response.wants.types
    periods = StatusPeriod.as_at().filter(station=response.station, unit__type__code__in=types, on_call=False)
    found = periods.exclude(unit=response.unit).select_related("unit__type")
    return [each for each in found if not each.causes and (each.available or response.crew_key in each.crews)]


def switch(*, actor: Actor, response: UnitResponse, to: Unit) -> UnitResponse:
    """PSC records it, since the crew must advise PSC first. The clock runs on from the first dispatch."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        response = assignments.loaded(response.pk)
        check_open(response.incident)
        overdue = response.state == State.DISPATCHED and response.fails_at and now > response.fails_at
        if response.state not in (State.DISPATCHED, State.RESPONDING) or overdue:
            raise Stale(f"{response.unit} is {'past its limit' if overdue else response.get_state_display().lower()}.")
        if to not in [period.unit for period in like_units(response)]:
            raise Conflict(f"{to} is not a like unit of {response.station} that this crew can take (GO 03-11 §II.A).")
        new = assignments.loaded(response.pk)
        assignments.take_off(response, State.SWITCHED, now)
        new.pk, new.unit, new.replaces = None, to, response
        new.save(force_insert=True)
        response.extras.update(extra_for=new)
        assignments.post(actor, [response.unit, to])
        new.als = StatusPeriod.as_at().get(unit=to).als
        if new.resource and new.resource.care == Care.ALS and not new.als:
            raise Conflict(f"{to} would not be an ALS resource (GO 03-11 §II.A).")
        new.save(update_fields=["als"])
        if new.state == State.DISPATCHED:
            assignments.start_timers(new)
        remark(actor, new, f"The crew of {response.unit} advised PSC that it takes {to} instead.")
        response.gaps.filter(closed_at=None).update(closed_at=now)  # it had gone OOS, and this is its like unit
        gaps.for_other_roles(response, now)
        return new


def crew_on_radio(response: UnitResponse) -> Unit | None:
    """The unit that this one's crew is out on the radio with."""
    others = StatusPeriod.as_at().filter(station=response.station, status=Status.AOR, crew_out=True)
    return next((each.unit for each in others.select_related("unit__type") if response.crew_key in each.crews), None)


def return_for(*, actor: Actor, response: UnitResponse, crew: int | None = None) -> UnitResponse:
    """A crew on the radio goes back to the station for the unit that is due. Setting off is its turnout."""
    actor.require(Right.DISPATCH)
    with writing():
        response = assignments.loaded(response.pk)
        riding = crew_on_radio(response)
        if response.state != State.DISPATCHED or riding is None:
            raise Conflict(f"The crew of {response.unit} is not waiting on the radio with another unit.")
        verb = "respond" if response.incident.response == Response.RESPOND else "proceed"
        remark(actor, response, f"{riding} is to {verb} back to the station for {response.unit} (GO 03-11 §II.J.2).")
        prompt(response, Prompt.Kind.ASK, f"{riding.spoken}, {verb} back to the station for {response.unit.spoken}.")
        Posting.objects.filter(unit=riding).update(on_radio=False)
        assignments.post(actor, [riding])
        return responses.report(actor=actor, response=response, state=State.RESPONDING, crew=crew)
