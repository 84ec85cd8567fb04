from django.apps import AppConfig


class GeographyConfig(AppConfig):
    name = "dispatchcore.geography"
    verbose_name = "Boxes and hazards"

    def ready(self) -> None:
        from dispatchcore.geography import cards  # noqa: F401
        from dispatchcore.geography.roads import services  # noqa: F401
