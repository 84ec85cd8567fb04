from itertools import zip_longest
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from dispatchcore.clock.models import Job
from dispatchcore.geography.models import Rebuild, RoadMark
from dispatchcore.geography.roads import selectors, services
from dispatchcore.geography.roads.forms import MarkForm, RoadsFileForm
from dispatchcore.geography.views import map_data
from dispatchcore.rules.access import Right
from dispatchcore.rules.refusals import BadInput, Conflict
from dispatchcore.web.jobs import job_page
from dispatchcore.web.pages import Done, Request, form_page, page, paged, posted, press, submit

JOBS = {"roads": "Importing the roads", "rebuild": "Rebuilding the listings"}


@page(Right.ADMINISTER, methods=("GET", "POST"))
def roads(request: Request) -> HttpResponse:
    asked, road_map = MarkForm(request.POST if request.method == "POST" else request.GET), selectors.road_map()

    def act() -> Done:
        done = services.mark_road(actor=request.actor, **asked.cleaned_data)
        return Done(f"{done} Rebuild the listings for it to count.", f"{request.path}?way={asked.cleaned_data['way']}")

    if request.method == "POST" and (response := submit(request, asked, act)):
        return response
    asked.is_valid()
    way, words = asked.cleaned_data.get("way"), request.GET.get("find", "").strip()
    road, mark = (
        selectors.way_numbered(way) if road_map and way else None,
        RoadMark.objects.filter(way=way or 0).first(),
    )
    initial = {"way": way, "kind": mark.kind if mark else "", "note": mark.note if mark else ""}
    context: dict[str, Any] = {
        "road_map": road_map,
        "road": road or mark,
        "found": selectors.named(words) if road_map and words else None,
        "marks": paged(request, RoadMark.objects.all()),
        "rebuilds": Rebuild.objects.only("at", "by", "altered", "published_at")[:5],
        "upload": RoadsFileForm(),
        "map": map_data() | {"chosen": road and road["points"], "marking": True},
    }
    return form_page(
        request, "geography/roads.html", asked if posted(request) else MarkForm(initial=initial), **context
    )


@page(Right.ADMINISTER, methods=("POST",))
def start(request: Request) -> HttpResponse:
    try:
        if request.POST.get("do") == "rebuild":
            return redirect("roads-job", services.start_rebuild(actor=request.actor).pk)
        if not (form := RoadsFileForm(request.POST, request.FILES)).is_valid():
            raise BadInput(str(form.errors["file"][0]))
        return redirect("roads-job", services.start_import(actor=request.actor, file=form.cleaned_data["file"]).pk)
    except (BadInput, Conflict) as refusal:
        messages.error(request, refusal.message)
        return redirect("roads")


@page(Right.ADMINISTER)
def progress(request: Request, pk: int) -> HttpResponse:
    job = get_object_or_404(Job, pk=pk, kind__in=JOBS)
    if request.headers.get("HX-Request") or not job.is_over:
        return job_page(request, job, JOBS[job.kind])
    if "rebuild" in job.result:
        return redirect("rebuild", job.result["rebuild"])
    if "error" in job.result:
        messages.error(request, job.result["error"])
    else:
        messages.success(request, f"{job.result['done']} Rebuild the listings to use them.")
    return redirect("roads")


@page(Right.ADMINISTER, methods=("GET", "POST"))
def rebuild(request: Request, pk: int) -> HttpResponse:
    made = get_object_or_404(Rebuild.objects.defer("listings"), pk=pk)
    if request.method == "POST":

        def act() -> str:
            services.publish(actor=request.actor, made=made)
            return "Published. Recommendations and coverage use the new listings from now."

        return press(request, act, back=reverse("rebuild", args=[pk]))
    for change in (changes := paged(request, made.changes)):
        change["marked"] = [(new, new != old) for new, old in zip_longest(change["after"], change["before"]) if new]
    context = {
        "made": made,
        "stale": not made.published_at and services.is_stale(made),
        "changes": changes,
        "first_due": sum(each["before"][:1] != each["after"][:1] for each in made.changes),
    }
    return render(request, "geography/rebuild.html", context)
