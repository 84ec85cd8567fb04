from typing import Any

from dispatchcore.department import selectors
from dispatchcore.department.models import Station
from dispatchcore.rules.access import Right, Role
from dispatchcore.web.home import card
from dispatchcore.web.pages import Request


@card("setup/card.html", order=0)
def set_up(request: Request) -> dict[str, Any] | None:
    if request.actor.may(Right.ADMINISTER) and (selectors.department().setting_up or not Station.objects.exists()):
        return {}
    return None


@card("department/duty_card.html", order=70)
def duty_chief(request: Request) -> dict[str, Any]:
    return {"tours": selectors.tours_on_duty().values()}


@card("department/admin_card.html", order=60)
def administration(request: Request) -> dict[str, Any] | None:
    if not request.actor.holds(Role.ADMINISTRATOR):
        return None
    return {"adrift": Station.objects.filter(on_roster=True, battalion=None).count()}
