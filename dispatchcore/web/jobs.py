from django.http import HttpResponse
from django.shortcuts import render

from dispatchcore.clock.models import Job
from dispatchcore.web.pages import Request


def job_page(request: Request, job: Job, title: str) -> HttpResponse:
    """A progress bar that keeps itself up to date, and loads its page again when the work is over."""
    if not request.headers.get("HX-Request"):
        return render(request, "web/job.html", {"job": job, "title": title})
    if job.is_over:
        return HttpResponse(headers={"HX-Refresh": "true"})
    return render(request, "web/job_bar.html", {"job": job})
