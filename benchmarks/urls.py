from django.http import HttpRequest, HttpResponse
from django.urls import path

from config import urls
from dispatchcore.web.polling import polled


@polled
def empty(request: HttpRequest) -> HttpResponse:
    """The least that a signed-in view can cost."""
    return HttpResponse(status=200 if request.user.is_authenticated else 401)


urlpatterns = [path("empty/", empty), *urls.urlpatterns]
