from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class ScheduleConfig(AppConfig):
    name = "staffing.schedule"
    verbose_name = "The schedule"

    def ready(self) -> None:
        from dispatchcore.department.changes import roster_changed, settings_changed
        from dispatchcore.tables.registry import register
        from staffing.schedule import cards  # noqa: F401
        from staffing.schedule.kind import KIND
        from staffing.schedule.services import rotations, vacancies, watch  # noqa: F401

        register(KIND)
        after_migrate(self, rotations.load_defaults)
        roster_changed.connect(rotations.after_roster_change)
        settings_changed.connect(watch.plan_midnight)
