"""The makings of the grid of routes against roles."""

from dataclasses import dataclass, field

from dispatchcore.rules.access import Role

# Everyone in `tests.county`, and two who hold no role. Station roles are at 823, in Battalion 1.
EVERYONE = {role.value for role in Role} | {"other_officer", "other_chief"}
PUBLIC = EVERYONE | {"anonymous", "no_role"}
NOBODY = set()

PSC = {"psc_dispatcher", "psc_supervisor"}
SUPERVISOR = {"psc_supervisor"}
LEADERS = {"station_officer", "volunteer_chief", "battalion_chief"}
REPORTERS = LEADERS | SUPERVISOR
NOT_MEMBERS = EVERYONE - {"member"}
READERS_OF_823 = NOT_MEMBERS - {"other_officer", "other_chief"}
ADMINS = {"psc_supervisor", "administrator"}


@dataclass(frozen=True)
class Row:
    """`path` may hold the names of `scene`, in braces. `data` is enough to reach the check of scope."""

    method: str
    path: str
    allowed: set
    data: dict = field(default_factory=dict)


def get(path, allowed):
    return Row("get", path, allowed)


def post(path, allowed, **data):
    return Row("post", path, allowed, data)
