"""Keeps calls coming, and crews answering, while the demo runs."""

import contextlib
from datetime import datetime, timedelta
from random import Random

from demo.calls import move_on, new_call
from demo.county import GENERATOR, OWN_STATION
from dispatchcore.clock.deadlines import timer
from dispatchcore.clock.models import Deadline
from dispatchcore.department.selectors import department
from dispatchcore.incidents.models import Incident, Prompt, UnitResponse
from dispatchcore.incidents.services.command import finish_prompt
from dispatchcore.rules.access import TIMER
from dispatchcore.rules.refusals import Refusal

State = UnitResponse.State
EVERY = timedelta(seconds=10)
USUALLY_OPEN = 5
READ_WITHIN = timedelta(minutes=3)


@timer("sample-traffic", rank=9)
def run_calls(deadline: Deadline, now: datetime) -> None:
    if not department().is_sample:
        return
    run_calls.set(now + EVERY)
    rng = Random(deadline.key)
    on_calls = UnitResponse.objects.filter(ended_at=None, incident__area=None)  # an event's units are its IC's
    for response in on_calls.select_related("unit__type", "station", "incident"):
        if state := _next_step(response, now):
            with contextlib.suppress(Refusal):  # a person may have changed the crew since
                move_on(response, state)
    for prompt in Prompt.objects.filter(done_at=None, at__lt=now - READ_WITHIN, incident__isnull=False):
        if prompt.incident and _generated(prompt.incident):
            finish_prompt(actor=GENERATOR, done=prompt)
    if Incident.objects.filter(closed_at=None, area=None, within=None).count() < USUALLY_OPEN and rng.random() < 0.3:
        new_call(rng, now)


def _generated(incident: Incident) -> bool:
    return (
        not incident.within_id
        and not incident.is_event
        and not incident.transmissions.exclude(by__in=[GENERATOR.name, TIMER.name]).exists()
    )


def _next_step(response: UnitResponse, now: datetime) -> str | None:
    """On a person's call, the first unit sent waits to be answered for, or to fail, and the rest stay an hour."""
    rng, own = Random(response.pk), _generated(response.incident)
    if not own and (response.station.number == OWN_STATION or response == response.incident.responses.first()):
        return None
    if response.state == State.DISPATCHED:
        due, state = response.dispatched_at + timedelta(seconds=rng.randint(15, 50)), State.RESPONDING
    elif response.state == State.RESPONDING:
        due, state = response.dispatched_at + timedelta(seconds=60 + (response.seconds or 240)), State.ON_SCENE
    else:
        due, state = (response.on_scene_at or now) + timedelta(minutes=rng.randint(4, 12) if own else 60), State.CLEARED
    return state if now >= due else None
