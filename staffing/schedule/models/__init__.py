from staffing.schedule.models.cover import Offer, Trade, Vacancy
from staffing.schedule.models.roster import Period, Placement, Policy, Rotation
from staffing.schedule.models.station import Doubt, Muster, Rider, Seating

__all__ = [
    "Doubt",
    "Muster",
    "Offer",
    "Period",
    "Placement",
    "Policy",
    "Rider",
    "Rotation",
    "Seating",
    "Trade",
    "Vacancy",
]
