from staffing.schedule.models.cover import Offer, Trade, Vacancy
from staffing.schedule.models.roster import Period, Placement, Policy, Rotation
from staffing.schedule.models.station import Doubt, Rider, Seating

__all__ = ["Doubt", "Offer", "Period", "Placement", "Policy", "Rider", "Rotation", "Seating", "Trade", "Vacancy"]
