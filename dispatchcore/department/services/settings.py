from dispatchcore.clock.desk import writing
from dispatchcore.department.changes import settings_changed
from dispatchcore.department.differences import check_fields, differences
from dispatchcore.department.models import Department
from dispatchcore.department.selectors import department
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput


def save_settings(*, actor: Actor, settings: Department) -> None:
    actor.require(Right.ADMINISTER)
    check_fields(settings)
    for field in ("remind_officers_minutes", "tell_chiefs_minutes"):
        if getattr(settings, field) > settings.report_window_minutes:
            raise BadInput("A reminder cannot come before the report window opens.", field=field)
    with writing():
        if found := differences(department(), settings):
            settings.save(update_fields=[difference.field for difference in found])
            record(actor, Topic.ROSTER, f"Changed the settings: {'; '.join(map(str, found))}.")
            settings_changed.send(Department, actor=actor)
