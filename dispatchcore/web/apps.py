from django.apps import AppConfig
from django.urls import register_converter

from dispatchcore.clock.startup import after_migrate


class WebConfig(AppConfig):
    name = "dispatchcore.web"

    def ready(self) -> None:
        from dispatchcore.web import converters, housekeeping

        register_converter(converters.Id, "id")
        register_converter(converters.Code, "code")
        after_migrate(self, housekeeping.start)
