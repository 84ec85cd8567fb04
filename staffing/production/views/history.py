"""Importing a CAD's history: upload, correct the columns, watch it go, and read what was found."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from dispatchcore.clock.models import Job
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput
from dispatchcore.tables.faults import Undecided
from dispatchcore.tables.reading.files import check_size
from dispatchcore.web import uploads
from dispatchcore.web.downloads import download
from dispatchcore.web.forms import rebase
from dispatchcore.web.jobs import job_page
from dispatchcore.web.pages import Done, Request, form_page, page, posted, press, submit
from staffing.production.forms import HistoryForm
from staffing.production.history import columns, services
from staffing.production.history.source import LIMITS, Source
from staffing.production.selectors import imports

ROWS_SHOWN, ROWS_NAMED = 5, 30


@page(Right.ADMINISTER, methods=("GET", "POST"))
def upload(request: Request) -> HttpResponse:
    return _preview(request, HistoryForm(posted(request), request.FILES or None))


@page(Right.ADMINISTER)
def progress(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, kind="history", user_id=request.actor.user_id)
    if request.headers.get("HX-Request") or not job.is_over:
        return job_page(request, job, "Importing the history")
    if job.state == Job.State.DONE:
        return redirect("history-import", job.result["import"])
    given = job.given["options"]
    chosen = {f"column_{name}": heading for name, heading in given["columns"].items()}
    form = HistoryForm(given | chosen | {"ticket": job.given["ticket"]})
    return _preview(request, form, refused=job.result["error"])


@page(Right.READ_RECORDS, methods=("GET", "POST"))
def one_import(request: Request, pk: int) -> HttpResponse:
    made = get_object_or_404(imports(), pk=pk)
    if request.method == "POST":

        def act() -> str:
            services.withdraw(actor=request.actor, made=made)
            return "Its responses no longer count."

        return press(request, act, back=made.get_absolute_url())
    if format := request.GET.get("format"):
        rows = sorted((row, words) for words, numbers in made.flaws.items() for row in numbers)
        return download("incomplete-rows", ["row", "flaw"], rows, format=format)
    flaws = [(words, len(rows), rows[:ROWS_NAMED]) for words, rows in made.flaws.items()]
    return render(request, "production/import.html", {"made": made, "flaws": flaws})


def _preview(request: Request, form: HistoryForm, refused: str = "") -> HttpResponse:
    context: dict[str, Any] = {"imports": imports().defer("flaws")[:20], "limits": LIMITS}
    try:
        if form.is_valid():
            if file := form.cleaned_data["file"]:
                check_size(file.size, LIMITS)
                rebase(form, "ticket", uploads.hold(request.actor, file.chunks()))
                rebase(form, "name", file.name[:255])
            ticket, options = form.data["ticket"], form.options
            with uploads.held(request.actor, ticket).open("rb") as held:
                source = Source(held, options)
            places, doubts = services.columns_of(source, options)
            context |= _shown(form, source, places, doubts)
            if request.POST.get("do") == "import":
                columns.require_settled(source.headings, source.sample, places, doubts)

                def act() -> Done:
                    job = services.start(actor=request.actor, ticket=ticket, options=options)
                    return Done("", reverse("history-progress", args=[job.pk]))

                if response := submit(request, form, act):
                    return response
    except BadInput as refusal:
        refused = refusal.message.partition(" Name its heading")[0]
        if isinstance(refusal, Undecided) and refusal.choices:
            form.offer_sheets(refusal.choices)
    if refused:
        form.add_error(None, refused)
    return form_page(request, "production/history.html", form, **context)


def _shown(form: HistoryForm, source: Source, places: columns.Places, doubts: dict[str, str]) -> dict[str, Any]:
    def examples(name: str) -> list[str]:
        place = places.get(name, len(source.headings))
        return [
            row[place][:60].encode(errors="replace").decode()
            for row in source.sample
            if place < len(row) and row[place].strip()
        ][:ROWS_SHOWN]

    fields = form.offer_columns(source.headings, places)
    return {
        "columns": [
            (field, examples(name), doubts.get(name)) for field, name in zip(fields, columns.LABELS, strict=True)
        ]
    }
