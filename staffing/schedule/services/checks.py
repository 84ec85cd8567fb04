"""What is checked before anyone is put on duty."""

from dataclasses import replace
from datetime import datetime

from dispatchcore.department.models import Member, Station
from dispatchcore.department.selectors import department, span
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.wording import listed
from staffing.schedule.forecast import forecast
from staffing.schedule.models import Policy, Trade
from staffing.schedule.models.cover import Leg
from staffing.schedule.rules.outlook import NOUNS
from staffing.schedule.rules.timeline import ABSENCES, Kind, Span, Timeline, lay, within
from staffing.schedule.timelines import AROUND, Timelines, at_stations, timelines


def refuse_clash(member: Member, timeline: Timeline, starts: datetime, ends: datetime, *, beside: int = 0) -> None:
    """Nobody is in two places at once. A commitment at the station `beside` is no clash."""
    others = [each for each in timeline.on if (each.kind, each.station) != (Kind.COMMITMENT, beside)]
    if clash := replace(timeline, on=others).busy(starts, ends):
        station = Station.objects.filter(pk=clash.station or 0).first()
        what = "checked in" if clash.kind is Kind.CHECK_IN else "on duty"
        where = f"already {what} at {station}" if station else "not available"
        raise Conflict(f"{member.name} is {where}, {span(clash.starts, clash.ends)}.")


def long_run(member: Member, timeline: Timeline, starts: datetime, ends: datetime) -> list[str]:
    hours, limit = timeline.run_with(starts, ends), Policy.current().consecutive_hours
    warning = f"{member.name} would be on duty for {hours:.4g} consecutive hours; the limit is {limit}."
    return [warning] if hours > limit else []


def check_trade(trade: Trade, now: datetime) -> list[str]:
    """Refuses a trade that does not fit the schedule as it stands without it. Returns the warnings."""
    legs = [leg for leg in trade.legs if leg.ends > now]
    if not legs:
        return []
    since, until = min(leg.starts for leg in legs) - AROUND, max(leg.ends for leg in legs) + AROUND
    pair = Member.objects.filter(pk__in=[trade.asker_id, trade.taker_id])
    people, warnings = timelines(pair, since, until, without_trade=trade.pk or 0), []
    for leg in legs:
        for member in (leg.giver, leg.taker):
            if not member.on_roster:
                raise Conflict(f"{member.name} has left the roster.")
        theirs = people[leg.giver]
        if trade.state == Trade.State.APPROVED:  # they may well take leave around a day that they have traded away
            theirs = replace(theirs, on=[*theirs.on, *(each for each in theirs.off if each.why in ABSENCES)])
        if station_worked(leg.giver, theirs, leg.starts, leg.ends) != leg.station:
            raise Conflict(f"{leg.giver.name} is no longer at {leg.station} then.")
        refuse_clash(leg.taker, people[leg.taker], leg.starts, leg.ends)
        warnings += _check_qualifications(trade, leg)
        people = _after(leg, people)
    return warnings + [line for leg in legs for line in long_run(leg.taker, people[leg.taker], leg.starts, leg.ends)]


def station_worked(member: Member, timeline: Timeline, starts: datetime, ends: datetime, field: str = "") -> Station:
    spans = within(timeline.on, starts, ends)
    if any(each.kind in (Kind.COMMITMENT, Kind.CHECK_IN) for each in spans):
        raise Conflict("A volunteer's commitment is not traded. Cancel it, and let the other commit.", field=field)
    covered = sum((each.ends - each.starts for each in spans), starts - starts) == ends - starts
    station = Station.objects.filter(pk=spans[0].station or 0).first() if covered else None
    if not station or len({each.station for each in spans}) > 1:
        raise Conflict(f"{member.name} is not scheduled at one station for all of {span(starts, ends)}.", field=field)
    return station


def _check_qualifications(trade: Trade, leg: Leg) -> list[str]:
    """A stand-in who lacks something is refused if the station would lose by it, and otherwise warned of."""
    day = (leg.ends - leg.ends.resolution).astimezone(department().zone).date()
    giver, taker = leg.giver.person_on(day), leg.taker.person_on(day)
    if giver.counts and not taker.counts:
        raise Conflict(f"{taker.name} does not count as qualified then (GO 06-29 §VI.B).")
    lacking = giver.qualifications - taker.qualifications if giver.counts else frozenset()
    if not lacking:
        return []
    lacks = f"{taker.name} is not qualified as {listed((NOUNS.get(q, q.label) for q in sorted(lacking)), 'or')}"
    people = at_stations([leg.station.pk], leg.starts, leg.ends, without_trade=trade.pk or 0)
    people = {leg.giver: Timeline(()), leg.taker: Timeline(())} | people
    before, after = (
        forecast([leg.station], leg.starts, leg.ends, people=each)[0] for each in (people, _after(leg, people))
    )
    for was in before.stretches:
        for then in (each for each in after.stretches if each.starts < was.ends and each.ends > was.starts):
            if lost := [name for name in was.outlook.staffed if name not in then.outlook.staffed]:
                raise Conflict(f"{lacks}, so {leg.station} would lose {listed(lost)}.")
            if then.outlook.sharing and not was.outlook.short:
                raise Conflict(f"{lacks}, so {leg.station} would fall to first unit only.")
    return [f"{lacks}. The others on duty make up for it."]


def _after(leg: Leg, people: Timelines) -> Timelines:
    changed = {
        member: replace(
            lay(people[member].on, [Span(leg.starts, leg.ends, leg.station.pk, kind)]), changes=people[member].changes
        )
        for member, kind in ((leg.giver, Kind.TRADED), (leg.taker, Kind.TRADE))
    }
    return people | changed
