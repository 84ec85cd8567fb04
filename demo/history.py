"""The sample county's last day, which leaves each role something to do."""

from datetime import datetime, timedelta
from random import Random

from demo import stations as acts
from demo.county import GENERATOR, OWN_STATION
from dispatchcore.clock.desk import writing
from dispatchcore.department.actors import actor_for
from dispatchcore.department.models import DutyTour, Station, Unit, User
from dispatchcore.department.selectors import department
from dispatchcore.department.services.duty import save_tour
from dispatchcore.journal.models import Delivery
from dispatchcore.rules.access import Role
from dispatchcore.rules.slots import Slot, end_of_day, latest_slot
from dispatchcore.rules.status import Status
from dispatchcore.rules.units import PRIMARY, Category
from dispatchcore.status import selectors
from dispatchcore.status.models import Commitment, Dedication, StaffingException, StatusRequest
from dispatchcore.status.services import arrangements, requests, restrictions
from staffing.reports.checks import current_slot
from staffing.reports.models import Announcement
from staffing.reports.services import announcements, checks

SLOTS_BACK = 1
HOUR = timedelta(hours=1)


def first_slot(now: datetime) -> Slot:
    return latest_slot(now, department().zone).shifted(-SLOTS_BACK)


def live_through(rng: Random, now: datetime) -> None:
    stations = list(Station.objects.prefetch_related("members"))
    slot, in_hand = first_slot(now), current_slot(now)
    with writing(at=slot.at - 2 * HOUR):
        chief = User.objects.get(username=Role.DUTY_CHIEF)
        tour = DutyTour(chief=chief, starts=slot.at - 2 * HOUR, ends=end_of_day(now, slot.zone) + timedelta(days=14))
        save_tour(actor=GENERATOR, tour=tour)
        for unit in Unit.objects.filter(type__category=Category.COMMAND).exclude(type__code="VC"):
            acts.place(unit, Status.AIQ)
    while slot.at <= in_hand.at:
        _one_slot(rng, stations, slot, now, last=slot == in_hand)
        slot = slot.shifted(1)
    Delivery.objects.update(acknowledged_at=now)
    with writing(at=now):
        _set_the_scene(rng, stations, now)


def _one_slot(rng: Random, stations: list[Station], slot: Slot, now: datetime, *, last: bool) -> None:
    own = next(station for station in stations if station.number == OWN_STATION)
    opens = slot.at - department().report_window
    step = (min(slot.at - HOUR / 4, now) - opens) / (len(stations) + 2)
    silent = {own, *rng.sample(stations, 3)} if last else set()
    for place, station in enumerate(rng.sample(stations, len(stations)), start=1):
        with writing(at=opens + step * place):
            if station == own and not last:
                acts.report_counts(own, 6, 3, 2, 5, 0)
            elif station not in silent:
                acts.report(rng, station)
    with writing(at=opens + step * (len(stations) + 1)):
        done = [each for each in stations if each not in silent and not (last and each.battalion == own.battalion)]
        checks.verify(actor=GENERATOR, seen=dict.fromkeys(done))
        for restriction, cause_stands, _ in selectors.restricted_stations(GENERATOR):
            if not cause_stands:
                restrictions.lift(actor=GENERATOR, station=restriction.station)
        for period in selectors.unit_periods().filter(status=Status.OOS):
            if rng.random() < 0.5:
                acts.place(period.unit, Status.AIQ)
        for unit in rng.sample(list(Unit.objects.filter(type__category__in=PRIMARY).exclude(station=own)), 3):
            acts.break_down(rng, unit)
    if slot.at <= now:
        with writing(at=slot.at):
            announcements.issue(slot)
    if slot.shifted(1).at <= now:
        with writing(at=slot.at + timedelta(minutes=2)):
            announcements.mark_transmitted(actor=GENERATOR, made=Announcement.objects.get(day=slot.day, slot=slot.name))


def _set_the_scene(rng: Random, stations: list[Station], now: datetime) -> None:
    by_number = {station.number: station for station in stations}
    own, hazmat, rescue = by_number[OWN_STATION], by_number["816"], by_number["806"]
    sound = [each for each in stations if each not in (own, hazmat, rescue) and _all_fit(each)]

    # A restriction for the battalion chief to lift.
    neighbour = next(station for station in sound if station.battalion == own.battalion)
    acts.report_counts(neighbour, 1, 1, 0, 1, 0)
    acts.report_counts(neighbour, 6, 3, 1, 4, 1)
    sound.remove(neighbour)

    committed = next(each for each in sound if each.units.filter(type__category=Category.SUPPRESSION).count() > 1)
    sound.remove(committed)
    acts.report_counts(committed, 10, 4, 2, 8, 1)
    by, until = acts.officer_of(committed), end_of_day(now, department().zone) + 24 * HOUR
    commitment = Commitment(station=committed, starts=now, ends=until, last_name=by.last_name, id_number=by.id_number)
    arrangements.commit(
        actor=GENERATOR, commitment=commitment, units=list(committed.units.filter(type__category__in=PRIMARY))
    )

    acts.report_counts(hazmat, 8, 3, 2, 7, 1)
    unit = Unit.objects.get(designator="HC816")
    dedication = Dedication(unit=unit, starts=now, ends=until, requested_by="Sample hazmat coordinator")
    arrangements.dedicate(actor=GENERATOR, dedication=dedication)
    exception = StaffingException(
        station=rescue, starts=now, ends=until + 6 * 24 * HOUR, suppression_crews=2, ems_crews=1
    )
    exception.grounds, exception.decided_by = "Two suppression crews from 8 during roadworks.", "Sample Fire Chief"
    arrangements.record_exception(actor=GENERATOR, exception=exception)

    hour = now.replace(minute=0, second=0, microsecond=0)
    duty_chief = actor_for(User.objects.get(username=Role.DUTY_CHIEF))
    for station, (status, purpose, location, starts, hours, approved) in zip(
        rng.sample(sound, 6),
        (
            ("UAT", "Driver's testing", "Training academy", 0, 4, True),
            ("UAD", "Shuttling apparatus", "Fleet shop", 0, 3, True),
            ("UAD", "Funeral escort", "Memorial park", 27, 3, True),
            ("UAT", "Live burn", "Training academy", 52, 5, True),
            ("UAT", "Rope rescue drill", "Quarry", 5, 3, False),
            ("UAD", "School open day", "Middle school", 30, 2, False),
        ),
        strict=True,
    ):
        by = acts.officer_of(station)
        asked = StatusRequest(station=station, status=status, purpose=purpose, location=location, **vars(by))
        asked.starts, asked.ends = max(now, hour + starts * HOUR), hour + (starts + hours) * HOUR
        requests.ask(
            actor=GENERATOR, request=asked, units=list(station.units.filter(type__category=Category.SUPPRESSION)[:1])
        )
        if approved:
            requests.approve(actor=duty_chief, request=asked)

    for period in rng.sample(list(selectors.unit_periods().filter(available=True).exclude(station=own)), 12):
        acts.place(period.unit, Status.AOR)


def _all_fit(station: Station) -> bool:
    return not selectors.unit_periods().filter(station=station, status=Status.OOS).exists()


def catch_up(now: datetime) -> None:
    """A slot may have come since the history ended."""
    slot = latest_slot(now, department().zone)
    with writing(at=slot.at):
        announcements.issue(slot)
