from django.urls import path

from staffing.transfers import api, views
from staffing.transfers.services.moves import STEPS

polls = [path("coverage/live/", views.coverage_live, name="coverage-live")]
pages = [
    path("coverage/", views.coverage, name="coverage"),
    path("coverage/try/", views.try_moves, name="transfer-try"),
    path("coverage/button/", views.button, name="transfer-button"),
    path("transfers/", views.log, name="transfers"),
    path("transfers/<id:pk>/", views.one_transfer, name="transfer"),
]
calls = [
    path("transfers/", api.Transfers.as_view()),
    path("transfers/recommendation/", api.Recommendation.as_view()),
    path("transfers/try/", api.Trial.as_view()),
    path("transfers/direct/", api.Direct.as_view()),
    path("transfers/prompts/", api.Raised.as_view()),
    path("transfers/export/", api.TransfersExport.as_view()),
    path("transfers/<id:pk>/", api.OneTransfer.as_view()),
    *(path(f"transfers/<id:pk>/{word}/", api.TransferStep.as_view(step=word)) for word in STEPS),
]
