from django.apps import AppConfig

from dispatchcore.clock.startup import after_migrate


class ClockConfig(AppConfig):
    name = "dispatchcore.clock"
    verbose_name = "Timers"

    def ready(self) -> None:
        after_migrate(self, self.add_single_rows)

    def add_single_rows(self) -> None:
        for name in ("Desk", "Heartbeat"):
            self.get_model(name)._default_manager.get_or_create(pk=1)
