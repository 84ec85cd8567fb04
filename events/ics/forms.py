"""FEMA's ICS forms, block by block. The editors, the API, the reading page and the comparison all follow this."""

from events.ics.blanks import Blank, Block, IcsForm

YES_NO = ("Yes", "No")


def _lines(**labels: str) -> tuple[Blank, ...]:
    return tuple(Blank(key, label) for key, label in labels.items())


def _short(**labels: str) -> tuple[Blank, ...]:
    return tuple(Blank(key, label, short=True) for key, label in labels.items())


def _rows(key: str, label: str, *columns: Blank) -> Blank:
    return Blank(key, label, "rows", columns=columns)


def _text(number: str, title: str, key: str) -> Block:
    return Block(number, title, (Blank(key, title, "text"),))


def _prepared(number: str, title: str = "Prepared by") -> Block:
    return Block(number, title, _lines(prepared_by="Name", prepared_title="Position/Title"))


def _safety_plan(number: str) -> Block:
    required = Blank("safety_plan_required", "Required?", "pick", YES_NO, short=True)
    return Block(number, "Site Safety Plan", (required, Blank("safety_plan_at", "Approved plan located at")))


_HEAD = Block("1, 2", "Incident Name and Operational Period", note="From the event and its periods.")
_UNIT = Blank("identifier", "Resource identifier", suggests="units", short=True)

BRIEFING = IcsForm(
    "201",
    "Incident Briefing",
    (
        Block("1 to 4", "Name, Number, Date/Time Initiated and Map", note="From the event and its bounds."),
        _text("5", "Situation Summary and Health and Safety Briefing", "situation"),
        _prepared("6"),
        _text("7", "Current and Planned Objectives", "objectives"),
        Block(
            "8",
            "Current and Planned Actions, Strategies, and Tactics",
            (_rows("actions", "Actions", Blank("time", "Time", short=True), Blank("action", "Action")),),
        ),
        Block(
            "9",
            "Current Organization",
            (
                *_lines(
                    commanders="Incident Commander(s)",
                    safety_officer="Safety Officer",
                    information_officer="Public Information Officer",
                    liaison_officer="Liaison Officer",
                    operations_chief="Operations Section Chief",
                    planning_chief="Planning Section Chief",
                    logistics_chief="Logistics Section Chief",
                    finance_chief="Finance/Admin Section Chief",
                ),
                _rows("positions", "Other positions", *_lines(position="Position", name="Name")),
            ),
        ),
        Block(
            "10",
            "Resource Summary",
            (
                _rows(
                    "resources",
                    "Resources",
                    Blank("resource", "Resource", short=True),
                    _UNIT,
                    *_short(ordered="Date/time ordered", eta="ETA"),
                    Blank("arrived", "Arrived", "tick"),
                    Blank("notes", "Notes"),
                ),
            ),
            note="The event's units are always listed. Add those of other agencies.",
        ),
    ),
)

OBJECTIVES = IcsForm(
    "202",
    "Incident Objectives",
    (
        _HEAD,
        _text("3", "Objective(s)", "objectives"),
        Block(
            "4",
            "Operational Period Command Emphasis",
            (
                Blank("emphasis", "Command emphasis", "text"),
                Blank("awareness", "General situational awareness", "text"),
            ),
        ),
        _safety_plan("5"),
        Block(
            "6",
            "Incident Action Plan",
            (
                Blank("has_205a", "ICS 205A", "tick"),
                Blank("has_207", "ICS 207", "tick"),
                Blank("has_weather", "Weather forecast, tides or currents", "tick"),
                _rows("attachments", "Other attachments", Blank("name", "Name")),
            ),
            note="The forms and map in this plan are ticked for you. Tick what you will attach on paper.",
        ),
        _prepared("7"),
        Block("8", "Approved by Incident Commander", _lines(approved_by="Name")),
    ),
)

ORGANIZATION = IcsForm(
    "203",
    "Organization Assignment List",
    (
        _HEAD,
        Block(
            "3",
            "Incident Commander(s) and Command Staff",
            _lines(
                commanders="IC/UCs",
                deputy="Deputy",
                safety_officer="Safety Officer",
                information_officer="Public Information Officer",
                liaison_officer="Liaison Officer",
            ),
        ),
        Block(
            "4",
            "Agency/Organization Representatives",
            (_rows("representatives", "Representatives", *_lines(agency="Agency/Organization", name="Name")),),
        ),
        Block(
            "5",
            "Planning Section",
            (
                *_lines(
                    planning_chief="Chief",
                    planning_deputy="Deputy",
                    resources_unit="Resources Unit",
                    situation_unit="Situation Unit",
                    documentation_unit="Documentation Unit",
                    demobilization_unit="Demobilization Unit",
                ),
                _rows("specialists", "Technical specialists", *_lines(specialty="Specialty", name="Name")),
            ),
            folded=True,
        ),
        Block(
            "6",
            "Logistics Section",
            _lines(
                logistics_chief="Chief",
                logistics_deputy="Deputy",
                support_director="Support Branch Director",
                supply_unit="Supply Unit",
                facilities_unit="Facilities Unit",
                ground_support_unit="Ground Support Unit",
                service_director="Service Branch Director",
                communications_unit="Communications Unit",
                medical_unit="Medical Unit",
                food_unit="Food Unit",
            ),
            folded=True,
        ),
        Block(
            "7",
            "Operations Section",
            (
                *_lines(
                    operations_chief="Chief",
                    operations_deputy="Deputy",
                    staging_area="Staging Area",
                    air_director="Air Operations Branch Director",
                ),
                _rows("branches", "Branches", *_lines(branch="Branch", director="Director", deputy="Deputy")),
            ),
            note="Divisions, groups and their supervisors come from the ICS-204s.",
        ),
        Block(
            "8",
            "Finance/Administration Section",
            _lines(
                finance_chief="Chief",
                finance_deputy="Deputy",
                time_unit="Time Unit",
                procurement_unit="Procurement Unit",
                claims_unit="Comp/Claims Unit",
                cost_unit="Cost Unit",
            ),
            folded=True,
        ),
        _prepared("9"),
    ),
)

ASSIGNMENT = IcsForm(
    "204",
    "Assignment List",
    (
        _HEAD,
        Block(
            "3",
            "Branch, Division, Group or Staging Area",
            _short(division="Division", group="Group", branch="Branch", staging_area="Staging area"),
        ),
        Block(
            "4",
            "Operations Personnel",
            _lines(
                supervisor="Division/Group Supervisor",
                supervisor_contact="Supervisor's contact",
                operations_chief="Operations Section Chief",
                operations_contact="Chief's contact",
                branch_director="Branch Director",
                branch_contact="Director's contact",
            ),
        ),
        Block(
            "5",
            "Resources Assigned",
            (
                Blank("report_to", "Reporting place"),
                Blank("report_at", "Reporting time", "time", short=True),
                _rows(
                    "resources",
                    "Resources",
                    _UNIT,
                    *_short(leader="Leader", persons="Persons", contact="Contact"),
                    Blank("notes", "Special equipment, remarks"),
                ),
            ),
        ),
        _text("6", "Work Assignments", "work"),
        _text("7", "Special Instructions", "instructions"),
        Block(
            "8",
            "Communications",
            (
                _rows(
                    "contacts",
                    "Contacts",
                    Blank("function", "Name/Function"),
                    Blank("channel", "Channel on the ICS-205", suggests="channels"),
                    Blank("phone", "Cell or pager"),
                ),
            ),
        ),
        _prepared("9"),
    ),
)

COMMUNICATIONS = IcsForm(
    "205",
    "Incident Radio Communications Plan",
    (
        Block("1 to 3", "Name, Date/Time Prepared and Operational Period", note="From the event and its periods."),
        Block(
            "4",
            "Basic Radio Channel Use",
            (
                _rows(
                    "channels",
                    "Channels",
                    Blank("name", "Channel or talkgroup"),
                    *_short(function="Function", assignment="Assignment", zone="Zone/Grp.", number="Ch #"),
                    *_short(rx="RX freq, N or W", rx_tone="RX tone/NAC", tx="TX freq, N or W", tx_tone="TX tone/NAC"),
                    Blank("mode", "Mode", "pick", ("A", "D", "M"), short=True),
                    Blank("remarks", "Remarks"),
                ),
            ),
            note="Outside units are told the command channel. A blank assignment comes from the ICS-204s.",
        ),
        _text("5", "Special Instructions", "instructions"),
        Block("6", "Prepared by (Communications Unit Leader)", _lines(prepared_by="Name")),
    ),
)

_CONTACT = Blank("contact", "Contact or frequency", short=True)

MEDICAL = IcsForm(
    "206",
    "Medical Plan",
    (
        _HEAD,
        Block(
            "3",
            "Medical Aid Stations",
            (
                _rows(
                    "aid_stations",
                    "Aid stations",
                    *_lines(name="Name", location="Location"),
                    _CONTACT,
                    Blank("paramedics", "Paramedics on site?", "pick", YES_NO, short=True),
                ),
            ),
        ),
        Block(
            "4",
            "Transportation",
            (
                _rows(
                    "transport",
                    "Ambulances",
                    *_lines(service="Ambulance service (air or ground)", location="Location"),
                    _CONTACT,
                    Blank("level", "Level of service", "pick", ("ALS", "BLS"), short=True),
                ),
            ),
        ),
        Block(
            "5",
            "Hospitals",
            (
                _rows(
                    "hospitals",
                    "Hospitals",
                    *_lines(name="Hospital", address="Address, and position of any helipad"),
                    _CONTACT,
                    *_short(air="Time by air", ground="Time by ground", trauma="Trauma center level"),
                    Blank("burn", "Burn center", "pick", YES_NO, short=True),
                    Blank("helipad", "Helipad", "pick", YES_NO, short=True),
                ),
            ),
        ),
        Block(
            "6",
            "Special Medical Emergency Procedures",
            (
                Blank("procedures", "Procedures", "text"),
                Blank("aviation", "Aviation assets are used for rescue", "tick"),
            ),
        ),
        Block("7", "Prepared by (Medical Unit Leader)", _lines(prepared_by="Name")),
        Block("8", "Approved by (Safety Officer)", _lines(approved_by="Name")),
    ),
)

SAFETY = IcsForm(
    "208",
    "Safety Message/Plan",
    (
        _HEAD,
        _text("3", "Safety Message, Safety Plan or Site Safety Plan", "message"),
        _safety_plan("4"),
        _prepared("5"),
    ),
)

PERIOD_FORMS = {form.number: form for form in (OBJECTIVES, ORGANIZATION, ASSIGNMENT, COMMUNICATIONS, MEDICAL, SAFETY)}
OPTIONAL = ("206", "208")
