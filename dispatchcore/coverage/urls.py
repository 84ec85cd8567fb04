from django.urls import path

from dispatchcore.coverage import api, views

pages = [path("coverage/cells/", views.cells, name="coverage-cells")]
calls = [path("coverage/", api.Coverage.as_view()), path("requests/<id:pk>/cost/", api.RequestCost.as_view())]
