from django.urls import path

from dispatchcore.incidents.api import course, recommendations
from dispatchcore.incidents.api import failures as failures_api
from dispatchcore.incidents.api import incidents as incidents_api
from dispatchcore.incidents.api import responses as responses_api
from dispatchcore.incidents.views import backup, buttons, console, failures, patterns
from dispatchcore.incidents.views import calls as call_pages

pages = [
    path("dispatch/", console.console, name="console"),
    path("dispatch/recommend/", console.recommend, name="recommend"),
    path("dispatch/live/", console.in_progress, name="in-progress"),
    path("dispatch/hazmat/", console.hazmat_level, name="hazmat-level"),
    path("dispatch/fire-danger/", console.fire_danger, name="fire-danger"),
    path("dispatch/attended/", console.attended, name="attended"),
    path("dispatch/shorthand/", buttons.shorthand, name="shorthand"),
    path("calls/", call_pages.calls, name="calls"),
    path("calls/button/", buttons.button, name="call-button"),
    path("calls/own/live/", call_pages.own_units_live, name="own-units"),
    path("calls/printouts/<id:pk>/", call_pages.printout, name="printout"),
    path("calls/<id:pk>/", call_pages.call, name="call"),
    path("calls/<id:pk>/live/", call_pages.call_live, name="call-live"),
    path("calls/<id:pk>/add/", call_pages.add, name="call-add"),
    path("calls/<id:pk>/add/recommend/", call_pages.recommend_addition, name="recommend-addition"),
    path("failures/", failures.log, name="failures"),
    path("failures/<id:pk>/", failures.failure, name="failure"),
    path("patterns/", patterns.patterns, name="patterns"),
    path("patterns/<code:code>/", patterns.pattern, name="pattern"),
    path("backup/", backup.backup, name="backup"),
    path("backup/pack/", backup.pack, name="pack"),
]
_UNIT = "incidents/<id:pk>/units/<code:designator>/"
calls = [
    path("recommendation/", recommendations.Recommendation.as_view()),
    path("call-types/", recommendations.CallTypes.as_view()),
    path("fire-danger/", recommendations.FireDangerClass.as_view()),
    path("hazmat-signs/", recommendations.HazmatSigns.as_view()),
    path("hazmat-level/", recommendations.HazmatLevel.as_view()),
    path("incidents/", incidents_api.Incidents.as_view()),
    path("incidents/backfill/", incidents_api.Backfill.as_view()),
    path("incidents/<id:pk>/", incidents_api.OneIncident.as_view()),
    path("incidents/<id:pk>/recommendation/", recommendations.AdditionRecommendation.as_view()),
    path("incidents/<id:pk>/additions/", incidents_api.Additions.as_view()),
    path("incidents/<id:pk>/remarks/", course.Remarks.as_view()),
    path("incidents/<id:pk>/updates/", course.Updates.as_view()),
    path("incidents/<id:pk>/command/", course.Command.as_view()),
    path("incidents/<id:pk>/hold/", course.Hold.as_view()),
    path("incidents/<id:pk>/close/", course.Close.as_view()),
    path("incidents/<id:pk>/requests-to-respond/", course.Bids.as_view()),
    path(_UNIT, responses_api.UnitState.as_view()),
    path(f"{_UNIT}switch/", responses_api.Switch.as_view()),
    path(f"{_UNIT}return/", responses_api.Return.as_view()),
    path(f"{_UNIT}extra/", responses_api.Extra.as_view()),
    path("requests-to-respond/<id:pk>/", course.DecideBid.as_view()),
    path("unfilled/<id:pk>/fill/", course.FillGap.as_view()),
    path("unfilled/<id:pk>/dismiss/", course.DismissGap.as_view()),
    path("prompts/", course.Prompts.as_view()),
    path("prompts/<id:pk>/done/", course.FinishPrompt.as_view()),
    path("stations/<code:number>/attended/", course.Attended.as_view()),
    path("cad/messages/", responses_api.Messages.as_view()),
    path("failures/", failures_api.Failures.as_view()),
    path("failures/export/", failures_api.Export.as_view()),
    path("failures/repeats/", failures_api.Repeats.as_view()),
    path("failures/<id:pk>/", failures_api.OneFailure.as_view()),
    path("failures/<id:pk>/review/", failures_api.Review.as_view()),
    path("failures/<id:pk>/void/", failures_api.Void.as_view()),
]
