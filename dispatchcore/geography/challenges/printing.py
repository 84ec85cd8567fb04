"""A challenge as one PDF: the memo, each worksheet and the summary (GO 03-12 Attachments 1 to 3)."""

from datetime import datetime
from pathlib import Path
from typing import Any

from dispatchcore.department.selectors import department
from dispatchcore.geography.challenges.summary import summary_of
from dispatchcore.geography.models import Challenge, Worksheet
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.web.pdf import typeset


def as_pdf(challenge: Challenge) -> bytes:
    settings, summary = department(), summary_of(challenge)

    def day(moment: datetime | None) -> str:
        return f"{(local := moment.astimezone(settings.zone)).day} {local:%B %Y}" if moment else ""

    def sheet(each: Worksheet) -> dict[str, Any]:
        totals = each.totals
        assert totals
        return {
            "station": each.station.number + " (protesting company)" * (each.station_id == challenge.company_id),
            "by": each.by,
            "day": day(each.at),
            "mutual_aid": _yes(each.mutual_aid),
            "rows": [
                [row.street, _yes(row.dual_lane), f"{row.miles:g}", f"{row.mph:g}", f"{row.seconds:.2f}"]
                + [f"{number:g}" for number in (row.miles * row.dual_lane, row.single, row.multi, row.barriers)]
                for row in each.rows
            ],
            "subtotal": ["Subtotal", "", f"{totals.miles:g}", "", f"{totals.driving:.2f}"]
            + [f"{number:g}" for number in (totals.dual_miles, totals.single, totals.multi, totals.barriers)],
            "lines": [[what, amount, f"{seconds:.2f}"] for what, amount, seconds in totals.lines],
            "miles": f"{totals.total_miles:g}",
            "time": f"{totals.total_seconds:.2f} s ({totals.total_seconds / 60:.2f} minutes)",
        }

    own = next((each for each in summary["companies"] if each["station"] == challenge.company.number), None)
    given = {
        "department": settings.name,
        "state": challenge.get_state_display(),
        "draft": challenge.state == Challenge.State.DRAFT,
        "day": day(challenge.opened_at),
        "from": challenge.opened_by,
        "box": challenge.box.number,
        "point": challenge.mileage_point,
        "beltway": _yes(challenge.box.inside_beltway),
        "listing": ", ".join(challenge.listing),
        "company": challenge.company.number,
        "miles": f"{own['miles']:g}" if own else "",
        "grounds": challenge.grounds,
        "signatures": [
            ["Battalion Chief", str(challenge.battalion_chief or ""), day(challenge.battalion_signed_at)],
            ["Volunteer Chief", str(challenge.volunteer_chief or ""), day(challenge.volunteer_signed_at)],
        ],
        "sheets": [sheet(each) for each in challenge.worksheets.select_related("station") if each.segments],
        "companies": [
            [
                *(each["station"], str(each["due"]), _yes(each["mutual_aid"]), f"{each['miles']:g}"),
                *(f"{each['seconds']:.2f}", as_clock(each["seconds"]), each["source"].capitalize()),
            ]
            for each in summary["companies"]
        ],
        "verdicts": [f"A study is {'' if v['allowed'] else 'not '}allowed. {v['why']}" for v in summary["verdicts"]],
        "current": ", ".join(summary["current"]),
        "proposed": f"{', '.join(summary['proposed'])} (by {'time' if summary['by_time'] else 'mileage'})",
        "confirmed": challenge.study_confirmed_by,
        "decision": challenge.decision,
        "decided": f"{challenge.decided_by}, {day(challenge.decided_at)}",
        "applied": challenge.applied_by and f"{challenge.applied_by}, {day(challenge.binding_since)}",
    }
    return typeset(Path(__file__).with_name("challenge.typ"), given)


def _yes(truth: bool) -> str:
    return "Y" if truth else "N"
