"""The response time summary (GO 03-12 Attachment 3): the companies compared, and the listing that follows."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from dispatchcore.department.selectors import department
from dispatchcore.geography.due import due_at
from dispatchcore.geography.models import Challenge
from dispatchcore.rules.listings import Entry, Ruling, Source, by_mileage, under
from dispatchcore.rules.refusals import Conflict
from dispatchcore.rules.studies import Verdict, counted_miles, study_allowed


@dataclass(frozen=True)
class Summary:
    companies: list[dict[str, Any]]
    verdicts: list[Verdict]
    complete: bool  # every company has its worksheet
    by_time: bool
    current: list[str]
    proposed: list[str]
    standing: Ruling  # the companies' order as it is
    proposal: Ruling

    @property
    def allowed(self) -> bool:
        return any(verdict.allowed for verdict in self.verdicts)

    @property
    def shown(self) -> dict[str, Any]:
        told = {name: getattr(self, name) for name in ("companies", "complete", "by_time", "current", "proposed")}
        return told | {"allowed": self.allowed, "verdicts": [asdict(verdict) for verdict in self.verdicts]}


def summarise(challenge: Challenge, *, order: Sequence[int] = ()) -> Summary:
    """Mileage decides, and time between companies that may be studied. `order` overrules both."""
    due, companies = {each.station.pk: each for each in due_at(challenge.box)}, department().alarm_companies
    sheets = [sheet for sheet in challenge.worksheets.all() if sheet.station_id in due]
    if challenge.company_id not in due:
        raise Conflict(f"{challenge.company} is no longer in the listing of {challenge.box}.")
    measured = {
        sheet.station_id: Entry(sheet.station_id, totals.miles, totals.total_seconds, Source.STUDY.value)
        for sheet in sheets
        if (totals := sheet.totals)
    }
    now = {sheet.station_id: due[sheet.station_id] for sheet in sheets}
    now = {pk: replace(each, entry=measured.get(pk, each.entry)) for pk, each in now.items()}
    own, terms = now[challenge.company_id].contender, {"inside_beltway": challenge.box.inside_beltway}
    verdicts = {
        pk: study_allowed(own, each.contender, alarm_companies=companies, **terms)
        for pk, each in now.items()
        if pk != challenge.company_id
    }

    neighbours = {pk for pk, each in due.items() if each.station.mutual_aid}
    studied = [challenge.company_id, *(pk for pk, verdict in verdicts.items() if verdict.allowed)]
    # Until the Emergency Operations Command has it, the summary shows what a study would find.
    timed = len(studied) > 1 and (bool(challenge.study_confirmed_by) or challenge.state == Challenge.State.DRAFT)
    ranked = [entry.station_id for entry in by_mileage((each.entry for each in now.values()), neighbours)]
    quickest = iter(sorted(studied, key=lambda pk: (now[pk].entry.time, now[pk].place)))
    proposal = Ruling(
        list(order) or [next(quickest) if timed and pk in studied else pk for pk in ranked], [*measured.values()]
    )
    proposed = under(proposal, [each.entry for each in due.values()], neighbours)
    length = max(companies, *(each.place for each in now.values()))
    return Summary(
        companies=[
            {
                "station": each.station.number,
                "due": each.place,
                "mutual_aid": each.station.mutual_aid,
                "miles": float(counted_miles(each.entry.miles, each.station.mutual_aid)),
                "seconds": each.entry.time,
                "source": "worksheet" if pk in measured else each.entry.source,
            }
            for pk, each in now.items()
        ],
        verdicts=list(verdicts.values()),
        complete=len(measured) == len(now),
        by_time=timed,
        current=[each.station.number for each in due.values()][:length],
        proposed=[due[entry.station_id].station.number for entry in proposed[:length]],
        standing=Ruling(sorted(now, key=lambda pk: now[pk].place)),
        proposal=proposal,
    )


def summary_of(challenge: Challenge) -> dict[str, Any]:
    """A decided one is shown as it was decided."""
    try:
        return challenge.summary or summarise(challenge).shown
    except Conflict as refusal:
        verdicts = [{"allowed": False, "why": refusal.message}]
        return Summary([], [], False, False, [], [], Ruling([]), Ruling([])).shown | {"verdicts": verdicts}
