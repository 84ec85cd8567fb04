from dispatchcore.department.models.accounts import RoleHeld, Token, User
from dispatchcore.department.models.calendar import CalendarEntry, CalendarFeed
from dispatchcore.department.models.duty import Condition, DutyTour
from dispatchcore.department.models.roster import Battalion, Member, Station, Unit, UnitType
from dispatchcore.department.models.settings import Department

__all__ = [
    "Battalion",
    "CalendarEntry",
    "CalendarFeed",
    "Condition",
    "Department",
    "DutyTour",
    "Member",
    "RoleHeld",
    "Station",
    "Token",
    "Unit",
    "UnitType",
    "User",
]
