"""Riding assignments for the people on the standing report (GO 06-29 §III)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.people import Q
from dispatchcore.rules.refusals import BadInput, Conflict, Stale
from dispatchcore.rules.slots import operational_day
from dispatchcore.rules.wording import listed
from dispatchcore.status.facts import gather
from dispatchcore.status.models import StaffingReport
from staffing.schedule.models import Rider, Seating
from staffing.schedule.rules import seating
from staffing.schedule.rules.seating import Seat, units_of
from staffing.schedule.timelines import timelines

FAIR_OVER = timedelta(days=90)
ROSTERED_ELSEWHERE = 10_000  # outweighs any turn


@dataclass(frozen=True)
class Bench:
    """The seats to fill, and the people to fill them."""

    report: StaffingReport
    members: list[Member]
    seats: list[Seat]
    day_seating: Seating | None  # the last that was saved today
    turns: Counter[tuple[int, str, str]]
    rostered: dict[int, str]

    @property
    def version(self) -> str:
        return f"{self.report.pk}-{self.day_seating.pk if self.day_seating else 0}"

    @property
    def saved(self) -> list[Member] | None:
        """Today's seating, if it is still of these people and these seats."""
        riders = list(self.day_seating.riders.all()) if self.day_seating else []
        if [(rider.crew, rider.seat) for rider in riders] != [seat.role for seat in self.seats]:
            return None
        try:
            self.check(chosen := [rider.member for rider in riders])
        except BadInput:
            return None
        return chosen

    def proposal(self) -> list[Member]:
        def cost(place: int, seat: Seat) -> float:
            member = self.members[place]
            unit = self.rostered.get(member.pk)
            elsewhere = unit and unit not in {each.designator for each in seat.crew.units}
            # Squared, so that those who have had a seat most are the first to be spared it.
            return (self.turns[member.pk, *seat.role] + 1) ** 2 + ROSTERED_ELSEWHERE * bool(elsewhere)

        return [self.members[place] for place in seating.propose(self.seats, [m.person for m in self.members], cost)]

    def check(self, chosen: Sequence[Member]) -> None:
        if len(chosen) != len(self.seats):
            raise BadInput(f"Name one member for each of the {len(self.seats)} seats.")
        if strangers := [member.name for member in chosen if member not in self.members]:
            raise BadInput(f"Not on the staffing report: {listed(strangers)}.")
        seating.check(self.seats, [m.person for m in self.members], [self.members.index(m) for m in chosen])

    def apart(self, chosen: Sequence[Member]) -> list[Member]:
        """Career employees who make a further crew possible by riding away from the career officer in charge."""
        crews = {member: seat.crew.key for member, seat in zip(chosen, self.seats, strict=True)}
        if len(set(crews.values())) < 2:
            return []
        career = [member for member in crews if member.kind == Member.Kind.CAREER]
        in_charge = self.supervisor(chosen)
        return [member for member in career if not in_charge or crews[member] != crews[in_charge]]

    def supervisor(self, chosen: Sequence[Member]) -> Member | None:
        ranked = sorted(zip(chosen, self.seats, strict=True), key=lambda pair: pair[1].name != Q.OFFICER.label)
        return next((member for member, _ in ranked if is_career_officer(member)), None)


def is_career_officer(member: Member) -> bool:
    return member.kind == Member.Kind.CAREER and Q.OFFICER in member.person.qualifications


def bench(station: Station, now: datetime) -> Bench:
    facts = gather(station, now)
    if not (facts.report and facts.report.by_name and facts.staffing):
        raise Conflict("Riding assignments need a staffing report by name.")
    people = timelines(facts.report.members.filter(on_roster=True), now, now + timedelta(hours=1))
    # A report made just before 0700 is of the day that is about to begin.
    today = operational_day(now + timedelta(minutes=department().remind_officers_minutes), department().zone)
    ridden = Rider.objects.filter(member__in=list(people), seating__day__gte=today - FAIR_OVER, seating__day__lt=today)
    last_of_day: dict[tuple[int, object], tuple[int, list[tuple[int, str, str]]]] = {}
    for member, crew, seat, day, made in ridden.values_list("member", "crew", "seat", "seating__day", "seating"):
        if last_of_day.get((member, day), (0,))[0] != made:
            last_of_day[member, day] = made, []
        last_of_day[member, day][1].append((member, crew, seat))
    seatings = Seating.objects.filter(report__station=station, day=today).prefetch_related("riders__member")
    return Bench(
        facts.report,
        list(people),
        seating.seats_for(facts.staffing, len(people)),
        seatings.first(),
        Counter(turn for _, turns in last_of_day.values() for turn in turns),
        {member.pk: span.unit for member, each in people.items() for span in each.on if span.station == station.pk},
    )


def assign(
    *, actor: Actor, station: Station, members: Sequence[Member], directed_by: Member | None = None, version: str = ""
) -> Seating:
    """`members` fill the bench's seats in order."""
    actor.require(Right.REPORT, station)
    with writing() as now:
        found, settings = bench(station, now), department()
        if version and version != found.version:
            raise Stale("The report or the seating changed after you opened this page. Check the seats again.")
        if not found.seats:
            raise Conflict(f"{station} has no crew to seat.")
        found.check(members)
        apart = listed(member.name for member in found.apart(members))
        if apart and not directed_by:
            why = f"{apart} would ride away from their supervisor. Say which career officer directed it"
            raise Conflict(f"{why} (GO 06-29 §III.B).", field="directed_by")
        if apart and directed_by and not is_career_officer(directed_by):
            raise BadInput(f"{directed_by.name} is not a career officer.", field="directed_by")
        day = operational_day(now + timedelta(minutes=settings.remind_officers_minutes), settings.zone)
        made = Seating(report=found.report, at=now, day=day, by=actor.name, directed_by=directed_by if apart else None)
        made.save()
        riders = Rider.objects.bulk_create(
            Rider(seating=made, member=member, crew=seat.role[0], seat=seat.name, units=units_of(seat.crew))
            for member, seat in zip(members, found.seats, strict=True)
        )
        text = f"Riding assignments at {station}: {'; '.join(f'{each.member.name}, {each}' for each in riders)}."
        text += f" {directed_by} directed that {apart} ride apart (GO 06-29 §III.B)." if apart else ""
        record(actor, Topic.SCHEDULE, text, station_id=station.pk)
        return made
