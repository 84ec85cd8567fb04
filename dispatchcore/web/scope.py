from django.db.models import Q

from dispatchcore.rules.access import Actor, Right


def within(actor: Actor, right: Right, path: str = "station") -> Q:
    """Narrows rows to the stations where the actor holds the right. `path` leads to the station; "" is itself."""
    reach = actor.reach(right)
    if reach.everywhere:
        return Q(pk__isnull=False)
    prefix = f"{path}__" if path else ""
    scope = Q(**{f"{prefix}pk__in": reach.stations}) | Q(**{f"{prefix}battalion__in": reach.battalions - {None}})
    if None in reach.battalions:
        scope |= Q(**{f"{prefix}battalion": None, f"{prefix}pk__isnull": False})
    return scope
