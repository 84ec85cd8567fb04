"""The sample county's schedule. The station of the one-click accounts is left with something for each role to do."""

from datetime import date, datetime, time, timedelta, tzinfo
from random import Random

from demo.county import GENERATOR, OWN_STATION
from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import department
from dispatchcore.rules.slots import operational_day
from staffing.schedule.models import Period, Placement, Rotation
from staffing.schedule.rules.timeline import Kind
from staffing.schedule.services import trades, vacancies, watch
from staffing.schedule.timelines import timelines

WEEKS = 5
_WATCHES = ((7, 15), (15, 22), (22, 31))  # hours after midnight


def build(rng: Random, now: datetime) -> None:
    zone = department().zone
    today, members = operational_day(now, zone), list(Member.objects.order_by("pk"))
    shifts, day_work = Rotation.objects.get(name="24/72"), Rotation.objects.get(name="Day work")
    shifts.first_day = today - timedelta(days=1)  # so A has just come off, and is rested for what C needs tomorrow
    shifts.save()
    for member in members:
        if member.kind == Member.Kind.CAREER:
            rotation, platoon = (day_work, "") if member.platoon == "Days" else (shifts, member.platoon)
            Placement.objects.create(
                member=member, rotation=rotation, platoon=platoon, since=today - timedelta(days=90)
            )
    periods = [*_commitments(rng, members, today, zone), *_time_off(rng, now)]
    for period in periods:
        period.recorded_at, period.recorded_by = now - timedelta(days=7), GENERATOR.name
    Period.objects.bulk_create(periods)
    for member in rng.sample([each for each in members if "emt" in each.qualifications], 60):
        member.expires = {"emt": (today + timedelta(days=rng.randrange(5, 700))).isoformat()}
        member.save()
    watch.plan_midnight()
    _trade(now)
    _vacancy(periods)


def _commitments(rng: Random, members: list[Member], today: date, zone: tzinfo) -> list[Period]:
    """Each volunteer station has crews that take the same watches every week. Elsewhere, volunteers add evenings."""
    periods = []
    for station in Station.objects.exclude(staffing=Station.Staffing.CAREER):
        own = [m for m in members if m.station_id == station.pk and m.kind == Member.Kind.VOLUNTEER and m.person.counts]
        crews = [[member for member in own if member.pk // 45 % 4 == place] for place in range(4)]
        alone = station.staffing == Station.Staffing.VOLUNTEER
        for weekday in range(7):
            for member in crews[weekday % 4]:
                watches = _WATCHES if alone and (weekday > 4 or rng.random() < 0.8) else _WATCHES[1:]
                if alone or rng.random() < 0.4:
                    first = today + timedelta(days=(weekday - today.weekday()) % 7)
                    for week in range(WEEKS):
                        midnight = datetime.combine(first + timedelta(weeks=week), time(), zone)
                        starts, ends = (midnight + timedelta(hours=h) for h in (watches[0][0], watches[-1][1]))
                        shared = {"member": member, "station": station, "series": f"{member.pk}-{weekday}"}
                        periods.append(Period(kind=Kind.COMMITMENT, starts=starts, ends=ends, **shared))
    return periods


def _time_off(rng: Random, now: datetime) -> list[Period]:
    """Leave to come, and overtime that has been worked."""
    career = Member.objects.filter(kind=Member.Kind.CAREER, account=None).select_related("station").order_by("pk")
    periods = []
    for member, timeline in timelines(career, now - timedelta(days=28), now + timedelta(days=14)).items():
        away = member.station is not None and member.station.number != OWN_STATION
        for span in timeline.on:
            if span.starts > now and away and rng.random() < 0.05:
                periods.append(Period(member=member, kind=Kind.LEAVE, starts=span.starts, ends=span.ends))
            elif span.ends < now - timedelta(days=3) and member.platoon != "Days" and rng.random() < 0.12:
                starts = span.ends + timedelta(days=1)
                ends = starts + timedelta(hours=rng.choice([8, 12, 24]))
                periods.append(
                    Period(member=member, kind=Kind.OVERTIME, station=member.station, starts=starts, ends=ends)
                )
    return periods


def _trade(now: datetime) -> None:
    """One for the station officer to approve."""
    own = Member.objects.filter(station__number=OWN_STATION, kind=Member.Kind.CAREER, account=None).order_by("pk")
    people = timelines(own.exclude(platoon="Days"), now + timedelta(days=5), now + timedelta(days=10))
    asker, taker = next(
        (a, b) for a in people for b in people if a.platoon != b.platoon and a.qualifications == b.qualifications
    )
    shift = people[asker].on[-1]
    trade, _ = trades.ask(actor=GENERATOR, member=asker, taker=taker, starts=shift.starts, ends=shift.ends)
    trades.accept(actor=GENERATOR, trade=trade)


def _vacancy(periods: list[Period]) -> None:
    """The last leave is being offered as overtime."""
    leave = max((period for period in periods if period.kind == Kind.LEAVE), key=lambda period: period.starts)
    if station := leave.member.station:
        vacancies.offer(actor=GENERATOR, station=station, starts=leave.starts, ends=leave.ends, needs=["firefighter"])
