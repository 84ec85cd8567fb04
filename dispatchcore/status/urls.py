from django.urls import path

from dispatchcore.status.api import arrangements as arrangements_api
from dispatchcore.status.api import requests as requests_api
from dispatchcore.status.api import stations as stations_api
from dispatchcore.status.api import units as units_api
from dispatchcore.status.services.requests import DECISIONS
from dispatchcore.status.views import arrangements, requests, restrictions, units

pages = [
    path("units/<code:designator>/", units.unit, name="unit"),
    path("units/<code:designator>/release/", units.release, name="release"),
    path("requests/", requests.requests, name="requests"),
    path("requests/<id:pk>/", requests.one_request, name="request"),
    path("stations/<code:number>/request/", requests.ask, name="ask"),
    path("stations/<code:number>/commitment/", arrangements.commit, name="commit"),
    path("stations/<code:number>/lift/", restrictions.lift, name="lift"),
    path("restrictions/", restrictions.restrictions, name="restrictions"),
    path("exceptions/", arrangements.standing, name="exceptions"),
    path("exceptions/new/", arrangements.record_exception, name="record-exception"),
    path("exceptions/dedicate/", arrangements.dedicate, name="dedicate"),
    path("exceptions/<slug:kind>/<id:pk>/end/", arrangements.end_early, name="end-early"),
]
calls = [
    path("units/", units_api.Units.as_view()),
    path("units/<code:designator>/", units_api.OneUnit.as_view()),
    path("units/<code:designator>/history/", units_api.History.as_view()),
    path("units/<code:designator>/status/", units_api.SetStatus.as_view()),
    path("units/<code:designator>/release/", units_api.Release.as_view()),
    path("stations/", stations_api.Stations.as_view()),
    path("stations/<code:number>/", stations_api.OneStation.as_view()),
    path("stations/<code:number>/lift/", stations_api.Lift.as_view()),
    path("restrictions/", stations_api.Restrictions.as_view()),
    path("requests/", requests_api.Requests.as_view()),
    path("requests/<id:pk>/", requests_api.OneRequest.as_view()),
    *(path(f"requests/<id:pk>/{word}/", requests_api.Decide.as_view(decision=word)) for word in DECISIONS),
]
for name, view in (
    ("commitments", arrangements_api.Commitments),
    ("exceptions", arrangements_api.Exceptions),
    ("dedications", arrangements_api.Dedications),
):
    calls += [
        path(f"{name}/", view.as_view()),
        path(f"{name}/<id:pk>/end/", arrangements_api.EndEarly.as_view(serializer_class=view.serializer_class)),
    ]
