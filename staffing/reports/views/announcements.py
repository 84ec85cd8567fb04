from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatchcore.rules.access import Right
from dispatchcore.rules.slots import SLOT_NAMES
from dispatchcore.web.pages import Request, page, paged, press
from staffing.reports.models import Announcement
from staffing.reports.services import announcements as services


@page(Right.VIEW)
def announcements(request: Request) -> HttpResponse:
    name = request.GET.get("slot")
    slot, text = services.preview(name if name in SLOT_NAMES else None, timezone.now())
    context = {"slot": slot, "text": text, "slots": SLOT_NAMES, "made": paged(request, Announcement.objects.all(), 21)}
    return render(request, "reports/announcements.html", context)


@page(Right.VIEW)
def announcement(request: Request, pk: int) -> HttpResponse:
    made = get_object_or_404(Announcement, pk=pk)
    superseded = Announcement.objects.filter(due_at__gt=made.due_at).exists()
    return render(request, "reports/announcement.html", {"made": made, "superseded": superseded})


@page(Right.TRANSMIT, methods=("POST",))
def transmitted(request: Request, pk: int) -> HttpResponse:
    made = get_object_or_404(Announcement, pk=pk)

    def act() -> str:
        services.mark_transmitted(actor=request.actor, made=made)
        return "Marked as transmitted."

    return press(request, act, back=made.get_absolute_url())
