"""A unit's status from its crew and its causes, and the closest available restriction (GO 06-29 §V)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dispatchcore.rules.away import Away, Outing, crews_away
from dispatchcore.rules.crews import Crew, CrewKind, FreeCrew, Staffing
from dispatchcore.rules.hours import CountsAs, produced_as
from dispatchcore.rules.matching import match
from dispatchcore.rules.shortfalls import why_no_crew
from dispatchcore.rules.units import Als, Apparatus, Category
from dispatchcore.rules.wording import Labelled, listed


class Status(Labelled):
    AIQ = "AIQ", "Available in quarters"
    AOR = "AOR", "Available on radio"
    OOS = "OOS", "Out of service"
    UAS = "UAS", "Unavailable due to staffing"
    UAT = "UAT", "Unavailable for training"
    UAD = "UAD", "Unavailable on a detail"


UNAVAILABLE = (Status.OOS, Status.UAS, Status.UAT, Status.UAD)


class Cause(Labelled):
    """In order of precedence: a unit shows the first that it has."""

    APPARATUS = "apparatus", "Apparatus"
    EQUIPMENT = "equipment", "Equipment"
    FAILURE = "failure", "Failure to respond"
    DETAIL = "detail", "Detail"
    TRAINING = "training", "Training"
    STAFFING = "staffing", "Staffing"


OOS_CAUSES = [Cause.APPARATUS, Cause.EQUIPMENT]
STATUS_OF = {
    Cause.APPARATUS: Status.OOS,
    Cause.EQUIPMENT: Status.OOS,
    Cause.FAILURE: Status.UAS,
    Cause.DETAIL: Status.UAD,
    Cause.TRAINING: Status.UAT,
    Cause.STAFFING: Status.UAS,
}


class UnitStaffing(Labelled):
    DEDICATED = "dedicated", "Dedicated"
    FIRST_UNIT_ONLY = "first_unit_only", "First unit only"
    NONE = "none", "No crew"


@dataclass(frozen=True)
class Loss:
    """One reason that a unit cannot serve."""

    cause: Cause
    why: str
    takes_crew: bool = False


@dataclass(frozen=True)
class UnitFacts:
    unit: Apparatus
    losses: tuple[Loss, ...] = ()
    on_radio: bool = False
    signed_on: bool = False  # one-person units only
    call: str = ""  # the number of the call that it is on, which is a fact apart from its status
    divertible: bool = False
    aboard: int | None = None
    covering: str = ""  # the number of the station to which it has been transferred

    @property
    def outing(self) -> Outing | None:
        if self.call or self.covering or any(loss.takes_crew for loss in self.losses):
            return Outing(self.unit, on_call=bool(self.call or self.covering), aboard=self.aboard)
        return None


@dataclass(frozen=True)
class Standing:
    status: Status
    reason: str
    causes: tuple[Cause, ...] = ()
    staffing: UnitStaffing = UnitStaffing.NONE
    crews: tuple[str, ...] = ()
    ready: tuple[FreeCrew, ...] = ()  # the crews that it could go with; on a call, the one that it has
    crew_size: int = 0
    crew_out: bool = False
    on_call: bool = False
    divertible: bool = False
    als: bool = False
    understaffed: bool = False
    cross_staffed: bool = False
    counts_as: CountsAs = CountsAs.CROSS_STAFFED

    @property
    def available(self) -> bool:
        return not self.causes and not self.crew_out and not self.on_call


def standings(station: Sequence[UnitFacts], staffing: Staffing | None) -> dict[str, Standing]:
    """Every unit of one station. With no staffing, the station has never reported."""
    outings = [facts.outing for facts in station if facts.outing]
    away = crews_away(outings, staffing.crews, staffing.pool.totals.qualified) if staffing else Away({})
    return _counted({facts.unit.designator: _standing(facts, staffing, away) for facts in station})


def _counted(result: dict[str, Standing]) -> dict[str, Standing]:
    """A shared crew's time is produced once: by the unit that is out, else by the first of its units that could go."""
    able = [name for name, each in result.items() if not each.causes and not each.on_call and each.ready]
    keys = list(dict.fromkeys(crew.key for name in able for crew in result[name].ready))
    first = match([[keys.index(crew.key) for crew in result[name].ready] for name in able]).values()
    producing = {able[place] for place in first}

    def counts_as(name: str, standing: Standing) -> CountsAs:
        if standing.causes:
            return CountsAs.STAFFING if standing.causes[0] is Cause.FAILURE else CountsAs(standing.causes[0].value)
        if standing.on_call or name in producing:
            return produced_as(
                first_unit_only=standing.staffing is UnitStaffing.FIRST_UNIT_ONLY, on_call=standing.on_call
            )
        return CountsAs.CROSS_STAFFED

    return {name: replace(each, counts_as=counts_as(name, each)) for name, each in result.items()}


def restriction_cause_stands(units: Sequence[Apparatus], result: dict[str, Standing]) -> bool:
    """Whether the station's BLS transport units are all without a crew because of UAS (§V.E.1)."""
    ambulances = [result[unit.designator] for unit in units if unit.bls_transport]
    return bool(ambulances) and all({Cause.STAFFING, Cause.FAILURE} & set(each.causes) for each in ambulances)


def _standing(facts: UnitFacts, staffing: Staffing | None, away: Away) -> Standing:
    unit = facts.unit
    one_person = unit.category is Category.COMMAND
    crews = staffing.crews_for(unit) if staffing else []
    staffed = facts.signed_on if one_person else bool(crews)
    losses = [*facts.losses, *([] if staffed else [Loss(Cause.STAFFING, _why_unstaffed(unit, staffing))])]
    losses.sort(key=lambda loss: list(Cause).index(loss.cause))

    free = away.left_for(unit, crews)
    crew = max(free, key=lambda each: (each.als, each.size), default=None)
    shared = bool(staffing and staffing.lineup.shared) and any(each.kind is not CrewKind.SUPPORT for each in crews)
    crew_out = not losses and not facts.call and bool(crews) and not free
    status = STATUS_OF[losses[0].cause] if losses else Status.AOR if facts.on_radio else Status.AIQ

    if losses:
        others = "".join(f"; also {STATUS_OF[loss.cause]}: {loss.why}" for loss in losses[1:])
        reason = f"is {status}: {losses[0].why}{others}{f'; it is on call {facts.call}' if facts.call else ''}"
    elif facts.call:
        reason = f"is on call {facts.call}"
        reason += ", and available for a higher priority (GO 03-11 §II.M.4)" if facts.divertible else ""
    elif crew_out:
        reason = f"cannot be sent: the crew is out with {listed(away.units_holding(crews))} (GO 06-29 §IV)"
    else:
        reason = f"is {status}: {_how_staffed(unit, crew, shared) if crew else 'a one-person unit, in service'}"
    reason += f"; transferred to Station {facts.covering}" if facts.covering else ""

    als_unit = unit.als is not Als.NEVER
    ready = [FreeCrew(each.key, each.size, als_unit and each.als) for each in free]
    ready += [FreeCrew(unit.designator, 1, als_unit)] if one_person and staffed else []
    return Standing(
        status=status,
        reason=f"{unit.designator} {reason}",
        causes=tuple(dict.fromkeys(loss.cause for loss in losses)),
        staffing=UnitStaffing.FIRST_UNIT_ONLY if shared else UnitStaffing.DEDICATED if staffed else UnitStaffing.NONE,
        crews=tuple(each.key for each in crews),
        ready=tuple(ready),
        crew_size=crew.size if crew else int(one_person and staffed),
        crew_out=crew_out,
        on_call=bool(facts.call),
        divertible=facts.divertible and not losses,
        als=any(each.als for each in ready),
        understaffed=bool(crew and crew.size < unit.unit_staffing),
        cross_staffed=unit.category is Category.SECONDARY and any(c.kind is CrewKind.SUPPRESSION for c in crews),
    )


def _why_unstaffed(unit: Apparatus, staffing: Staffing | None) -> str:
    if unit.category is Category.COMMAND:
        return "nobody has put it in service"
    return why_no_crew(unit, staffing) if staffing else "the station has not reported its staffing (GO 06-29 §I.B)"


def _how_staffed(unit: Apparatus, crew: Crew, shared: bool) -> str:
    if crew.kind is CrewKind.SUPPORT:
        limit = ", so it goes only in support of other units" if crew.size < 2 else ""
        return f"{crew.size} left over from the primary crews{limit} (GO 03-11 §II.M.3)"
    if unit.category is Category.SECONDARY and crew.kind is CrewKind.SUPPRESSION:
        parts = ["cross-staffed by the suppression crew (GO 03-11 §I.D.2)"]
    elif crew.kind is CrewKind.SPECIALTY:
        parts = [f"dedicated by PSC, with a crew of {crew.size} (GO 03-11 §I.D.2)"]
    else:
        parts = [f"{'first unit only' if shared else 'dedicated'}, with a crew of {crew.size} (GO 06-29 §II.C)"]
    if crew.size < unit.unit_staffing:
        parts.append(f"understaffed, as unit staffing is {unit.unit_staffing} (GO 03-11 §II.F)")
    if unit.als is Als.CAPABLE and not crew.als:
        parts.append("at BLS level, with no ALS clinician")
    if crew.kind is not CrewKind.EMS and not crew.officer:
        parts.append("no officer in the crew")
    return "; ".join(parts)
