"""What the frame around every page shows. Each part is read only if a template asks for it."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import HttpRequest

from dispatchcore.clock.desk import pulse
from dispatchcore.clock.sweep import failing
from dispatchcore.department import selectors
from dispatchcore.department.models import Condition, Department
from dispatchcore.journal.selectors import unread
from dispatchcore.rules.access import NOBODY, Actor, Right
from dispatchcore.web.navigation import Entry, menu


@dataclass
class Frame:
    actor: Actor = NOBODY
    path: str = ""

    @cached_property
    def department(self) -> Department:
        return selectors.department()

    @cached_property
    def condition(self) -> Condition:
        return selectors.condition()

    @cached_property
    def sweeping(self) -> bool:
        return pulse().sweeping

    @cached_property
    def timers_failing(self) -> bool:
        return failing().exists()

    @cached_property
    def unread(self) -> int:
        return unread(self.actor).count()

    @cached_property
    def menu(self) -> dict[str, list[Entry]]:
        return menu(self.actor, self.path)

    @cached_property
    def may(self) -> dict[str, bool]:
        return {right.value: self.actor.may(right) for right in Right}


def frame(request: HttpRequest) -> dict[str, Any]:
    return {"frame": Frame(getattr(request, "actor", NOBODY), request.path)}
