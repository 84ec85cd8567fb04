from django.urls import path

from dispatchcore.department.models import CalendarFeed
from dispatchcore.department.views.calendar import subscribe
from staffing.schedule.api import cover as cover_api
from staffing.schedule.api import periods as periods_api
from staffing.schedule.api import roster as roster_api
from staffing.schedule.api import stations as stations_api
from staffing.schedule.services import trades, vacancies
from staffing.schedule.views import cover, forecast, members, stations

pages = [
    path("schedule/", members.mine, name="my-schedule"),
    path("schedule/subscribe/", subscribe, {"of": CalendarFeed.Of.SCHEDULE}, name="schedule-subscribe"),
    path("schedule/feed/<slug:secret>.ics", members.feed, name="schedule-feed"),
    path("schedule/periods/<id:pk>/end/", members.end_period, name="end-period"),
    path("members/<code:id_number>/", members.theirs, name="member"),
    path("members/<code:id_number>/door/", members.door, name="door"),
    path("trades/<id:pk>/", cover.trade, name="trade"),
    path("vacancies/<id:pk>/", cover.vacancy, name="vacancy"),
    path("hours/", stations.hours, name="work-hours"),
    path("stations/<code:number>/schedule/", stations.day, name="station-schedule"),
    path("stations/<code:number>/riding/", stations.seat, name="riding"),
    path("forecast/", forecast.county, name="forecast"),
    path("forecast/<code:number>/", forecast.station, name="station-forecast"),
    path("forecast/<code:number>/offer/", cover.offer, name="offer"),
]
calls = [
    path("forecast/", stations_api.Forecast.as_view()),
    path("schedule/", periods_api.Schedule.as_view()),
    path("schedule/periods/", periods_api.Periods.as_view()),
    path("schedule/periods/<id:pk>/end/", periods_api.EndPeriod.as_view()),
    path("schedule/check-in/", periods_api.CheckIn.as_view()),
    path("schedule/check-out/", periods_api.CheckOut.as_view()),
    path("schedule/rotations/", roster_api.Rotations.as_view()),
    path("schedule/placements/", roster_api.Placements.as_view()),
    path("schedule/hours/", stations_api.WorkHours.as_view()),
    path("schedule/feed/", periods_api.ScheduleFeed.as_view()),
    path("roster/", roster_api.Roster.as_view()),
    path("stations/<code:number>/scheduled/", stations_api.Scheduled.as_view()),
    path("stations/<code:number>/riding/", stations_api.Riding.as_view()),
    path("trades/", cover_api.Trades.as_view()),
    *(path(f"trades/<id:pk>/{word}/", cover_api.TradeStep.as_view(step=word)) for word in trades.STEPS),
    path("vacancies/", cover_api.Vacancies.as_view()),
    *(path(f"vacancies/<id:pk>/{word}/", cover_api.VacancyStep.as_view(step=word)) for word in vacancies.STEPS),
]
