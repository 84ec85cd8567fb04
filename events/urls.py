from django.urls import path

from events.api import day as day_api
from events.api import events as events_api
from events.api import plans as plans_api
from events.views import day, editors, events, plans, request

_IAP = "events/<id:pk>/iap/<id:number>/"

polls = [path("events/<id:pk>/day/live/", day.live, name="event-live")]
pages = [
    path("events/", events.events, name="events"),
    path("events/new/", events.new, name="event-new"),
    path("events/bounds/", request.bounds_file, name="bounds-file"),
    path("calendar/sheet/", events.conference_sheet, name="conference-sheet"),
    path("events/<id:pk>/", events.event, name="event"),
    path("events/<id:pk>/edit/", request.edit, name="event-edit"),
    path("events/<id:pk>/copy/", events.copy, name="event-copy"),
    path("events/<id:pk>/201/", editors.briefing, name="briefing"),
    path("events/<id:pk>/201/pdf/", editors.briefing_pdf, name="briefing-pdf"),
    path("events/<id:pk>/iap/", plans.open_draft, name="plan-draft"),
    path(_IAP, plans.plan, name="plan"),
    path(f"{_IAP}pdf/", plans.plan_pdf, name="plan-pdf"),
    path(f"{_IAP}<id:period>/", plans.arrange, name="plan-arrange"),
    path(f"{_IAP}<id:period>/<code:form>/", editors.plan_form, name="plan-form"),
    path("events/<id:pk>/day/", day.the_day, name="event-day"),
    path("events/<id:pk>/day/button/", day.button, name="event-button"),
    path("events/<id:pk>/day/<slug:name>/", day.errand, name="event-errand"),
]
calls = [
    path("ics-forms/", plans_api.Forms.as_view()),
    path("events/", events_api.Events.as_view()),
    path("events/<id:pk>/", events_api.OneEvent.as_view()),
    path("events/<id:pk>/copy/", events_api.Copy.as_view()),
    path("events/<id:pk>/cost/", events_api.EventCost.as_view()),
    path("events/<id:pk>/day/", day_api.Day.as_view()),
    *(path(f"events/<id:pk>/{word}/", view) for word, view in (events_api.ACTIONS | day_api.ACTIONS).items()),
    path("events/<id:pk>/201/", plans_api.Briefing.as_view()),
    path("events/<id:pk>/201/pdf/", plans_api.BriefingPdf.as_view()),
    path("events/<id:pk>/iap/", plans_api.OpenDraft.as_view()),
    path(_IAP, plans_api.OnePlan.as_view()),
    path(f"{_IAP}pdf/", plans_api.PlanPdf.as_view()),
    *(path(f"{_IAP}{word}/", plans_api.PlanStep.as_view(step=word)) for word in plans_api.STEPS),
]
