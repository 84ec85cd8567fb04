"""The staffing model that a station's people make (GO 06-29 §II.C, §IV and §VI)."""

from dataclasses import dataclass

from dispatchcore.rules.people import Pool, Q, Qualification, Seats
from dispatchcore.rules.wording import Labelled

MULTIPLE_UNIT_HEAD_COUNT = 9


class Model(Labelled):
    UNAVAILABLE = "unavailable", "Unavailable"
    EMS_ONLY = "ems_only", "EMS only"
    FIRST_UNIT_ONLY = "first_unit_only", "First unit only"
    DEDICATED = "dedicated", "Dedicated"
    MULTIPLE = "multiple", "Multiple units"


@dataclass(frozen=True)
class Terms:
    """What bears on a station's crews beside its people."""

    officer_required: bool = True
    ties: tuple[str, ...] = ()  # units that the officer has tied a crew to
    committed: tuple[str, ...] = ()  # the units of a §VI.A commitment in force
    dedicated: tuple[str, ...] = ()  # secondary units that PSC has dedicated
    exception: tuple[int, int] | None = None  # suppression and EMS crews that the Fire Chief has allowed


@dataclass(frozen=True)
class Lineup:
    """How many crews of each kind. When shared, they are the same people, and only the first unit goes."""

    suppression: int
    ems: int
    shared: bool = False

    @property
    def crews(self) -> int:
        return 1 if self.shared else self.suppression + self.ems

    @property
    def model(self) -> Model:
        if self.shared:
            return Model.FIRST_UNIT_ONLY
        if not self.suppression:
            return Model.EMS_ONLY if self.ems else Model.UNAVAILABLE
        return Model.MULTIPLE if self.crews > 2 else Model.DEDICATED


def suppression_seats(
    *, officer: bool, als: bool = False, specialties: frozenset[Qualification] = frozenset()
) -> Seats:
    """A driver, an officer and a firefighter, one of them an EMT (§II.C), all Firefighter I (GO 03-11 §II.F)."""
    firefighter = frozenset({Q.FIREFIGHTER})
    seats = (firefighter | {Q.DRIVER}, firefighter | {Q.OFFICER} if officer else firefighter, firefighter)
    return Seats(seats, among=frozenset({Q.EMT}), aboard=specialties | {Q.ALS} if als else specialties)


def transport_seats(*, als: bool = False) -> Seats:
    """A driver, and a clinician who rides with the patient."""
    return Seats((frozenset({Q.DRIVER}), frozenset({Q.EMT, Q.ALS} if als else {Q.EMT})))


def lineup_for(pool: Pool, terms: Terms) -> Lineup:
    """The best lineup that the head count allows and the qualifications can seat."""

    def seatable(suppression: int, ems: int) -> bool:
        seats = [suppression_seats(officer=terms.officer_required)] * suppression + [transport_seats()] * ems
        return pool.seat(seats) is not None

    many = pool.totals.qualified >= MULTIPLE_UNIT_HEAD_COUNT
    dedicated = [(2, 2), (2, 1)] if many and terms.committed else []
    dedicated += [(1, 2), (1, 1)] if many else [(1, 1)]
    if found := next((crews for crews in dedicated if seatable(*crews)), None):
        lineup = Lineup(*found)
    elif seatable(1, 0):
        lineup = Lineup(1, int(seatable(0, 1)), shared=True)
    else:
        lineup = Lineup(0, 2 if many and seatable(0, 2) else int(seatable(0, 1)))

    # An exception goes beyond the table, but never below a lawful crew.
    if terms.exception and sum(terms.exception) > lineup.crews and seatable(*terms.exception):
        return Lineup(*terms.exception)
    return lineup
