from django.apps import AppConfig


class StatusConfig(AppConfig):
    name = "dispatchcore.status"
    verbose_name = "Staffing and status"

    def ready(self) -> None:
        from dispatchcore.department import changes
        from dispatchcore.status import cards  # noqa: F401
        from dispatchcore.status.services import arrangements, refresh, requests  # noqa: F401

        changes.roster_changed.connect(refresh.after_roster_change)
        changes.settings_changed.connect(refresh.after_settings_change)
