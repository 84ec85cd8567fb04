from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class ReportsConfig(AppConfig):
    name = "staffing.reports"
    verbose_name = "0700, 1500 and 2200"

    def ready(self) -> None:
        from dispatchcore.department.changes import settings_changed
        from staffing.reports import cards, timers  # noqa: F401

        after_migrate(self, timers.start)
        settings_changed.connect(timers.replan)
