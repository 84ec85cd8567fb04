"""Time and safety studies (GO 03-12 §2 and Attachment 4)."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from dispatchcore.rules.refusals import BadInput

MUTUAL_AID_MILES = 0.5
DUAL_LANE_CREDIT, SINGLE, MULTI, BARRIER = 5, 5, 10, 10  # seconds
MOST_SEGMENTS, MOST_MILES, MOST_MPH, MOST_COUNTED = 200, 200, 100, 999


@dataclass(frozen=True)
class Segment:
    miles: float
    mph: float
    dual_lane: bool = False
    single: int = 0
    multi: int = 0
    barriers: int = 0
    street: str = ""

    @property
    def seconds(self) -> float:
        return 3600 * self.miles / self.mph

    def check(self) -> None:
        if not 0 < self.miles <= MOST_MILES:
            raise BadInput(f"The distance must be more than 0 miles, and at most {MOST_MILES}.", field="miles")
        if not 1 <= self.mph <= MOST_MPH:
            raise BadInput(f"The speed must be more than 0: from 1 to {MOST_MPH} mph.", field="mph")
        for name in ("single", "multi", "barriers"):
            if not 0 <= getattr(self, name) <= MOST_COUNTED:
                raise BadInput(f"A count of intersections or barriers is from 0 to {MOST_COUNTED}.", field=name)


@dataclass(frozen=True)
class Totals:
    miles: float
    driving: float
    mutual_aid: bool
    dual_miles: float
    single: int
    multi: int
    barriers: int

    @property
    def mutual_aid_seconds(self) -> float:
        """Half a mile at the route's average speed. Attachment 4 prints this upside down."""
        return MUTUAL_AID_MILES * self.driving / self.miles if self.mutual_aid else 0.0

    @property
    def total_miles(self) -> float:
        return float(counted_miles(self.miles, self.mutual_aid))

    @property
    def lines(self) -> list[tuple[str, str, float]]:
        """The foot of the worksheet."""
        return [
            ("Time for the mileage", f"{self.miles:g} mi", self.driving),
            ("Mutual aid, at the average speed", "0.5 mi" if self.mutual_aid else "no", self.mutual_aid_seconds),
            ("Dual lanes, less 5 s a mile", f"{self.dual_miles:g} mi", 0 - DUAL_LANE_CREDIT * self.dual_miles),
            ("Single controlled intersections, 5 s each", str(self.single), SINGLE * self.single),
            ("Multi-controlled intersections, 10 s each", str(self.multi), MULTI * self.multi),
            ("Speed barriers, 10 s each", str(self.barriers), BARRIER * self.barriers),
        ]

    @property
    def total_seconds(self) -> float:
        return round(sum(seconds for *_, seconds in self.lines), 2)


def totals(segments: Sequence[Segment], *, mutual_aid: bool = False) -> Totals:
    if not 1 <= len(segments) <= MOST_SEGMENTS:
        raise BadInput(f"A worksheet has from 1 to {MOST_SEGMENTS} road segments.", field="segments")
    for number, segment in enumerate(segments, 1):
        try:
            segment.check()
        except BadInput as refusal:
            raise BadInput(f"Segment {number}: {refusal.message}", field="segments") from None
    return Totals(
        miles=float(sum(exact(each.miles) for each in segments)),
        driving=sum(each.seconds for each in segments),
        mutual_aid=mutual_aid,
        dual_miles=float(sum(exact(each.miles) for each in segments if each.dual_lane)),
        single=sum(each.single for each in segments),
        multi=sum(each.multi for each in segments),
        barriers=sum(each.barriers for each in segments),
    )


def exact(miles: float) -> Decimal:
    """In binary, 1.3 less 1.1 is over 0.2."""
    return Decimal(str(miles))


def counted_miles(miles: float, mutual_aid: bool) -> Decimal:
    return exact(miles) + exact(MUTUAL_AID_MILES) * mutual_aid


def margin(inside_beltway: bool) -> Decimal:
    return Decimal("0.2" if inside_beltway else "0.5")


@dataclass(frozen=True)
class Contender:
    number: str
    due: int  # its place in the listing, from 1
    miles: float
    mutual_aid: bool = False


@dataclass(frozen=True)
class Verdict:
    allowed: bool
    why: str


def study_allowed(one: Contender, other: Contender, *, inside_beltway: bool, alarm_companies: int) -> Verdict:
    apart = abs(counted_miles(one.miles, one.mutual_aid) - counted_miles(other.miles, other.mutual_aid))
    limit, where = margin(inside_beltway), "inside" if inside_beltway else "outside"
    after = " after the mutual-aid half mile" if one.mutual_aid != other.mutual_aid else ""
    gap = f"Stations {one.number} and {other.number} are {apart.normalize():f} mi apart{after}"
    if apart > limit:
        return Verdict(False, f"{gap}, more than the {limit} mi allowed {where} the Beltway (GO 03-12 §2).")
    if late := next((each for each in (one, other) if each.due > alarm_companies), None):
        why = f"Station {late.number} is not among the {alarm_companies} companies of the first and second alarms"
        return Verdict(False, f"{why} (GO 03-12 §2).")
    return Verdict(True, f"{gap}, within the {limit} mi allowed {where} the Beltway (GO 03-12 §2).")
