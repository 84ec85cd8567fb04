from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class DepartmentConfig(AppConfig):
    name = "dispatchcore.department"

    def ready(self) -> None:
        from dispatchcore.department import cards, defaults  # noqa: F401

        after_migrate(self, defaults.load)
