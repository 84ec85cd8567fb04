"""A challenge, from its memo to a changed listing (GO 03-12 §3)."""

from collections.abc import Sequence
from dataclasses import asdict

from dispatchcore.clock.desk import writing
from dispatchcore.department import recipients
from dispatchcore.department.models import Station, User
from dispatchcore.department.selectors import department
from dispatchcore.geography.challenges.selectors import may_edit, signs_as
from dispatchcore.geography.challenges.summary import summarise
from dispatchcore.geography.due import due_at
from dispatchcore.geography.models import Box, Challenge, Worksheet
from dispatchcore.geography.services import publish_listings
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules import studies
from dispatchcore.rules.access import Actor, Right, Role
from dispatchcore.rules.refusals import BadInput, Conflict, NotAllowed, Stale
from dispatchcore.rules.wording import listed, named

MOST_RIVALS = 7
State = Challenge.State


def open_challenge(
    *, actor: Actor, box: Box, company: Station, against: Sequence[Station], mileage_point: str, grounds: str
) -> Challenge:
    actor.require(Right.CHALLENGE, company)
    against = [station for station in dict.fromkeys(against) if station != company]
    if not 1 <= len(against) <= MOST_RIVALS:
        raise BadInput(f"Choose from 1 to {MOST_RIVALS} other companies to compare.", field="against")
    with writing() as now:
        due = [each.station for each in due_at(box)]
        if strays := [station.number for station in (company, *against) if station not in due]:
            raise Conflict(f"The listing of {box} has no figure for {named('Station', strays)}.")
        if earlier := box.challenges.filter(company=company, state__in=[*Challenge.UNDECIDED, State.UPHELD]).first():
            raise Conflict(f"{earlier} is still open.")
        places = [due.index(station) for station in (company, *against)]
        made = Challenge(box=box, company=company, mileage_point=mileage_point, grounds=grounds)
        made.listing = [station.number for station in due[: max(department().alarm_companies, max(places) + 1)]]
        made.opened_by, made.opened_at = actor.name, now
        made.save()
        made.affected.set(due[min(places) : max(places) + 1])
        Worksheet.objects.bulk_create(
            Worksheet(challenge=made, station=station, mutual_aid=station.mutual_aid) for station in (company, *against)
        )
        _tell(actor, made, "opened", [])
        return made


def change_memo(
    *, actor: Actor, challenge: Challenge, mileage_point: str, grounds: str, revision: int | None = None
) -> None:
    actor.require(Right.CHALLENGE, challenge.company)
    with writing():
        _begin(challenge, [State.DRAFT], revision)
        challenge.mileage_point, challenge.grounds = mileage_point, grounds
        _changed(actor, challenge, "The memo")


def save_worksheet(
    *,
    actor: Actor,
    challenge: Challenge,
    station: Station,
    segments: Sequence[studies.Segment],
    revision: int | None = None,
) -> None:
    with writing() as now:
        challenge.refresh_from_db()
        if not (may_edit(actor, challenge) or actor.may(Right.CHALLENGE, challenge.company)):
            actor.require(Right.DECIDE_LISTING)
        if not may_edit(actor, challenge):
            raise Conflict("The worksheets are closed: only the Emergency Operations Command corrects a signed one.")
        _begin(challenge, Challenge.UNDECIDED, revision)
        studies.totals(segments)
        filled = {"segments": [asdict(each) for each in segments], "mutual_aid": station.mutual_aid}
        if not challenge.worksheets.filter(station=station).update(by=actor.name, at=now, **filled):
            raise BadInput(f"{station} is not one of this challenge's companies.")
        _changed(actor, challenge, f"The worksheet of {station}")


def sign(*, actor: Actor, challenge: Challenge, revision: int | None = None) -> None:
    """The second signature sends it on, with copies to the chiefs whom it affects."""
    actor.require(Right.CHALLENGE, challenge.company)
    with writing() as now:
        _begin(challenge, [State.DRAFT], revision)
        if not (role := signs_as(actor, challenge)):
            raise Conflict("It needs the other chief's signature: a volunteer chief and a battalion chief both sign.")
        if role is Role.VOLUNTEER_CHIEF:
            challenge.volunteer_chief_id, challenge.volunteer_signed_at = actor.user_id, now
        else:
            challenge.battalion_chief_id, challenge.battalion_signed_at = actor.user_id, now
        if challenge.volunteer_chief_id and challenge.battalion_chief_id:
            challenge.state = State.SUBMITTED
            _tell(actor, challenge, "signed and submitted", [*recipients.holding(Role.ESC), *_chiefs(challenge)])
        else:
            other = Role.BATTALION_CHIEF if role is Role.VOLUNTEER_CHIEF else Role.VOLUNTEER_CHIEF
            what = f"signed by the {role.label.lower()}, and awaits the {other.label.lower()}"
            _tell(actor, challenge, what, recipients.holding(other, at=challenge.company))


def withdraw(*, actor: Actor, challenge: Challenge, revision: int | None = None) -> None:
    actor.require(Right.CHALLENGE, challenge.company)
    with writing():
        _begin(challenge, Challenge.UNDECIDED, revision)
        told = [] if challenge.state == State.DRAFT else [*recipients.holding(Role.ESC), *_chiefs(challenge)]
        challenge.state = State.WITHDRAWN
        _tell(actor, challenge, "withdrawn", told)


def confirm_study(*, actor: Actor, challenge: Challenge, revision: int | None = None) -> None:
    _require_decider(actor, challenge)
    with writing():
        _begin(challenge, [State.SUBMITTED], revision)
        if not (summary := summarise(challenge)).allowed:
            raise Conflict(f"No study is allowed. {' '.join(verdict.why for verdict in summary.verdicts)}")
        challenge.state, challenge.study_confirmed_by = State.STUDY, actor.name
        _tell(actor, challenge, "taken up for a time and safety study", _chiefs(challenge))


def decide(
    *,
    actor: Actor,
    challenge: Challenge,
    upheld: bool,
    decision: str,
    order: Sequence[Station] = (),
    revision: int | None = None,
) -> None:
    """`order` is of the challenge's companies, where it is not to be the one that the summary proposes."""
    _require_decider(actor, challenge)
    if not decision.strip():
        raise BadInput("Give the decision in writing (GO 03-12 §3).", field="decision")
    with writing() as now:
        _begin(challenge, [State.SUBMITTED, State.STUDY], revision)
        summary = summarise(challenge, order=[station.pk for station in order] if upheld else ())
        if upheld:
            if sorted(summary.proposal.order) != sorted(summary.standing.order):
                names = listed(each["station"] for each in summary.companies)
                raise BadInput(f"Name each of {names} once.", field="order")
            if not summary.proposal.entries or (summary.by_time and not summary.complete):
                raise Conflict("Fill in the worksheets first: the new listing takes its figures from them.")
            if not challenge.study_confirmed_by and summary.proposal.order != summarise(challenge).proposal.order:
                raise Conflict("Without a study, mileage decides the order (GO 03-12 §2).", field="order")
        ruling = summary.proposal if upheld else summary.standing
        challenge.order, challenge.entries, challenge.summary = ruling.order, ruling.entries, summary.shown
        challenge.decision, challenge.decided_by, challenge.decided_at = decision, actor.name, now
        challenge.state, challenge.binding_since = (State.UPHELD, None) if upheld else (State.DENIED, now)
        people = [*_chiefs(challenge), *(recipients.holding(Role.PSC_SUPERVISOR) if upheld else ())]
        change = f"\nThe listing is to be {', '.join(summary.proposed)}." if upheld else ""
        _tell(actor, challenge, "upheld" if upheld else "denied", people, f"{decision}{change}")


def apply(*, actor: Actor, challenge: Challenge, revision: int | None = None) -> None:
    actor.require(Right.APPLY_LISTING)
    with writing() as now:
        _begin(challenge, [State.UPHELD], revision)
        challenge.state, challenge.binding_since, challenge.applied_by = State.APPLIED, now, actor.name
        challenge.save()
        listing = {challenge.box: [each.entry for each in due_at(challenge.box)]}
        publish_listings(actor=actor, listings=listing, because=f"{challenge.company}'s challenge", in_order=True)
        _tell(actor, challenge, "applied by PSC", [*recipients.holding(Role.ESC), *_chiefs(challenge)])


def set_aside(*, actor: Actor, challenge: Challenge, decision: str, revision: int | None = None) -> None:
    """For when the roads have changed. The listing stays as it is until the next rebuild or import."""
    actor.require(Right.DECIDE_LISTING)
    if not decision.strip():
        raise BadInput("Say why it is set aside.", field="decision")
    with writing():
        _begin(challenge, [State.UPHELD, *Challenge.BINDING], revision)
        challenge.state = State.SET_ASIDE
        challenge.decision += f"\n\nSet aside by {actor.name}: {decision}"
        _tell(actor, challenge, "set aside", [*recipients.holding(Role.PSC_SUPERVISOR), *_chiefs(challenge)], decision)


def _require_decider(actor: Actor, challenge: Challenge) -> None:
    actor.require(Right.DECIDE_LISTING)
    if actor.user_id and actor.user_id in (challenge.volunteer_chief_id, challenge.battalion_chief_id):
        raise NotAllowed("Nobody decides a challenge that they signed.")


def _begin(challenge: Challenge, states: Sequence[str], revision: int | None) -> None:
    challenge.refresh_from_db()
    if challenge.state not in states:
        raise Conflict(f"That cannot be done now. The challenge stands as: {challenge.get_state_display()}.")
    if revision not in (None, challenge.revision):
        raise Stale("The memo or a worksheet changed after you opened this page. Read it again, and then try again.")


def _changed(actor: Actor, challenge: Challenge, what: str) -> None:
    """A signature is for what was signed."""
    challenge.revision += 1
    signers = [each for each in (challenge.volunteer_chief, challenge.battalion_chief) if each]
    if challenge.state == State.DRAFT and signers:
        challenge.volunteer_chief = challenge.battalion_chief = None
        challenge.volunteer_signed_at = challenge.battalion_signed_at = None
        _tell(actor, challenge, "changed, and must be signed again", signers, f"{what} was changed.")
    else:
        _tell(actor, challenge, "changed", [], f"{what} was changed.")


def _chiefs(challenge: Challenge) -> list[User]:
    return [chief for station in challenge.affected.filter(mutual_aid=False) for chief in recipients.chiefs(station)]


def _tell(actor: Actor, challenge: Challenge, what: str, people: Sequence[User], more: str = "") -> None:
    challenge.save()
    text = f"{challenge} was {what}"
    record(actor, Topic.LISTING, f"{text}. {more}".strip(), station_id=challenge.company_id)
    others = [person for person in people if person.pk != actor.user_id]
    notify(others, subject=text, body=more or challenge.grounds, link=challenge.get_absolute_url())
