from django.apps import AppConfig


class GeographyConfig(AppConfig):
    name = "dispatchcore.geography"
    verbose_name = "Boxes and hazards"
