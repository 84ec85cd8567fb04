"""The editor of an ICS form. It is drawn from the form's description, so one serves for all."""

from collections.abc import Callable
from itertools import pairwise, zip_longest
from typing import Any

from django import forms
from django.http import Http404, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from dispatchcore.clock.desk import writing
from dispatchcore.rules.access import Right
from dispatchcore.web.downloads import pdf_response
from dispatchcore.web.forms import rebase
from dispatchcore.web.once import fingerprint_of
from dispatchcore.web.pages import Done, Request, form_page, page, submit
from events import people, printing, selectors
from events.ics import flow, reading
from events.ics.blanks import Blank, Filled, IcsForm
from events.ics.forms import BRIEFING, PERIOD_FORMS
from events.models import Event
from events.services import approvals, drafts, plans
from events.views import autosave
from events.views.events import map_of
from events.views.plans import entries_of

Stored = Callable[[], tuple[flow.Flowed, str]]


class SeenForm(forms.Form):
    seen = forms.CharField(widget=forms.HiddenInput, max_length=80)


@page(Right.VIEW, methods=("GET", "POST"))
def briefing(request: Request, pk: int) -> HttpResponse:
    actor, event = request.actor, selectors.event_for(request.actor, pk)
    known, draft = printing.known(event), event.state == Event.State.DRAFT
    editable = people.is_owner(actor, event) and (draft or event.state == Event.State.REQUESTED)
    if request.method != "POST" and not editable:
        sheet = reading.sheet_of(BRIEFING, flow.briefing(known, event.briefing).values)
        context = {"event": event, "sheet": sheet, "map": map_of(event.bounds) if event.bounds else None}
        return render(request, "events/briefing.html", context)
    people.require_owner(actor, event)

    def stored() -> tuple[flow.Flowed, str]:
        event.refresh_from_db()
        return flow.briefing(known, event.briefing), fingerprint_of(event.briefing)

    def then() -> Done:
        if request.POST.get("do") != "next":
            return Done("Saved.", event.get_absolute_url())
        approvals.submit(actor=actor, event=event)
        return Done("The ICS-201 has gone to ESC.", event.get_absolute_url())

    return _editor(
        request,
        BRIEFING,
        stored,
        lambda filled, seen: drafts.save_briefing(actor=actor, event=event, filled=filled, seen=seen),
        then,
        event=event,
        back=event.get_absolute_url(),
        pdf=reverse("briefing-pdf", args=[pk]),
        onward="Submit to ESC" if draft and event.needs_iap else "",
        units=[unit.designator for unit in known.units],
    )


@page(Right.VIEW)
def briefing_pdf(request: Request, pk: int) -> HttpResponse:
    event = selectors.event_for(request.actor, pk)
    return pdf_response(printing.briefing_pdf(event), f"{event} ICS-201")


@page(Right.PLAN_EVENT, methods=("GET", "POST"))
def plan_form(request: Request, pk: int, number: int, period: int, form: str) -> HttpResponse:
    actor, plan = request.actor, selectors.plan_for(request.actor, pk, number)
    people.require_owner(actor, plan.event)
    if request.method != "POST" and plan.printed:
        return redirect(plan)
    if form[:3] not in PERIOD_FORMS:
        raise Http404
    document = printing.document_of(plan)
    # A form that has since been removed must still give back what was typed in it.
    printed = document["periods"][min(max(period, 1), len(document["periods"])) - 1]
    entries = entries_of(printed)
    following = next((later for this, later in pairwise(entries) if this[0] == form), None)

    def stored() -> tuple[flow.Flowed, str]:
        plan.refresh_from_db()
        return plans.form_of(plan, period, form)

    def then() -> Done:
        if following and request.POST.get("do") == "next":
            return Done("", reverse("plan-form", args=[pk, number, period, following[0]]))
        return Done("Saved.", plan.get_absolute_url())

    return _editor(
        request,
        PERIOD_FORMS[form[:3]],
        stored,
        lambda filled, seen: plans.save_form(
            actor=actor, plan=plan, period=period, form=form, filled=filled, seen=seen
        ),
        then,
        event=plan.event,
        plan=plan,
        period=printed,
        back=plan.get_absolute_url(),
        pdf=reverse("plan-pdf", args=[pk, number]),
        onward=f"Next: ICS-{following[0][:3]}" if following else "",
        units=document["units"],
        channels=[row["name"] for row in printed["205"]["channels"]],
    )


def _editor(
    request: Request,
    ics: IcsForm,
    stored: Stored,
    save: Callable[[Filled, str], object],
    then: Callable[[], Done],
    **context: Any,
) -> HttpResponse:
    if request.method == "POST":
        form, values = SeenForm(request.POST), _typed(ics, request.POST)
    else:
        flowed, seen = stored()
        form, values = SeenForm(initial={"seen": seen}), flowed.values

    def as_typed() -> dict[str, Any]:
        with writing():
            save(values, request.POST.get("seen", ""))
            return {"fields": {"seen": stored()[1]}}

    def act() -> Done:
        save(values, form.cleaned_data["seen"])
        return then()

    if autosave.is_autosave(request):
        return autosave.answer(as_typed)
    if response := submit(request, form, act):
        return response
    if plans.OVERWRITE in form.non_field_errors():
        rebase(form, "seen", stored()[1])
    blocks = [
        (
            block,
            [_shown(blank, values[blank.key]) for blank in block.blanks],
            any(values[each.key] for each in block.blanks),
        )
        for block in ics.blocks
    ]
    return form_page(request, "events/editor.html", form, ics=ics, blocks=blocks, **context)


def _typed(form: IcsForm, data: QueryDict) -> Filled:
    """A table's column is sent as one name, repeated for each row."""

    def value(blank: Blank, text: str | None) -> Any:
        return bool(text) if blank.kind == "tick" else text or ""

    def rows(blank: Blank) -> list[Filled]:
        columns = [data.getlist(f"{blank.key}.{column.key}") for column in blank.columns]
        return [
            {column.key: value(column, text) for column, text in zip(blank.columns, row, strict=True)}
            for row in zip_longest(*columns)
        ]

    return {each.key: rows(each) if each.kind == "rows" else value(each, data.get(each.key)) for each in form.blanks}


def _shown(blank: Blank, value: Any) -> dict[str, Any]:
    def cells(row: Filled) -> list[dict[str, Any]]:
        return [
            {"blank": each, "name": f"{blank.key}.{each.key}", "value": row.get(each.key, "")} for each in blank.columns
        ]

    if blank.kind != "rows":
        return {"blank": blank, "name": blank.key, "value": value}
    return {"blank": blank, "rows": [cells(row) for row in value or [{}]], "empty": cells({})}
