"""A page that offers several small forms, each with its own buttons."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.forms import BaseForm, Form
from django.http import HttpResponse

from dispatchcore.web.pages import Done, Request, UnknownButton, submit


@dataclass(frozen=True)
class Button:
    do: str
    label: str
    act: Callable[..., object]  # takes the form's fields
    said: str = ""  # with none, `act` returns what to say
    style: str = "primary"


@dataclass
class Task:
    title: str
    offered: bool
    buttons: list[Button]
    make_form: Callable[..., BaseForm] = Form
    form: BaseForm = field(init=False)


def run(request: Request, tasks: dict[str, Task], *, then: str) -> HttpResponse | None:
    """Acts on the button pressed. Its service decides whether the person may; `offered` only shapes the page."""
    pressed = None
    for name, task in tasks.items():
        button = next((each for each in task.buttons if each.do == request.POST.get("do")), None)
        task.form = task.make_form(request.POST if button else None, auto_id=f"{name}-%s")
        pressed = (task.form, button) if button else pressed
    if pressed is None:
        if request.method == "POST":
            raise UnknownButton
        return None
    form, chosen = pressed

    def act() -> Done:
        answer = chosen.act(**form.cleaned_data)
        return Done(chosen.said or str(answer), then)

    return submit(request, form, act)


def shown(tasks: dict[str, Task]) -> dict[str, Any]:
    """A form that was refused stays, with what was typed, even if it is no longer offered."""
    failed = next((task.form for task in tasks.values() if task.form.is_bound), None)
    return {"tasks": {name: task for name, task in tasks.items() if task.offered or task.form.is_bound}, "form": failed}
