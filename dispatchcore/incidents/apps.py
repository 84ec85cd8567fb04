from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class IncidentsConfig(AppConfig):
    name = "dispatchcore.incidents"
    verbose_name = "Dispatch"

    def ready(self) -> None:
        from dispatchcore.department.changes import roster_changed
        from dispatchcore.incidents import cards, defaults  # noqa: F401
        from dispatchcore.incidents.services import assignments, gaps
        from dispatchcore.status.changes import service_changed

        after_migrate(self, defaults.load)
        roster_changed.connect(assignments.keep_units_on_calls)
        service_changed.connect(gaps.after_service_change)
