from django.apps import AppConfig


class TablesConfig(AppConfig):
    name = "dispatchcore.tables"
    verbose_name = "Import and export"

    def ready(self) -> None:
        from dispatchcore.tables import uploads  # noqa: F401
        from dispatchcore.tables.kinds import boxes, listings, members, stations, units
        from dispatchcore.tables.registry import register

        register(stations.KIND, units.KIND, members.KIND, boxes.KIND, listings.KIND)
