from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Station
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import Conflict
from dispatchcore.status.facts import gather
from dispatchcore.status.models import Restriction
from dispatchcore.status.services.refresh import refresh


def lift(*, actor: Actor, station: Station, note: str = "") -> Restriction:
    """Only the station's own battalion chief, and only once the cause has gone (GO 06-29 §V.E.2)."""
    actor.require(Right.LIFT, station)
    with writing() as now:
        restriction = station.restrictions.filter(ends=None).first()
        if restriction is None:
            raise Conflict(f"{station} is not on closest available restriction.")
        if gather(station, now).restriction_cause_stands:
            raise Conflict(
                f"{station} still has no crew for a BLS transport unit, so it stays restricted (GO 06-29 §V.E.2)."
            )
        restriction.ends, restriction.lifted_by, restriction.note = max(now, restriction.starts), actor.name, note
        restriction.save()
        text = f"{actor.name} lifted the closest available restriction at {station}. {note}".strip()
        record(actor, Topic.RESTRICTION, text, station_id=station.pk)
        people = (
            recipients.station_leaders(station) + recipients.chiefs(station) + recipients.duty_chiefs(both_sides=True)
        )
        others = [person for person in people if person.pk != actor.user_id]
        notify(others, subject=f"{station}: restriction lifted", body=text, link=station.get_absolute_url())
        refresh(station.pk, actor=actor, because=text)
        return restriction
