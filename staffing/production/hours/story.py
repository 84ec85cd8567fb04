"""Unit hours in words and in rows: for the page, the exports, the monthly PDF and the weekly digest."""

from collections.abc import Iterator
from typing import Any

from dispatchcore.rules.hours import LOST
from dispatchcore.rules.wording import listed
from staffing.production.hours.report import NO_HOURS, Hours, Production

_COLUMNS = [
    "potential",
    "produced",
    "dedicated",
    "first_unit_only",
    "utilized",
    "cross_staffed",
    *(k.value for k in LOST),
]
HEADINGS = [
    *_COLUMNS,
    *"unit_reliability staffing_reliability unit_reliability_before staffing_reliability_before".split(),
    *"reports_due reports_on_time hours_restricted".split(),
]
# Each figure with its label, and whether it is part of the one above.
ACCOUNT = [
    ("potential", "Potential", False),
    ("produced", "Produced", False),
    ("dedicated", "Dedicated", True),
    ("first_unit_only", "First unit only", True),
    ("utilized", "Of these, utilized", True),
    ("cross_staffed", "Cross-staffed", False),
    ("lost", "Lost", False),
    *((kind.value, kind.label, True) for kind in LOST),
]
WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
STEADY = 0.001


def answer(report: Production) -> list[str]:
    """Where hours are being lost, why, and whether it is getting better."""
    whole, scope = report.whole, report.scope
    if not whole["potential"]:
        return ["No unit was on the roster in this period."]
    what = f"{whole['potential']:,.0f} {'primary ' if scope.primary else ''}unit hours"
    if not whole["lost"]:
        return [f"{scope} lost none of its {what}.", *_direction(whole, report.before.whole)]
    cause = max(LOST, key=lambda kind: whole[kind.value]).value
    lines = [
        f"{scope} lost {whole['lost']:,.0f} of {what} ({whole.lost_share:.1%}), "
        f"{whole[cause] / whole['lost']:.0%} of them to {cause}."
    ]
    groups = report.by("unit" if scope.station else "station")
    if worst := [
        name
        for name in sorted(groups, key=lambda name: -groups[name]["lost"])[:3]
        if groups[name]["lost"] and not scope.unit
    ]:
        places = listed(
            f"{'' if scope.station else 'Station '}{name} ({groups[name]['lost']:,.0f} h)" for name in worst
        )
        lines.append(f"Most was lost at {places}.")
    return lines + _direction(whole, report.before.whole)


def _direction(now: Hours, before: Hours) -> list[str]:
    if now.lost_share is None or before.lost_share is None:
        return []
    change = now.lost_share - before.lost_share
    word = "about the same as" if abs(change) < STEADY else "worse than" if change > 0 else "better than"
    return [f"That is {word} the period before, when {before.lost_share:.1%} was lost."]


def groups(report: Production, grouping: str) -> list[dict[str, Any]]:
    """Those that lost most come first."""
    before, conduct = report.before.by(grouping), report.conduct if grouping == "station" else {}
    found = [
        {"name": name, "hours": hours, "before": before.get(name, NO_HOURS), "conduct": conduct.get(name)}
        for name, hours in report.by(grouping).items()
    ]
    return sorted(found, key=lambda group: -group["hours"]["lost"])


def exported(report: Production, grouping: str) -> Iterator[list[Any]]:
    whole = {"name": "All", "hours": report.whole, "before": report.before.whole, "conduct": report.all_conduct}
    for group in (*groups(report, grouping), whole):
        hours, conduct = group["hours"], group["conduct"]
        shares = [
            getattr(each, name)
            for each in (hours, group["before"])
            for name in ("unit_reliability", "staffing_reliability")
        ]
        yield [
            group["name"],
            *(round(hours[figure], 4) for figure in _COLUMNS),
            *(None if share is None else round(share, 5) for share in shares),
            *((conduct.due, conduct.on_time, round(conduct.restricted, 4)) if conduct else (None,) * 3),
        ]
