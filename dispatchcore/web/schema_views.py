"""The OpenAPI description, and the page that shows it with no help from the internet."""

from typing import Any, ClassVar

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.request import Request

from dispatchcore.rules.access import Right
from dispatchcore.web.permissions import HasRight


class SchemaView(SpectacularAPIView):
    permission_classes = [HasRight]
    read_right = Right.VIEW
    _rendered: ClassVar[dict[str, str | bytes]] = {}

    @extend_schema(exclude=True)
    def get(self, request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
        """Made once for each format, since it takes a second and is the same for everyone."""
        renderer = request.accepted_renderer
        if renderer.format not in self._rendered:
            schema = self.generator_class().get_schema(public=True)  # type: ignore[no-untyped-call]
            self._rendered[renderer.format] = renderer.render(schema, None, {})
        return HttpResponse(self._rendered[renderer.format], content_type=f"{renderer.media_type}; charset=utf-8")


class SchemaPage(SpectacularSwaggerSplitView):
    template_name = "web/api.html"
    permission_classes = [HasRight]
    read_right = Right.VIEW
