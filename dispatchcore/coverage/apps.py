from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class CoverageConfig(AppConfig):
    name = "dispatchcore.coverage"

    def ready(self) -> None:
        from dispatchcore.coverage import defaults

        after_migrate(self, defaults.load)
