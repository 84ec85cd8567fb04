from django.http import HttpResponse

from dispatchcore.geography.selectors import backdrop
from dispatchcore.rules.access import Right
from dispatchcore.rules.dispatch.travel import as_clock
from dispatchcore.web.downloads import download
from dispatchcore.web.pages import Request, form_page, page
from staffing.production.forms import TimesForm
from staffing.production.performance.measures import MEASURES, Responses
from staffing.production.performance.report import GROUPINGS, HEADINGS, NO_STATION, Measure, narrowing
from staffing.production.selectors import imports, rows_in_no_period
from staffing.production.views.asked import as_query, narrowed, one_of, query_of

SLOWEST, MOST_GROUPS = 10, 500


@page(Right.READ_RECORDS)
def performance(request: Request) -> HttpResponse:
    query = query_of(request)
    form = TimesForm(query)
    if not form.is_valid():
        return form_page(request, "production/times.html", form, query=as_query(query))
    name, grouping = one_of(query, "measure", MEASURES), one_of(query, "by", GROUPINGS)
    responses, only = Responses(*(moment.timestamp() for moment in form.span)), narrowing(form.cleaned_data)
    measures = {each: Measure(responses, each, only) for each in MEASURES}
    groups = measures[name].by(grouping)
    if format := query.get("format"):
        rows = [each.cells() for each in (*groups, measures[name].whole())]
        return download(f"{name}-by-{grouping}", [grouping, *HEADINGS[1:]], rows, format=format)
    stations = groups if grouping == "station" else measures[name].by("station")
    marks = {each.name: [as_clock(each.p90), each.share_within] for each in stations if each.count}
    wholes = {each: measure.whole() for each, measure in measures.items()}
    return form_page(
        request,
        "production/times.html",
        form,
        query=as_query(query),
        measures=[(each, MEASURES[each], whole) for each, whole in wholes.items()],
        measure=name,
        label=MEASURES[name],
        whole=wholes[name],
        grouping=grouping,
        groupings=GROUPINGS,
        groups=[
            (each, narrowed(query, grouping, each.name[:2] if grouping == "hour" else each.name))
            for each in groups[:MOST_GROUPS]
        ],
        cut=len(groups) > MOST_GROUPS,
        no_station=NO_STATION,
        slowest=measures[name].slowest(SLOWEST),
        map=backdrop() | {"marks": marks} if set(marks) - {NO_STATION} else None,
        imports=imports().filter(withdrawn_at=None, added__gt=0).defer("flaws")[:5],
        undated=rows_in_no_period(),
    )
