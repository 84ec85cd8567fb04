"""A dispatcher's own choice of units, held to the rules that no alteration can waive."""

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

from dispatchcore.rules.dispatch.candidates import RESTRICTED, Candidate, Field
from dispatchcore.rules.dispatch.patterns import Care, Line, Resource
from dispatchcore.rules.dispatch.recommendation import ALONE, Selection, select
from dispatchcore.rules.dispatch.selection import Seat
from dispatchcore.rules.matching import match
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.rules.units import SUPPORTED, Category
from dispatchcore.rules.wording import listed


def as_chosen(
    field: Field,
    recommended: Selection,
    chosen: Sequence[str],
    *,
    reuse: Collection[str],
    resources: Collection[Resource],
) -> Selection:
    """The chosen units fill what slots they can, and the rest go as extras."""
    if set(chosen) == {seat.unit.designator for seat in recommended.seats}:
        return recommended
    by_name = {unit.designator: unit for unit in field.units}
    if unknown := [name for name in chosen if name not in by_name]:
        raise BadInput(f"There is no unit {listed(unknown, 'or')} on the roster.", field="units")
    units = [by_name[name] for name in dict.fromkeys(chosen)]
    if refused := [unit for unit in units if _why_not(field, unit)]:
        raise Conflict(
            " ".join(_refusal(field, unit, units, recommended, resources) for unit in refused), field="units"
        )
    _check_crews(field, units)

    selection = select(field, reuse=reuse, only={unit.designator for unit in units})
    seated = {seat.unit for seat in selection.seats}
    extras = [
        Seat(Line(natural_resource(unit, field, resources)), unit, unit.crews[0])
        for unit in units
        if unit not in seated
    ]
    # A slot that the dispatcher has emptied on purpose is not wanting.
    allowance = Counter(line.resource for line in recommended.unfilled)
    unfilled = []
    for line in selection.unfilled:
        if allowance[line.resource]:
            allowance[line.resource] -= 1
            unfilled.append(line)
    return replace(recommended, seats=[*selection.seats, *extras], unfilled=unfilled)


def natural_resource(unit: Candidate, field: Field, resources: Collection[Resource]) -> Resource:
    """What a like unit would be, for one sent to no slot."""
    fitting = [
        each for each in resources if unit.type in each.types and each.care is not Care.BLS and unit.serves_as(each)
    ]
    ranked = sorted(
        fitting, key=lambda each: (each not in field.families, len(each.types), each.types.index(unit.type), each.code)
    )
    return ranked[0] if ranked else Resource("", unit.type, (unit.type,))


def _why_not(field: Field, unit: Candidate) -> str:
    if unit.on_this_call:
        return "already on this call"
    own_type = Resource("", "", (unit.type,))
    kinds = [line.resource for line in field.pattern.lines] + list(field.families)
    if unit.restricted and field.can_go(unit):
        kinds = [kind for kind in kinds if unit.serves_as(kind)] or [own_type]
        return "" if any(not field.barred(unit, kind) for kind in kinds) else RESTRICTED
    return field.barred(unit, own_type)


def _refusal(
    field: Field, unit: Candidate, chosen: Sequence[Candidate], recommended: Selection, resources: Collection[Resource]
) -> str:
    like = [seat.unit for seat in recommended.seats if unit.type in seat.line.resource.types]
    resource = natural_resource(unit, field, resources)
    like += [
        other for other in field.ranked(resource.types) if not other.on_this_call and not field.barred(other, resource)
    ]
    following = next((other.designator for other in like if other not in chosen), None)
    offer = f"The next is {following}." if following else "No like unit is available."
    return f"{unit.designator} cannot be sent: {_why_not(field, unit).removeprefix('cannot be sent: ')}. {offer}"


def _check_crews(field: Field, units: Sequence[Candidate]) -> None:
    keys = list({(unit.station, crew.key) for unit in units for crew in unit.crews})
    crewed = match([[keys.index((unit.station, crew.key)) for crew in unit.crews] for unit in units]).values()
    if stranded := next((unit for index, unit in enumerate(units) if index not in crewed), None):
        own = {crew.key for crew in stranded.crews}
        mates = [u.designator for u in units if u.station == stranded.station and own & {crew.key for crew in u.crews}]
        raise Conflict(f"{listed(mates)} share a crew, so they cannot all go (GO 06-29 §VI.D).", field="units")
    supported = any(unit.category in SUPPORTED for unit in (*units, *(u for u in field.units if u.on_this_call)))
    for unit in units:
        if unit.category is Category.TERTIARY and unit.crews[0].size < 2 and not supported:
            raise Conflict(f"{unit.designator} {ALONE}.", field="units")
