"""The home page: each subject offers cards that answer "what needs me now?"."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string

from dispatchcore.rules.access import Right
from dispatchcore.web.pages import Request, page

Card = Callable[[Request], dict[str, Any] | None]

_CARDS: list[tuple[int, str, Card]] = []


def card(template: str, *, order: int) -> Callable[[Card], Card]:
    """Register a function that gives a card's context, or None where the card is not for this person."""

    def register(build: Card) -> Card:
        _CARDS.append((order, template, build))
        _CARDS.sort(key=lambda entry: entry[:2])
        return build

    return register


@page(Right.VIEW)
def home(request: Request) -> HttpResponse:
    contexts = [(template, build(request)) for _, template, build in _CARDS]
    cards = [render_to_string(template, context, request) for template, context in contexts if context is not None]
    return render(request, "web/home.html", {"cards": cards})
