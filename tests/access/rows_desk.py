"""Who may use each route of the staffing desk."""

from tests.access.grid import (
    ADMINS,
    EVERYONE,
    NOBODY,
    NOT_MEMBERS,
    PSC,
    PUBLIC,
    READERS_OF_823,
    REPORTERS,
    SUPERVISOR,
    get,
    post,
)
from tests.county import SIGNED

PERIOD = {"starts": "2026-06-09T12:00:00-04:00", "ends": "2026-06-09T13:00:00-04:00"}
COUNTS = {"qualified": 5, "drivers": 2, "officers": 1, "emts": 2, "als": 0}
REQUESTERS = REPORTERS | {"command_officer"}
CHECKERS = PSC | {"battalion_chief", "other_chief", "duty_chief", "esc"}
ROTA_KEEPERS = {"duty_chief", "esc", "psc_supervisor"}
DUTY_CHIEF, CHIEF, ESC, ADMINISTRATOR = {"duty_chief"}, {"battalion_chief"}, {"esc"}, {"administrator"}

PAGES = [
    get("/health/", PUBLIC),
    get("/sign-in/", PUBLIC),
    post("/sign-out/", PUBLIC),
    get("/password/reset/", PUBLIC),
    get("/password/reset/x/y/", PUBLIC),
    get("/password/", PUBLIC - {"anonymous"}),
    post("/sample/sign-in/", NOBODY, role="member"),
    get("/setup/start/guess/", NOBODY),
    get("/setup/", ADMINS),
    get("/setup/roster/", ADMINS),
    get("/setup/people/", ADMINISTRATOR),
    post("/setup/finish/", ADMINS),
    get("/admin/", ADMINS),
    get("/api/", EVERYONE),
    get("/", EVERYONE),
    get("/strip/", EVERYONE),
    get("/account/", EVERYONE),
    post("/account/tokens/{token}/revoke/", {"member", "administrator"}),
    post("/accounts/{user}/password-link/", ADMINISTRATOR),
    get("/duty/", EVERYONE),
    post("/duty/", ROTA_KEEPERS),
    post("/duty/{tour}/designee/", ROTA_KEEPERS),
    get("/condition/", EVERYONE),
    post("/condition/", SUPERVISOR, level=1),
    get("/calendar/", EVERYONE),
    get("/journal/", NOT_MEMBERS),
    get("/notices/", EVERYONE),
    post("/notices/acknowledge/", EVERYONE),
    get("/board/", EVERYONE),
    get("/board/live/", EVERYONE),
    get("/stations/", EVERYONE),
    get("/stations/823/", EVERYONE),
    get("/stations/823/report/", REPORTERS),
    post("/stations/823/report/", REPORTERS),
    post("/stations/823/report/preview/", REPORTERS),
    post("/stations/823/no-change/", REPORTERS),
    get("/stations/823/request/", REQUESTERS),
    get("/stations/823/commitment/", REPORTERS),
    post("/stations/823/lift/", CHIEF),
    get("/units/E823/", EVERYONE),
    post("/units/E823/", REPORTERS),
    post("/units/BO881/", REQUESTERS | DUTY_CHIEF),
    get("/requests/", NOT_MEMBERS),
    get("/requests/{request}/", READERS_OF_823),
    post("/requests/{request}/", DUTY_CHIEF, decision="approve"),
    post("/requests/{request}/", REPORTERS, decision="withdraw"),
    get("/restrictions/", NOT_MEMBERS),
    get("/exceptions/", NOT_MEMBERS),
    get("/exceptions/new/", ESC),
    get("/exceptions/dedicate/", SUPERVISOR),
    post("/exceptions/commitment/{commitment}/end/", REPORTERS),
    get("/tables/", NOT_MEMBERS),
    get("/tables/members/export/", NOT_MEMBERS),
    get("/tables/members/template/", NOT_MEMBERS),
    get("/tables/units/import/", ADMINS),
    post("/tables/units/import/", ADMINS),
    get("/checks/", CHECKERS),
    post("/checks/verify/", CHIEF, seen="{station}:0"),
    post("/checks/1/duty/", CHIEF, duty="overnight_uas"),
    get("/announcements/", EVERYONE),
    get("/announcements/{announcement}/", EVERYONE),
    post("/announcements/{announcement}/transmitted/", PSC),
]

CALLS = [
    get("metrics/", EVERYONE),
    *(
        get(path, EVERYONE)
        for path in (
            "schema/ me/ battalions/ unit-types/ duty-chiefs/ condition/ calendar/ notices/ units/ units/E823/ "
            "units/E823/history/ stations/ stations/823/ announcements/ announcements/preview/ "
            "announcements/{announcement}/"
        ).split()
    ),
    *(
        get(path, NOT_MEMBERS)
        for path in "members/ journal/ restrictions/ requests/ commitments/ exceptions/ dedications/".split()
    ),
    get("tables/", NOT_MEMBERS),
    get("tables/members/export/", NOT_MEMBERS),
    post("tables/units/import/", ADMINS),
    post("duty-chiefs/", ROTA_KEEPERS),
    post("duty-chiefs/{tour}/designee/", ROTA_KEEPERS, designee="esc"),
    post("condition/", SUPERVISOR, level=1),
    post("notices/{notice}/acknowledge/", {"volunteer_chief"}),
    post("units/E823/status/", REPORTERS, status="AOR", **SIGNED),
    get("stations/823/staffing/", READERS_OF_823),
    post("stations/823/staffing/", REPORTERS, **COUNTS, **SIGNED),
    post("stations/823/staffing/preview/", REPORTERS, **COUNTS),
    post("stations/823/lift/", CHIEF),
    post("stations/823/verify/", CHIEF),
    get("checks/", CHECKERS),
    post("battalions/1/duties/", CHIEF, duty="overnight_uas"),
    post("announcements/{announcement}/transmitted/", PSC),
    post("requests/", REQUESTERS, station="823", units=["E823"], status="UAT", purpose="Drill", **PERIOD, **SIGNED),
    get("requests/{request}/", READERS_OF_823),
    *(post(f"requests/{{request}}/{word}/", DUTY_CHIEF) for word in ("approve", "deny", "cancel")),
    post("requests/{request}/withdraw/", REPORTERS),
    post("commitments/", REPORTERS, station="823", units=["E823"], **PERIOD, **SIGNED),
    post("commitments/{commitment}/end/", REPORTERS),
    post("exceptions/", ESC),
    post("exceptions/{exception}/end/", ESC),
    post("dedications/", SUPERVISOR),
    post("dedications/{dedication}/end/", SUPERVISOR),
]


def scene(county):
    """One of everything that a path names, at Station 823."""
    county.report("823", 0)
    county.report("823", 9)
    county.go_to("2026-06-09 07:00")
    county.api("member")
    at_823 = {"station": "823", **PERIOD, **SIGNED}
    allowing = {"suppression_crews": 2, "ems_crews": 1, "grounds": "Roadworks", "decided_by": "Fire Chief"}
    return {
        "station": county.station("823").pk,
        "user": county.user("member").pk,
        "token": county.user("member").tokens.get().pk,
        "notice": county.get("notices/", by="volunteer_chief")["results"][0]["id"],
        "announcement": county.get("announcements/")["results"][0]["id"],
        "tour": county.post("duty-chiefs/", chief="duty_chief", **PERIOD)["id"],
        "request": county.post("requests/", units=["E823"], status="UAT", purpose="Drill", **at_823)["id"],
        "commitment": county.post("commitments/", units=["E823", "TK823", "A823"], **at_823)["id"],
        "exception": county.post("exceptions/", by="esc", **at_823, **allowing)["id"],
        "dedication": county.post("dedications/", unit="HM850", requested_by="Alder", **PERIOD)["id"],
    }
