"""The sample county's calls: some past, some failed, and some in progress."""

from datetime import datetime, timedelta
from random import Random

from demo.boxes import COLUMNS, ROWS, address
from demo.county import GENERATOR, OWN_STATION
from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Station, Unit
from dispatchcore.geography.models import Box
from dispatchcore.incidents.lookups import call_type_for
from dispatchcore.incidents.models import Failure, Incident, UnitResponse
from dispatchcore.incidents.plans import plan_call
from dispatchcore.incidents.services import assignments, backfill, command, dispatching, failures, patterns, responses
from dispatchcore.incidents.services.turnout import catch_up
from dispatchcore.rules.dispatch.turnout import least_crew
from dispatchcore.status.services.units import release_hold

State = UnitResponse.State
MIX = {
    "BLS1": 30,
    "ALS1": 22,
    "BLS0": 10,
    "RESCUE1": 10,
    "INVEST2": 8,
    "SERV1": 6,
    "OUTSID1": 5,
    "ALS2": 3,
    "STRUCF1": 3,
}
REVIEWS = {
    Failure.Cause.NOT_REPORTED: "Officers will report each departure before the member leaves.",
    Failure.Cause.NO_CREW: "A second driver is now rostered overnight.",
    Failure.Cause.ALERTING: "The bunk room speaker has been replaced.",
    Failure.Cause.NO_STATUS: "The crew has been drilled on calling out.",
}
PAST_FAILURES = 24


def new_call(rng: Random, now: datetime, code: str | None = None, near: Station | None = None) -> Incident | None:
    """Never one for the one-click officer's station, whose calls are a person's to answer."""
    call_type = call_type_for(code or rng.choices(list(MIX), list(MIX.values()))[0])
    for _ in range(8):
        box = (
            _box_at(near) if near else Box.objects.get(number=f"{rng.randint(1, ROWS):02}{rng.randint(1, COLUMNS):02}")
        )
        incident = Incident(call_type=call_type, box=box, address=address(rng))
        selection = plan_call(incident, now).selection
        if (
            selection.seats
            and not selection.unfilled
            and not any(OWN_STATION in seat.unit.designator for seat in selection.seats)
        ):
            return dispatching.dispatch(actor=GENERATOR, incident=incident).incident
    return None


def move_on(response: UnitResponse, state: str) -> None:
    crew = max(response.expected_crew or 0, least_crew(response.unit.category)) if state == State.RESPONDING else None
    responses.report(actor=GENERATOR, response=response, state=state, crew=crew)


def set_the_scene(rng: Random, now: datetime) -> None:
    own = Station.objects.get(number=OWN_STATION)
    _past_failures(rng, now)
    with writing(at=now):
        patterns.set_fire_danger(actor=GENERATOR, level=2)
        # For the one-click battalion chief to review, and the second for the Duty Chief to release too.
        idle = Station.objects.filter(battalion=own.battalion, periods__ends=None, periods__qualified__gte=5)
        neighbours = list(idle.exclude(pk=own.pk).exclude(periods__restricted=True))
    for minutes_ago in (28, 16):
        at = now - timedelta(minutes=minutes_ago)
        while neighbours and not _failed_call(rng, neighbours.pop(0), at, release=minutes_ago > 20):
            pass
    for code, seconds_ago in (("STRUCF2", 420), ("ALS1", 300), ("BLS1", 200), ("RESCUE1", 100), ("SERV1", 60)):
        _running_call(rng, code, now - timedelta(seconds=seconds_ago), arrived=seconds_ago >= 300)


def _box_at(station: Station) -> Box:
    return Box.objects.filter(latitude__lte=station.latitude or 0, longitude__gte=station.longitude or 0).earliest(
        "number"
    )


def _running_call(rng: Random, code: str, at: datetime, *, arrived: bool) -> None:
    with writing(at=at):
        incident = new_call(rng, at, code)
    sent = list(incident.responses.all()) if incident else []
    for response in sent:
        with writing(at=at + timedelta(seconds=rng.randint(25, 55))):
            move_on(response, State.RESPONDING)
    if arrived and sent:
        with writing(at=at + timedelta(seconds=240)):
            move_on(sent[0], State.ON_SCENE)


def _failed_call(rng: Random, station: Station, at: datetime, *, release: bool) -> bool:
    with writing(at=at):
        incident = new_call(rng, at, "OUTSID1", near=station)
    if incident is None:
        return False
    failed = assignments.loaded(incident.responses.get().pk)
    with writing(at=at + timedelta(seconds=120)) as moment:
        catch_up(failed, moment)
    for seconds, state in ((165, State.RESPONDING), (420, State.ON_SCENE), (600, State.CLEARED)):
        for response in incident.responses.filter(ended_at=None):
            with writing(at=at + timedelta(seconds=seconds)):
                move_on(response, state)
    with writing(at=at + timedelta(seconds=600)):
        command.close(actor=GENERATOR, incident=incident)
        if release:
            release_hold(actor=GENERATOR, unit=failed.unit)
    return True


def _past_failures(rng: Random, now: datetime) -> None:
    """From before the sample's own history, so entered by backfill. A few stations account for most."""
    units = list(
        Unit.objects.filter(type__code__in=["E", "A"], station__staffing="volunteer").select_related("station")
    )
    usual = rng.sample(list({unit.station_id: unit for unit in units}.values()), 4)
    for days_ago in rng.sample(range(4, 90), PAST_FAILURES):
        unit = rng.choice(usual if rng.random() < 0.5 else units)
        at = now.replace(hour=rng.choice([4, 6, 7, 8, 9, 12, 19, 20, 21]), minute=rng.randrange(60)) - timedelta(
            days=days_ago
        )
        call_type = call_type_for("BLS1" if unit.type.code == "A" else "INVEST2")
        incident = Incident(call_type=call_type, box=_box_at(unit.station), address=address(rng), dispatched_at=at)
        with writing(at=at + timedelta(hours=1)):
            backfill.backfill(actor=GENERATOR, incident=incident, lines=[backfill.Written(unit, failed=True)])
        with writing(at=at + timedelta(days=1)):
            cause = rng.choices(list(REVIEWS), (4, 3, 1, 2))[0]
            failure = Failure.objects.get(response__incident=incident)
            failures.review(actor=GENERATOR, failure=failure, cause=cause, corrective_action=REVIEWS[cause])
