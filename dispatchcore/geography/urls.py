from django.urls import path

from dispatchcore.geography import api, views
from dispatchcore.geography.challenges import api as challenges_api
from dispatchcore.geography.challenges import views as challenges
from dispatchcore.geography.roads import api as roads_api
from dispatchcore.geography.roads import views as roads

pages = [
    path("boxes/", views.boxes, name="boxes"),
    path("close-boxes/", views.close, name="close-boxes"),
    path("boxes/<code:number>/", views.box, name="box"),
    path("boxes/<code:number>/challenge/", challenges.new, name="new-challenge"),
    path("boxes/<code:number>/worksheet/<code:station>/", challenges.trial, name="trial-worksheet"),
    path("challenges/", challenges.challenges, name="challenges"),
    path("challenges/<id:pk>/", challenges.challenge, name="challenge"),
    path("challenges/<id:pk>/pdf/", challenges.pdf, name="challenge-pdf"),
    path("challenges/<id:pk>/worksheets/<code:station>/", challenges.worksheet, name="worksheet"),
    path("roads/", roads.roads, name="roads"),
    path("roads/start/", roads.start, name="roads-start"),
    path("roads/jobs/<id:pk>/", roads.progress, name="roads-job"),
    path("roads/rebuilds/<id:pk>/", roads.rebuild, name="rebuild"),
]
calls = [
    path("boxes/", api.Boxes.as_view()),
    path("boxes/<code:number>/listing/", api.StationOrder.as_view()),
    path("boxes/<code:number>/history/", api.PastListings.as_view()),
    path("boxes/<code:number>/route/<code:station>/", roads_api.Route.as_view()),
    path("hazards/", api.Hazards.as_view()),
    path("hazards/<id:pk>/", api.OneHazard.as_view()),
    path("positions/", api.Positions.as_view()),
    path("units/<code:designator>/position/", api.OnePosition.as_view()),
    path("roads/", roads_api.Roads.as_view(), name="roads-in-view"),
    path("roads/marks/", roads_api.Marks.as_view()),
    path("roads/jobs/<id:pk>/", roads_api.RoadsJob.as_view()),
    path("roads/rebuilds/", roads_api.Rebuilds.as_view()),
    path("roads/rebuilds/<id:pk>/publish/", roads_api.Publish.as_view()),
    path("time-studies/calculate/", challenges_api.Calculate.as_view()),
    path("time-studies/candidates/", api.CloseCalls.as_view()),
    path("challenges/", challenges_api.Challenges.as_view()),
    path("challenges/<id:pk>/", challenges_api.OneChallenge.as_view()),
    path("challenges/<id:pk>/pdf/", challenges_api.ChallengePdf.as_view()),
    path("challenges/<id:pk>/worksheets/<code:station>/", challenges_api.SaveWorksheet.as_view()),
    *(path(f"challenges/<id:pk>/{word}/", step.as_view()) for word, step in challenges_api.STEPS.items()),
]
