from django.db.models import F
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from dispatchcore.journal import selectors, services
from dispatchcore.journal.forms import SearchForm
from dispatchcore.journal.models import Entry
from dispatchcore.rules.access import Right
from dispatchcore.rules.wording import counted
from dispatchcore.web.pages import Request, form_page, page, paged, press


@page(Right.READ_RECORDS)
def journal(request: Request) -> HttpResponse:
    form = SearchForm(request.GET)
    found = selectors.entries(request.actor, **form.cleaned_data) if form.is_valid() else Entry.objects.none()
    return form_page(request, "journal/journal.html", form, entries=paged(request, found))


@page(Right.VIEW)
def notices(request: Request) -> HttpResponse:
    inbox = selectors.inbox(request.actor).order_by(F("acknowledged_at").desc(nulls_first=True), "-pk")
    deliveries = paged(request, inbox)
    unread = [delivery for delivery in deliveries if not delivery.acknowledged_at]
    return render(request, "journal/notices.html", {"deliveries": deliveries, "unread": unread})


@page(Right.VIEW, methods=("POST",))
def acknowledge(request: Request) -> HttpResponse:
    ids = [int(text) for text in request.POST.getlist("notice") if text.isdecimal() and len(text) < 18]

    def act() -> str:
        return f"Acknowledged {counted(services.acknowledge(actor=request.actor, delivery_ids=ids), 'notice')}."

    return press(request, act, back=reverse("notices"))
