"""The course of a call: reports from the scene, command, prompts, and its close."""

from collections.abc import Sequence

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Station
from dispatchcore.incidents.models import Bid, CallType, Incident, Prompt, UnitResponse
from dispatchcore.incidents.plans import WORKING_FIRE, Addition, check_not_event
from dispatchcore.incidents.services import assignments, dispatching, responses
from dispatchcore.incidents.services.notes import local, prompt, read_out, remark
from dispatchcore.incidents.services.turnout import fail
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.dispatch import scripts
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.wording import listed

State = UnitResponse.State
STREET_ALARMS, BOX_ALARM = ("STRUCF2", "STRUCF3"), "STRUCF4"
WATER_SUPPLY = "Ask command for water supply instructions (GO 03-11 §II.N.2.a)."
_DONE: dict[str, str] = {Prompt.Kind.NOTIFY: "Notified", Prompt.Kind.MUTUAL_AID: "Mutual aid requested"}


def add_remark(*, actor: Actor, incident: Incident, text: str) -> None:
    """Until there is a command, what is learned of a structure fire is passed on (GO 03-11 §II.N.1.b)."""
    actor.require(Right.DISPATCH)
    with writing():
        remark(actor, incident := assignments.reloaded(incident), text)
        if incident.call_type.structure_fire and not incident.command:
            whom = (
                "the first battalion chief, the first-due engine and, if anyone is trapped, the first special service"
            )
            prompt(incident, Prompt.Kind.ASK, f"Tell {whom}: {text}")


def status_update(
    *,
    actor: Actor,
    incident: Incident,
    text: str,
    response: UnitResponse | None = None,
    fire_visible: bool = False,
    water_supply: bool = False,
) -> None:
    """From a unit, or else from command. Visible fire starts the working fire dispatch (GO 03-11 §III.C.13)."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        incident = assignments.still_open(incident)
        if response:
            responses.report(actor=actor, response=response, state=State.ON_SCENE)
        speaker = response.unit.spoken if response else "Command"
        remark(actor, response or incident, f"{speaker} reports: {text}")
        prompt(incident, Prompt.Kind.ANNOUNCE, scripts.status_update(incident.on_air, speaker, text, local(now)))
        if water_supply:
            Incident.objects.filter(pk=incident.pk).update(water_supply_given=True)
            incident.prompts.filter(text=WATER_SUPPLY, done_at=None).update(done_at=now)
        if fire_visible and incident.call_type.code in STREET_ALARMS:  # GO 03-11 §III.C.6
            box_alarm = Addition(upgrade_to=CallType.objects.get(code=BOX_ALARM))
            read_out(dispatching.add(actor=actor, incident=incident, addition=box_alarm))
        if fire_visible and incident.call_type.structure_fire and not incident.working_fire:
            start_working_fire(actor=actor, incident=incident)


def start_working_fire(*, actor: Actor, incident: Incident) -> None:
    with writing():
        addition = Addition(task_force=CallType.objects.get(code=WORKING_FIRE))
        read_out(dispatching.add(actor=actor, incident=incident, addition=addition))


def establish_command(*, actor: Actor, incident: Incident, kind: str, commander: str) -> None:
    """It ends requests to respond, and brings the prompts of GO 03-11 §II.N.2."""
    actor.require(Right.DISPATCH)
    with writing():
        incident = assignments.still_open(incident)
        if (incident.command, incident.commander) == (kind, commander):
            return
        if incident.command == Incident.Command.INCIDENT and kind == Incident.Command.TACTICAL:
            raise Conflict(f"{incident.commander} already has incident command.")
        incident.command, incident.commander = kind, commander
        incident.save()
        remark(actor, incident, f"{incident.get_command_display()}: {commander}.")
        if incident.call_type.structure_fire and not incident.water_supply_given:
            prompt(incident, Prompt.Kind.ASK, WATER_SUPPLY)
        if kind != Incident.Command.INCIDENT:
            return  # the tactical commander is left to the first plan of action (§III.C.13)
        incident.bids.filter(state=Bid.State.PENDING).update(state=Bid.State.LAPSED)
        if incident.call_type.structure_fire:
            on_it = incident.responses.filter(ended_at=None).select_related("unit")
            crews = listed(f"{each.unit} with {each.crew}" for each in on_it if each.crew) or "no counts yet"
            prompt(
                incident, Prompt.Kind.ASK, f"Give command the staffing: {crews} (GO 03-11 §II.N.2.b).", key="staffing"
            )
            if not incident.working_fire:
                prompt(incident, Prompt.Kind.WORKING_FIRE, "Does command want the working fire dispatch?")


def hold(*, actor: Actor, incident: Incident, keep: Sequence[UnitResponse], why: str = "") -> None:
    """Cancel every unit but these, and announce it (SOP 300-05 §2.A.4.c)."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        incident = assignments.still_open(incident)
        if gone := incident.responses.filter(pk__in=[each.pk for each in keep]).exclude(ended_at=None).first():
            raise Stale(f"{gone.unit} is no longer on this call, so it cannot be held.", field="keep")
        going = incident.responses.filter(ended_at=None).exclude(pk__in=[each.pk for each in keep])
        if not (ids := list(going.values_list("pk", flat=True))):
            raise BadInput("That would cancel no unit.", field="keep")
        for pk in ids:
            responses.leave(actor, assignments.loaded(pk), State.CANCELLED, now, now)
        incident.gaps.filter(closed_at=None).update(closed_at=now)
        kept = listed(each.unit.spoken for each in keep)
        prompt(incident, Prompt.Kind.ANNOUNCE, scripts.holding(incident.on_air, kept, why, local(now)))


def close(*, actor: Actor, incident: Incident) -> None:
    """Each unit returns to whatever status is true of it."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        incident = assignments.reloaded(incident)
        if incident.closed_at:
            return
        check_not_event(incident)
        still_out = list(map(assignments.loaded, incident.responses.filter(ended_at=None).values_list("pk", flat=True)))
        for response in still_out:
            responses.leave(actor, response, State.CLEARED if response.on_scene_at else State.CANCELLED, now, now)
        responses.mark_closed(actor, incident, now)
        responses.announce_cancelled(incident, still_out, now)


def station_attended(*, actor: Actor, station: Station) -> Prompt:
    """It is announced with no tone (SOP 300-05 §2.A.4.d), and staffs no unit: only a report does that."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        record(actor, Topic.CALL, f"{station} is attended.", station_id=station.pk)
        text = scripts.attended(station.number, local(now))
        return Prompt.objects.create(kind=Prompt.Kind.ANNOUNCE, tone="No tone, on Main-1", text=text, at=now)


def finish_prompt(*, actor: Actor, done: Prompt) -> None:
    """For a challenge it means that there was no answer, and no answer on both talk groups is a failure."""
    actor.require(Right.DISPATCH)
    with writing() as now:
        if not Prompt.objects.filter(pk=done.pk, done_at=None).update(done_at=now):
            return
        unanswered = done.kind == Prompt.Kind.CHALLENGE
        if done.incident and done.kind not in (Prompt.Kind.READ_OUT, Prompt.Kind.ANNOUNCE):
            outcome = "No answer" if unanswered else _DONE.get(done.kind, "Done")
            remark(actor, done.response or done.incident, f"{outcome}: {done.text}")
        if unanswered and done.response_id:
            response = assignments.loaded(done.response_id)
            if (
                response.state == State.DISPATCHED
                and not response.prompts.filter(kind=done.kind, done_at=None).exists()
            ):
                response.fails_at = min(response.fails_at or now, now)
                fail(response, now, replace=True)
