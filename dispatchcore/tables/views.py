from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables import services
from dispatchcore.tables.faults import BadRows, Undecided
from dispatchcore.tables.forms import ImportForm
from dispatchcore.tables.plans import Action, Plan
from dispatchcore.tables.reading.files import Reading, check_size, read
from dispatchcore.tables.registry import KINDS, Kind, Streamed, kind_named
from dispatchcore.web import uploads
from dispatchcore.web.forms import rebase
from dispatchcore.web.pages import Done, Request, form_page, page, posted, submit

CHANGES_SHOWN = 500  # of each action


@page(Right.READ_RECORDS)
def tables(request: Request) -> HttpResponse:
    context = {"kinds": KINDS.values(), "may_import": request.actor.may(Right.ADMINISTER)}
    return render(request, "tables/tables.html", context)


@page(Right.READ_RECORDS)
def export(request: Request, kind: str) -> HttpResponse:
    found = kind_named(kind)
    rows = services.exported_rows(actor=request.actor, kind=found)
    return services.as_download(found, rows, format=request.GET.get("format", "csv"))


@page(Right.READ_RECORDS)
def template(request: Request, kind: str) -> HttpResponse:
    return services.as_download(kind_named(kind), [], format=request.GET.get("format", "xlsx"))


@page(Right.ADMINISTER, methods=("GET", "POST"))
def import_table(request: Request, kind: str) -> HttpResponse:
    found, wanted = kind_named(kind), request.GET.get("next", "")
    if isinstance(found.plan, Streamed):
        return redirect(found.plan.page)
    back = wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else reverse("tables")
    form = ImportForm(posted(request), request.FILES or None)
    context: dict[str, Any] = {"kind": found, "back": back}
    try:
        if form.is_valid():
            reading = _read(request, form, found)
            if form.cleaned_data["previewed"] and (done := _confirm(request, form, found, reading, back)):
                return done
            context |= _shown(services.preview(actor=request.actor, kind=found, table=reading.table), reading)
    except BadRows as refusal:
        context["faults"] = refusal.faults
        form.errors.clear()  # a refused confirmation has put the same faults there as one long message
        form.add_error(None, refusal.headline)
    except Undecided as question:
        context["asked"] = question.field
        form.add_error(None, question.message)
        if question.choices:
            form.offer_sheets(question.choices)
    except BadInput as refusal:
        form.add_error(None, refusal.message)
    return form_page(request, "tables/preview.html" if "plan" in context else "tables/upload.html", form, **context)


def _read(request: Request, form: ImportForm, kind: Kind) -> Reading:
    sent = form.cleaned_data
    if file := sent["file"]:
        check_size(file.size, kind.layout.limits)
        content = file.read()
        rebase(form, "ticket", uploads.hold(request.actor, [content]))
        rebase(form, "name", file.name)
    else:
        content = uploads.held(request.actor, sent["ticket"]).read_bytes()
    return read(content, kind.layout, encoding=sent["encoding"], sheet=sent["sheet"], dates=sent["dates"])


def _confirm(request: Request, form: ImportForm, kind: Kind, reading: Reading, back: str) -> HttpResponse | None:
    def act() -> Done:
        previewed = form.cleaned_data["previewed"]
        plan = services.import_table(actor=request.actor, kind=kind, table=reading.table, previewed=previewed)
        return Done(f"Imported the {kind.name}: {plan.summary}.", back)

    return submit(request, form, act)


def _shown(plan: Plan, reading: Reading) -> dict[str, Any]:
    groups = []
    for action in Action:
        changes = [change for change in plan.changes if change.action is action][:CHANGES_SHOWN]
        count = plan.counts[action]
        if count:
            groups.append({"label": action.label, "count": count, "changes": changes, "more": count - len(changes)})
    return {"plan": plan, "groups": groups, "notes": [*plan.notes, *reading.notes]}
