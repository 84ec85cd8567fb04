"""The menu. Each person sees the entries whose right they hold."""

from dataclasses import dataclass

from django.urls import reverse

from dispatchcore.rules.access import Actor, Right

_MAIN = (
    ("Home", "home", Right.VIEW),
    ("Board", "board", Right.VIEW),
    ("My schedule", "my-schedule", Right.VIEW),
    ("Forecast", "forecast", Right.READ_RECORDS),
    ("Dispatch", "console", Right.DISPATCH),
    ("Calls", "calls", Right.READ_RECORDS),
    ("Coverage", "coverage", Right.READ_RECORDS),
    ("FTR log", "failures", Right.READ_RECORDS),
    ("Checks", "checks", Right.SEE_CHECKS),
    ("Unit hours", "production", Right.READ_RECORDS),
    ("UAT/UAD", "requests", Right.READ_RECORDS),
    ("Events", "events", Right.VIEW),
    ("Calendar", "calendar", Right.VIEW),
)
_MORE = (
    ("Response times", "performance", Right.READ_RECORDS),
    ("Announcements", "announcements", Right.VIEW),
    ("Stations", "stations", Right.VIEW),
    ("Hours worked", "work-hours", Right.SCHEDULE),
    ("Transfer log", "transfers", Right.READ_RECORDS),
    ("Boxes and listings", "boxes", Right.READ_RECORDS),
    ("Restrictions", "restrictions", Right.READ_RECORDS),
    ("Exceptions", "exceptions", Right.READ_RECORDS),
    ("Response patterns", "patterns", Right.SEE_RECOMMENDATIONS),
    ("Manual backup", "backup", Right.DISPATCH),
    ("Duty Chief", "duty", Right.VIEW),
    ("Operating Condition", "condition", Right.VIEW),
    ("Journal", "journal", Right.READ_RECORDS),
    ("Import and export", "tables", Right.READ_RECORDS),
    ("Admin", "admin:index", Right.ADMINISTER),
    ("API", "api-docs", Right.VIEW),
    ("My account", "account", Right.VIEW),
)


@dataclass(frozen=True)
class Entry:
    label: str
    url: str
    current: bool


def menus(actor: Actor, path: str) -> dict[str, list[Entry]]:
    def entries(rows: tuple[tuple[str, str, Right], ...]) -> list[Entry]:
        shown = (row for row in rows if actor.member_id or row[1] != "my-schedule")
        links = [(label, reverse(name)) for label, name, right in shown if actor.may(right)]
        return [Entry(label, url, path == url or (url != "/" and path.startswith(url))) for label, url in links]

    return {"main": entries(_MAIN), "more": entries(_MORE)}
