from django.urls import path

from dispatchcore.journal import api, views

pages = [
    path("journal/", views.journal, name="journal"),
    path("notices/", views.notices, name="notices"),
    path("notices/acknowledge/", views.acknowledge, name="acknowledge"),
]
calls = [
    path("journal/", api.Journal.as_view()),
    path("notices/", api.Notices.as_view()),
    path("notices/<id:pk>/acknowledge/", api.Acknowledge.as_view()),
]
