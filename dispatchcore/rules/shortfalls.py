"""Why a unit has no crew, or a station a lower model than its head count allows."""

from dispatchcore.rules.crews import CrewKind, Staffing
from dispatchcore.rules.people import Pool, Q
from dispatchcore.rules.staffing import MULTIPLE_UNIT_HEAD_COUNT, Model
from dispatchcore.rules.units import Als, Apparatus, Category
from dispatchcore.rules.wording import listed


def why_no_crew(unit: Apparatus, staffing: Staffing) -> str:
    pool = staffing.pool
    if pool.totals.qualified < 2:
        return f"{'only one person' if pool.totals.qualified else 'nobody'} qualified on duty (GO 06-29 §II.C)"
    if unit.category is Category.TERTIARY:
        if staffing.model is Model.UNAVAILABLE:
            return "the station is unavailable due to staffing (GO 06-29 §II.C)"
        return "no driver is left over from the primary crews (GO 03-11 §I.D.3)"

    transport = unit.category is Category.TRANSPORT
    if transport and not staffing.lineup.ems:
        return f"{_lack(staffing, suppression=0, ems=1)} (GO 06-29 §V.B)"
    if not transport and not staffing.lineup.suppression:
        return f"{_lack(staffing, suppression=1, ems=0)} (GO 06-29 §II.C)"

    kind = CrewKind.EMS if transport else CrewKind.SUPPRESSION
    crews = [crew for crew in staffing.crews if crew.kind is kind]
    if staffing.terms.ties and crews and not any(unit in crew.reach for crew in crews):
        tied = dict.fromkeys(other.designator for crew in crews for other in crew.reach)
        return f"the crew is tied to {listed(tied)} (GO 06-29 §III.A)"
    if unit.als is Als.REQUIRED and not any(crew.als for crew in crews):
        return f"no ALS clinician {'is free for it' if pool.have(Q.ALS) else 'on duty'} (GO 03-11 §II.F)"
    if unit.specialty:
        return f"no {unit.specialty.label.lower()} qualification in the crew (GO 03-11 §II.F)"
    return "the crew is tied to a unit that it cannot staff (GO 06-29 §III.A)"


def why_model(staffing: Staffing) -> str:
    """One sentence on the model, which names what holds it below the head count's ceiling."""
    qualified, lineup = staffing.pool.totals.qualified, staffing.lineup
    opening = f"{qualified} qualified"
    if staffing.terms.exception == (lineup.suppression, lineup.ems) and not lineup.shared:
        return f"{opening}, under the Fire Chief's exception (GO 06-29 §I.C)"
    ceilings = ((MULTIPLE_UNIT_HEAD_COUNT, Model.MULTIPLE), (5, Model.DEDICATED), (3, Model.FIRST_UNIT_ONLY))
    ceiling = next((model for least, model in (*ceilings, (2, Model.EMS_ONLY)) if qualified >= least), None)
    if ceiling in (None, staffing.model):
        return f"{opening} (GO 06-29 §IV)"
    next_up = {Model.UNAVAILABLE: (0, 1), Model.EMS_ONLY: (1, 0), Model.FIRST_UNIT_ONLY: (1, 1)}
    suppression, ems = next_up.get(staffing.model, (1, 2))
    return f"{opening}, but {_lack(staffing, suppression=suppression, ems=ems)} (GO 06-29 §II.C)"


def _lack(staffing: Staffing, *, suppression: int, ems: int) -> str:
    pool: Pool = staffing.pool
    if (qualified := pool.totals.qualified) < 3 * suppression + 2 * ems:
        return f"only {qualified} qualified on duty, and a suppression crew is 3"
    needs = (
        (Q.DRIVER, "driver", suppression + ems),
        (Q.EMT, "EMT", suppression + ems),
        (Q.OFFICER, "officer", suppression if staffing.terms.officer_required else 0),
        (Q.FIREFIGHTER, "firefighter", 3 * suppression),
    )
    short = [_few(pool.have(q), noun) for q, noun, needed in needs if pool.have(q) < needed]
    if short:
        return f"{listed(short)} on duty"
    if not suppression:
        return "the only driver is also the only EMT"
    return "the qualifications are held by too few people to fill every seat"


def _few(number: int, noun: str) -> str:
    return {0: f"no {noun}", 1: f"only one {noun}"}.get(number, f"only {number} {noun}s")
