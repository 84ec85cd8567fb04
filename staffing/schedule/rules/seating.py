"""Riding assignments: a seat for everyone, with every crew lawful (GO 06-29 §II.B, §III.A)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from dispatchcore.rules.crews import Crew, CrewKind, Staffing
from dispatchcore.rules.people import Person, Q, Qualification
from dispatchcore.rules.refusals import BadInput
from dispatchcore.rules.wording import listed


@dataclass(frozen=True)
class Seat:
    crew: Crew
    name: str
    needs: frozenset[Qualification]
    group: int  # nobody has two seats in one group. A first-unit-only crew is two groups.
    core: bool = True

    @property
    def role(self) -> tuple[str, str]:
        """What is shared out over time."""
        return self.crew.kind.value, self.name


def seats_for(staffing: Staffing, people: int) -> list[Seat]:
    """The crews that the report gives, so the most dedicated units. `people` includes those who do not count."""
    crews = [crew for crew in staffing.crews if crew.kind is not CrewKind.SUPPORT]
    seats = []
    for place, crew in enumerate(crews):
        group = place if staffing.lineup.shared else 0
        for needs in crew.seats.each:
            name = next((q.label for q in (Q.DRIVER, Q.OFFICER, Q.EMT) if q in needs), "Firefighter")
            seats.append(Seat(crew, name, needs, group))
        seats += [Seat(crew, "Firefighter", frozenset({Q.FIREFIGHTER}), group, core=False)] * crew.spare
    if seats:
        further = people - sum(seat.group == 0 for seat in seats)
        seats += [Seat(seats[-1].crew, "Additional", frozenset(), seats[-1].group, core=False)] * further
    return seats


def can_sit(person: Person, seat: Seat) -> bool:
    return not seat.needs or (person.counts and seat.needs <= person.qualifications)


def check(seats: Sequence[Seat], people: Sequence[Person], chosen: Sequence[int]) -> None:
    """`chosen` gives, for each seat, a place in `people`."""
    taken = set()
    for seat, place in zip(seats, chosen, strict=True):
        person = people[place]
        if (seat.group, place) in taken:
            raise BadInput(f"{person.name} has two seats.")
        taken.add((seat.group, place))
        if not can_sit(person, seat):
            lacks = listed(q.label for q in sorted(seat.needs - person.qualifications))
            why = f"it needs {lacks}" if lacks else "probationary members do not count"
            raise BadInput(f"{person.name} cannot take the {seat.name} seat on {units_of(seat.crew)}: {why}.")
    if left_out := [person.name for place, person in enumerate(people) if place not in chosen]:
        raise BadInput(f"{listed(left_out)} must have a seat too (GO 06-29 §III.A).")
    for crew, wanted, places in _shared_needs(seats):
        if not any(wanted in people[chosen[place]].qualifications for place in places):
            where = "first three seats" if wanted is Q.EMT else "crew"
            raise BadInput(f"{units_of(crew)} needs {wanted.label} in its {where}, to be staffed as reported.")


def propose(seats: Sequence[Seat], people: Sequence[Person], cost: Callable[[int, Seat], float]) -> list[int]:
    """The lawful seating of least cost."""
    import numpy as np  # here, so that start-up stays quick
    from scipy.optimize import Bounds, LinearConstraint, milp

    if not seats:
        return []
    pairs = [(s, p) for s, seat in enumerate(seats) for p, person in enumerate(people) if can_sit(person, seat)]
    in_seat, who = np.array(pairs).T
    group = np.array([seat.group for seat in seats])[in_seat]
    rows = [(in_seat == s, 1, 1) for s in range(len(seats))]
    rows += [(who == p, 1, 2) for p in range(len(people))]
    rows += [((who == p) & (group == each), 0, 1) for p in range(len(people)) for each in set(group)]
    for _, wanted, places in _shared_needs(seats):
        holds = np.array([wanted in person.qualifications for person in people])
        rows.append((np.isin(in_seat, places) & holds[who], 1, len(seats)))
    matrix, least, most = map(np.array, zip(*rows, strict=True))
    costs = [cost(p, seats[s]) for s, p in pairs]
    lawful = LinearConstraint(matrix.astype(float), least, most)
    best = milp(costs, constraints=lawful, integrality=1, bounds=Bounds(0, 1), options={"mip_rel_gap": 0})
    return [p for (_, p), taken in zip(pairs, best.x, strict=True) if taken > 0.5]


def units_of(crew: Crew) -> str:
    return listed((unit.designator for unit in crew.units), "or")


def _shared_needs(seats: Sequence[Seat]) -> list[tuple[Crew, Qualification, list[int]]]:
    """What someone in a crew must hold, and the seats in which they may sit."""
    needs = []
    for crew in dict.fromkeys(seat.crew for seat in seats):
        own = [place for place, seat in enumerate(seats) if seat.crew == crew and seat.needs]
        needs += [(crew, q, [place for place in own if seats[place].core]) for q in sorted(crew.seats.among)]
        needs += [(crew, q, own) for q in sorted(crew.seats.aboard)]
    return needs
