from django.urls import path

from staffing.production.api import hours as hours_api
from staffing.production.api import times as times_api
from staffing.production.views import history, hours, times

pages = [
    path("production/", hours.production, name="production"),
    path("production/periods/", hours.behind, name="production-periods"),
    path("production/monthly/", hours.monthly, name="production-monthly"),
    path("performance/", times.performance, name="performance"),
    path("history/", history.upload, name="history"),
    path("history/progress/<id:pk>/", history.progress, name="history-progress"),
    path("history/<id:pk>/", history.one_import, name="history-import"),
]
calls = [
    path("production/", hours_api.UnitHours.as_view()),
    path("production/export/", hours_api.HoursExport.as_view()),
    path("production/periods/", hours_api.Behind.as_view()),
    path("production/monthly/", hours_api.Monthly.as_view()),
    path("performance/", times_api.Performance.as_view()),
    path("performance/export/", times_api.TimesExport.as_view()),
    path("history/", times_api.HistoryImports.as_view()),
    path("history/<id:pk>/", times_api.OneHistoryImport.as_view()),
]
