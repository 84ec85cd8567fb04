"""The menu holds every page that a person may open. The tabs are the few that their role opens every day."""

from dataclasses import dataclass

from django.urls import reverse

from dispatchcore.rules.access import Actor, Right, Role

_MENU = {
    "Now": (
        ("Home", "home", Right.VIEW),
        ("Board", "board", Right.VIEW),
        ("Dispatch", "console", Right.DISPATCH),
        ("Calls", "calls", Right.READ_RECORDS),
        ("Coverage", "coverage", Right.READ_RECORDS),
        ("Checks", "checks", Right.SEE_CHECKS),
        ("Announcements", "announcements", Right.VIEW),
        ("Restrictions", "restrictions", Right.READ_RECORDS),
        ("Duty Chief", "duty", Right.VIEW),
        ("Operating Condition", "condition", Right.VIEW),
    ),
    "Ahead": (
        ("My schedule", "my-schedule", Right.VIEW),
        ("Forecast", "forecast", Right.READ_RECORDS),
        ("UAT/UAD", "requests", Right.READ_RECORDS),
        ("Events", "events", Right.VIEW),
        ("Calendar", "calendar", Right.VIEW),
        ("Exceptions", "exceptions", Right.READ_RECORDS),
    ),
    "Looking back": (
        ("FTR log", "failures", Right.READ_RECORDS),
        ("Unit hours", "production", Right.READ_RECORDS),
        ("Response times", "performance", Right.READ_RECORDS),
        ("Transfer log", "transfers", Right.READ_RECORDS),
        ("Hours worked", "work-hours", Right.SCHEDULE),
        ("Journal", "journal", Right.READ_RECORDS),
    ),
    "The department": (
        ("Stations", "stations", Right.VIEW),
        ("Boxes and listings", "boxes", Right.READ_RECORDS),
        ("Response patterns", "patterns", Right.SEE_RECOMMENDATIONS),
        ("Manual backup", "backup", Right.DISPATCH),
        ("Import and export", "tables", Right.READ_RECORDS),
        ("Admin", "admin:index", Right.ADMINISTER),
        ("API", "api-docs", Right.VIEW),
        ("My account", "account", Right.VIEW),
    ),
}
_TABS = {
    Role.MEMBER: "calendar",
    Role.STATION_OFFICER: "calls forecast requests calendar",
    Role.VOLUNTEER_CHIEF: "calls forecast requests events calendar",
    Role.BATTALION_CHIEF: "calls checks forecast events failures production",
    Role.DUTY_CHIEF: "calls coverage forecast requests events calendar failures",
    Role.COMMAND_OFFICER: "calls events calendar",
    Role.ESC: "events calendar production performance boxes",
    Role.PSC_DISPATCHER: "console calls coverage announcements",
    Role.PSC_SUPERVISOR: "console calls coverage announcements events failures",
    Role.ADMINISTRATOR: "tables admin:index",
}


@dataclass(frozen=True)
class Entry:
    label: str
    url: str
    current: bool
    tab: bool


def menu(actor: Actor, path: str) -> dict[str, list[Entry]]:
    tabs = {"home", "board", "my-schedule", *(name for grant in actor.grants for name in _TABS[grant.role].split())}

    def entry(label: str, name: str) -> Entry:
        url = reverse(name)
        return Entry(label, url, path == url or (url != "/" and path.startswith(url)), name in tabs)

    def offered(name: str, right: Right) -> bool:
        return actor.may(right) and bool(actor.member_id or name != "my-schedule")

    groups = {
        title: [entry(label, name) for label, name, right in rows if offered(name, right)]
        for title, rows in _MENU.items()
    }
    return {title: entries for title, entries in groups.items() if entries}
