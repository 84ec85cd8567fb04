from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatchcore.department.models import Station
from dispatchcore.department.selectors import department
from dispatchcore.geography.challenges import forms, selectors, services
from dispatchcore.geography.challenges.printing import as_pdf
from dispatchcore.geography.challenges.summary import summary_of
from dispatchcore.geography.due import due_at
from dispatchcore.geography.models import Box, Challenge
from dispatchcore.geography.roads.selectors import route
from dispatchcore.geography.selectors import box_named, company_named
from dispatchcore.rules import studies
from dispatchcore.rules.access import Actor, Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.downloads import pdf_response
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, form_page, page, paged, posted, submit
from dispatchcore.web.tasks import Button, Task, run, shown

State = Challenge.State


@page(Right.READ_RECORDS)
def challenges(request: Request) -> HttpResponse:
    rows = paged(request, selectors.challenges_for(request.actor))
    return render(request, "geography/challenges.html", {"challenges": rows})


@page(Right.CHALLENGE, methods=("GET", "POST"))
def new(request: Request, number: str) -> HttpResponse:
    box, actor = box_named(number), request.actor
    due = due_at(box)
    own = [each for each in due if actor.may(Right.CHALLENGE, each.station)]
    first = next((each for each in own if each.place > 1), own[0] if own else None)
    initial = first and {"company": first.station.number, "against": [due[max(first.place - 2, 0)].station.number]}
    form = forms.OpenForm(posted(request), own=own, due=due[: department().alarm_companies], initial=initial)

    def act() -> Done:
        made = services.open_challenge(actor=actor, box=box, **form.cleaned_data)
        return Done("The memo is saved. Fill in the worksheets, and then sign.", made.get_absolute_url())

    return submit(request, form, act) or form_page(request, "geography/new_challenge.html", form, box=box)


@page(Right.READ_RECORDS, methods=("GET", "POST"))
def challenge(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(selectors.challenges_for(request.actor), pk=pk)
    summary = summary_of(found)
    tasks = _tasks(request.actor, found, summary["allowed"])
    if response := run(request, tasks, then=request.path):
        return response
    found.refresh_from_db()
    for task in tasks.values():
        rebase(task.form, "revision", found.revision)
    context: dict[str, Any] = {
        "challenge": found,
        "summary": summary,
        "may_edit": selectors.may_edit(request.actor, found),
    }
    sheets = found.worksheets.select_related("station")
    return form_page(request, "geography/challenge.html", sheets=sheets, **shown(tasks), **context)


def _tasks(actor: Actor, found: Challenge, study_allowed: bool) -> dict[str, Task]:
    initial = {"revision": found.revision, "mileage_point": found.mileage_point, "grounds": found.grounds}

    def task(title: str, offered: bool, form: Any, *buttons: tuple[str, Any, str, str]) -> Task:
        made = [
            Button(label, label, partial(act, actor=actor, challenge=found), said, style)
            for label, act, said, style in buttons
        ]
        return Task(title, offered, made, partial(form, initial=initial))

    own, esc, state = actor.may(Right.CHALLENGE, found.company), actor.may(Right.DECIDE_LISTING), found.state
    role, seen = selectors.signs_as(actor, found), forms.SeenForm
    uphold = "Uphold it", partial(services.decide, upheld=True), "Upheld. PSC has been told to apply it.", "primary"
    deny = "Deny it", partial(services.decide, upheld=False), "Denied. The chiefs have been told.", "danger"
    study = "Confirm the need for a study", services.confirm_study, "The study is open.", "primary"
    apply = "Apply the change", services.apply, "Applied. Recommendations follow it from now.", "primary"
    aside = "Set it aside", services.set_aside, "It no longer binds a rebuild or an import.", "danger"
    return {
        "sign": task(
            f"Sign as {role.label.lower() if role else ''}",
            bool(role),
            seen,
            ("Sign", services.sign, "Signed.", "primary"),
        ),
        "study": task("Is a study needed?", esc and state == State.SUBMITTED and study_allowed, seen, study),
        "decide": task("Decide", esc and state in (State.SUBMITTED, State.STUDY), forms.DecisionForm, uphold, deny),
        "apply": task("For PSC", actor.may(Right.APPLY_LISTING) and state == State.UPHELD, seen, apply),
        "memo": task(
            "Change the memo",
            own and state == State.DRAFT,
            forms.MemoForm,
            ("Save the memo", services.change_memo, "Saved.", "primary"),
        ),
        "withdraw": task(
            "Withdraw",
            own and state in Challenge.UNDECIDED,
            seen,
            ("Withdraw it", services.withdraw, "Withdrawn.", "danger"),
        ),
        "aside": task(
            "Set the decision aside", esc and state in (State.UPHELD, *Challenge.BINDING), forms.ReasonForm, aside
        ),
    }


@page(Right.READ_RECORDS)
def pdf(request: Request, pk: int) -> HttpResponse:
    found = get_object_or_404(selectors.challenges_for(request.actor), pk=pk)
    return pdf_response(as_pdf(found), f"challenge {found.pk} box {found.box.number}")


@page(Right.READ_RECORDS, methods=("GET", "POST"))
def worksheet(request: Request, pk: int, station: str) -> HttpResponse:
    found = get_object_or_404(selectors.challenges_for(request.actor), pk=pk)
    sheet = get_object_or_404(found.worksheets.select_related("station"), station__number=station)
    return _worksheet(request, found.box, sheet.station, sheet.rows, found)


@page(Right.READ_RECORDS, methods=("GET", "POST"))
def trial(request: Request, number: str, station: str) -> HttpResponse:
    """A worksheet that is not saved, to see whether a challenge is worth making."""
    return _worksheet(request, box_named(number), company_named(station), [], None)


def _worksheet(
    request: Request, box: Box, station: Station, segments: list[studies.Segment], found: Challenge | None
) -> HttpResponse:
    do, problem = request.POST.get("do", ""), ""
    rows = forms.segment_forms(posted(request), segments)
    seen = forms.SeenForm(posted(request), initial={"revision": found.revision if found else 0})
    valid = rows.is_bound and rows.is_valid()
    if rows.is_bound:
        segments = [row.segment for row in rows if row.segment]
    if do == "route" or not (found or rows.is_bound):
        try:
            segments = route(station, box).segments
            rows, valid = forms.segment_forms(None, segments), True
        except Conflict as refusal:
            problem = refusal.message
    elif do == "more" and valid:
        rows = forms.segment_forms(None, segments)
    elif do == "save" and valid and found:

        def act() -> Done:
            services.save_worksheet(
                actor=request.actor, challenge=found, station=station, segments=segments, **seen.cleaned_data
            )
            return Done(f"The worksheet of {station} is saved.", found.get_absolute_url())

        if response := submit(request, seen, act):
            return response
        rebase(seen, "revision", found.revision)
    context: dict[str, Any] = {"box": box, "station": station, "challenge": found, "rows": rows, "problem": problem}
    context["faults"] = [(n, errors[0]) for n, row in enumerate(rows, 1) for errors in row.errors.values()]
    try:
        context["totals"] = studies.totals(segments, mutual_aid=station.mutual_aid) if segments else None
    except BadInput as refusal:
        context["problem"] = refusal.message
    if request.headers.get("HX-Request"):
        return render(request, "geography/totals.html", context)
    may_save = found and selectors.may_edit(request.actor, found)
    return form_page(request, "geography/worksheet.html", seen, may_save=may_save, **context)
