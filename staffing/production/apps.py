from django.apps import AppConfig
from django.db.models.signals import post_save

from dispatchcore.clock.startup import after_migrate


class ProductionConfig(AppConfig):
    name = "staffing.production"
    verbose_name = "Unit hours and response times"

    def ready(self) -> None:
        from dispatchcore.incidents.models import Incident, UnitResponse
        from dispatchcore.tables.registry import register
        from staffing.production import timers
        from staffing.production.history.kind import KIND
        from staffing.production.performance import days

        register(KIND)
        after_migrate(self, timers.start)
        post_save.connect(days.after_response_saved, sender=UnitResponse)
        post_save.connect(days.after_call_saved, sender=Incident)
