from django.urls import path

from staffing.reports.api import slots as slots_api
from staffing.reports.api import staffing as staffing_api
from staffing.reports.views import announcements, board, checks, stations

polls = [path("board/live/", board.live_board, name="live-board")]
pages = [
    path("board/", board.county_board, name="board"),
    path("stations/", stations.stations, name="stations"),
    path("stations/<code:number>/", stations.station, name="station"),
    path("stations/<code:number>/report/", stations.report, name="report"),
    path("stations/<code:number>/report/preview/", stations.report_preview, name="report-preview"),
    path("stations/<code:number>/no-change/", stations.one_tap, {"scheduled": False}, name="no-change"),
    path("stations/<code:number>/as-scheduled/", stations.one_tap, {"scheduled": True}, name="as-scheduled"),
    path("checks/", checks.checks, name="checks"),
    path("checks/verify/", checks.verify, name="verify"),
    path("checks/<code:number>/duty/", checks.do_duty, name="do-duty"),
    path("announcements/", announcements.announcements, name="announcements"),
    path("announcements/<id:pk>/", announcements.announcement, name="announcement"),
    path("announcements/<id:pk>/transmitted/", announcements.transmitted, name="transmitted"),
]
calls = [
    path("stations/<code:number>/staffing/", staffing_api.Staffing.as_view()),
    path("stations/<code:number>/staffing/preview/", staffing_api.Preview.as_view()),
    path("stations/<code:number>/verify/", slots_api.Verify.as_view()),
    path("checks/", slots_api.Checks.as_view()),
    path("battalions/<code:number>/duties/", slots_api.DoDuty.as_view()),
    path("announcements/", slots_api.Announcements.as_view()),
    path("announcements/preview/", slots_api.PreviewAnnouncement.as_view()),
    path("announcements/<id:pk>/", slots_api.OneAnnouncement.as_view()),
    path("announcements/<id:pk>/transmitted/", slots_api.Transmitted.as_view()),
]
