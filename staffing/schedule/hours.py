"""Each career member's hours in one work period."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

from django.db.models import Q

from dispatchcore.department.models import Member
from dispatchcore.department.selectors import department
from dispatchcore.rules.slots import Slot
from dispatchcore.web.downloads import Cell
from staffing.schedule.models import Policy
from staffing.schedule.rules.hours import Hours, hours_of, limit_for, period_holding
from staffing.schedule.timelines import timelines

HEADINGS = (
    "id_number last_name first_name station period_starts period_ends hours limit over_limit overtime_shifts "
    "traded_away worked_for_others absent"
).split()


@dataclass(frozen=True)
class WorkPeriod:
    first_day: date
    days: int
    starts: datetime
    ends: datetime

    @classmethod
    def holding(cls, day: date) -> "WorkPeriod":
        policy, zone = Policy.current(), department().zone
        first = period_holding(day, policy.work_period_from, days := policy.work_period_days)
        return cls(first, days, Slot(first, "0700", zone).at, Slot(first + timedelta(days=days), "0700", zone).at)

    @property
    def limit(self) -> int:
        return limit_for(self.days)

    def hours(self, scope: Q) -> list[tuple[Member, Hours]]:
        members = Member.objects.filter(scope).exclude(kind=Member.Kind.VOLUNTEER).select_related("station")
        people = timelines(members, self.starts, self.ends)
        found = [(m, hours_of(each, self.starts, self.ends, self.days)) for m, each in people.items()]
        return [(member, each) for member, each in found if each.worked or each.worked_for_others or each.absent]

    def row(self, member: Member, hours: Hours) -> list[Cell]:
        figures = hours.worked, hours.limit, hours.over, hours.overtime_shifts, hours.traded_away
        who = member.id_number, member.last_name, member.first_name, member.station.number if member.station else ""
        rounded = [round(each, 2) for each in (*figures, hours.worked_for_others, hours.absent)]
        return [*who, self.starts, self.ends, *rounded]
