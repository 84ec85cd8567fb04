"""Looks at coverage shortly after each change, and prompts the PSC supervisor once for each cause."""

from datetime import UTC, datetime, timedelta
from typing import Any

from django.urls import reverse

from dispatchcore.clock import desk
from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.coverage.models import Service
from dispatchcore.coverage.picture import Picture, picture
from dispatchcore.department import recipients
from dispatchcore.geography.models import Box
from dispatchcore.incidents.models import Incident
from dispatchcore.journal.models import Topic
from dispatchcore.journal.services import notify, record
from dispatchcore.rules.access import TIMER, Actor, Right, Role
from staffing.transfers import selectors
from staffing.transfers.advice import recommend
from staffing.transfers.factors import growing_fires
from staffing.transfers.models import Transfer, Watch
from staffing.transfers.services.course import tell

SOON_SECONDS = 5
AGAIN, QUIET = timedelta(minutes=1), timedelta(minutes=30)


def look_soon(**kwargs: Any) -> None:
    """Changes within the same few seconds share one look."""
    moment = (desk.now().timestamp() // SOON_SECONDS + 1) * SOON_SECONDS
    look.set(datetime.fromtimestamp(moment, UTC))


def dismiss(*, actor: Actor, code: str) -> None:
    actor.require(Right.TRANSFER)
    with desk.writing():
        if Watch.objects.filter(service__code=code).exclude(prompt="").update(prompt=""):
            record(actor, Topic.TRANSFER, f"Decided on no {code} transfer for now.")


@timer("coverage", rank=8)
def look(deadline: Deadline, now: datetime) -> None:
    look.clear("")
    if not Box.objects.exists():
        return
    county, fires = picture(), list(growing_fires())
    watches = {each.service_id: each for each in Watch.objects.all()}
    raised, waiting = [], False
    for service in county.services:
        watch = watches.get(service.pk) or Watch(service=service)
        was = dict(vars(watch))
        if text := _prompt(county, service, watch, fires, now):
            raised.append((service, text))
        waiting |= bool(watch.gap_since and not watch.gap_prompted)
        if vars(watch) != was:
            watch.save()
    if raised:
        body, link = "\n".join(text for _, text in raised), f"{reverse('coverage')}?service={raised[0][0].code}"
        record(TIMER, Topic.TRANSFER, f"Prompted PSC. {body}")
        notify(
            recipients.holding(Role.PSC_SUPERVISOR),
            subject="Transfers are recommended",
            body=body,
            link=link,
            urgent=True,
        )
    if _suggest_returns(county, now) or waiting or any(each.gap_since for each in watches.values()):
        look.set(now + AGAIN)


def _prompt(county: Picture, service: Service, watch: Watch, fires: list[Incident], now: datetime) -> str:
    """Brings the watch up to date, and returns what is newly to be said."""
    short = 100 * (county.normal(service) - county.share(service))
    if short >= service.gap:
        watch.gap_since = watch.gap_since or now
    elif short < service.gap / 2 or not watch.gap_prompted:  # once raised, a gap that hovers is still the same gap
        watch.gap_since, watch.gap_prompted = None, 0
    types = service.resource.rule.types
    drawing = {
        f"{f.pk}:{f.alarm}": f for f in fires if f.responses.filter(ended_at=None, unit__type__code__in=types).exists()
    }
    watch.fires = [key for key in watch.fires if int(key.partition(":")[0]) in [fire.pk for fire in fires]]
    if not drawing and not watch.gap_since:
        watch.prompt = ""

    fire = next((fire for key, fire in drawing.items() if key not in watch.fires), None)
    lasted = watch.gap_since and now - watch.gap_since >= timedelta(minutes=service.gap_minutes)
    rested = not watch.prompted_at or now - watch.prompted_at >= QUIET
    if not (fire and short > service.least_gain) and not (
        lasted and rested and short >= watch.gap_prompted + service.gap
    ):
        return ""
    advice = recommend(county, service, now)
    if not advice.moves:
        return ""
    cause = (
        f"{'Working fire' if fire.alarm == 1 else f'Alarm {fire.alarm}'} at {fire.address}" if fire else "A lasting gap"
    )
    moves = ", ".join(f"{move.unit} to {move.to_station}" for move in advice.moves)
    watch.prompt = f"{cause}. {service}: {short:.1f} points below normal."
    watch.fires, watch.prompted_at = sorted({*watch.fires, *drawing}), now
    watch.gap_prompted = short if watch.gap_since else 0
    return f"{watch.prompt} Move {moves}."


def _suggest_returns(county: Picture, now: datetime) -> bool:
    """Each is suggested once. Returns whether any is still to be."""
    waiting = list(selectors.transfers().filter(state=Transfer.State.COVERING, return_suggested_at=None))
    reasons = selectors.why_return(county, waiting, now)
    for transfer in (each for each in waiting if each.pk in reasons):
        transfer.return_suggested_at = now
        transfer.save(update_fields=["return_suggested_at"])
        tell(TIMER, transfer, recipients.holding(Role.PSC_SUPERVISOR), "can end", reasons[transfer.pk])
    return len(reasons) < len(waiting)
