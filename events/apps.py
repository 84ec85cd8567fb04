from django.apps import AppConfig


class EventsConfig(AppConfig):
    name = "events"
    verbose_name = "Scheduled events"

    def ready(self) -> None:
        from events import cards  # noqa: F401
        from events.services import deadlines  # noqa: F401
