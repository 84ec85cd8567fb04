from django.conf import settings
from django.contrib.auth import login
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from dispatchcore.department.models import User
from dispatchcore.department.selectors import department


@require_POST
def sign_in_as(request: HttpRequest) -> HttpResponse:
    """Needs both the `demo` command and data that the generator made."""
    if not (settings.ONE_CLICK_SIGN_IN and department().is_sample):
        raise Http404
    user = get_object_or_404(User, username=request.POST.get("role", ""), is_active=True)
    login(request, user, backend="django.contrib.auth.backends.ModelBackend")
    wanted = request.POST.get("next", "")
    return redirect(wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else "/")
