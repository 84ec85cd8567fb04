from django.apps import AppConfig


class TablesConfig(AppConfig):
    name = "dispatchcore.tables"
    verbose_name = "Import and export"

    def ready(self) -> None:
        from dispatchcore.tables.kinds import boxes, listings, members, stations, units
        from dispatchcore.tables.registry import register
        from dispatchcore.web import uploads  # noqa: F401

        register(stations.KIND, units.KIND, members.KIND, boxes.KIND, listings.KIND)
