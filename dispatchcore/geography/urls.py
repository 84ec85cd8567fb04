from django.urls import path

from dispatchcore.geography import api

calls = [
    path("boxes/", api.Boxes.as_view()),
    path("boxes/<code:number>/listing/", api.StationOrder.as_view()),
    path("hazards/", api.Hazards.as_view()),
    path("hazards/<id:pk>/", api.OneHazard.as_view()),
    path("positions/", api.Positions.as_view()),
    path("units/<code:designator>/position/", api.OnePosition.as_view()),
]
