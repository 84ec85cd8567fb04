from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class DepartmentConfig(AppConfig):
    name = "dispatchcore.department"

    def ready(self) -> None:
        from dispatchcore.clock import sweep
        from dispatchcore.department import cards, defaults, selectors  # noqa: F401

        sweep.local_zone = lambda: selectors.department().zone
        after_migrate(self, defaults.load)
