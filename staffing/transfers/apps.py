from django.apps import AppConfig


class TransfersConfig(AppConfig):
    name = "staffing.transfers"

    def ready(self) -> None:
        from dispatchcore.department.changes import roster_changed
        from dispatchcore.incidents.changes import posted
        from dispatchcore.status.changes import availability_changed
        from staffing.transfers import cards  # noqa: F401
        from staffing.transfers.services import course, moves, watch  # noqa: F401

        posted.connect(course.follow_units)
        roster_changed.connect(course.keep_stations)
        for change in (posted, availability_changed):
            change.connect(watch.look_soon)
