from django.http import HttpResponse

from dispatchcore.coverage.cells import cells_of
from dispatchcore.coverage.grid import grid
from dispatchcore.rules.access import Right
from dispatchcore.web.pages import Request, page


@page(Right.VIEW)
def cells(request: Request) -> HttpResponse:
    return HttpResponse(cells_of(grid()), content_type="application/json")
