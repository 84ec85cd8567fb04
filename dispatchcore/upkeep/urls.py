from django.urls import path

from dispatchcore.upkeep import health

pages = [path("health/", health.health)]
calls = [path("metrics/", health.Metrics.as_view())]
