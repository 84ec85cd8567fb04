from django.urls import path

from dispatchcore.tables import api, views

pages = [
    path("tables/", views.tables, name="tables"),
    path("tables/<slug:kind>/import/", views.import_table, name="import"),
    path("tables/<slug:kind>/export/", views.export, name="export"),
    path("tables/<slug:kind>/template/", views.template, name="table-template"),
]
calls = [
    path("tables/", api.Tables.as_view()),
    path("tables/<slug:kind>/import/", api.Import.as_view()),
    path("tables/<slug:kind>/export/", api.Export.as_view()),
]
