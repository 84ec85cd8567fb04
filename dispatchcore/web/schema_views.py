"""The OpenAPI description, and the page that shows it with no help from the internet."""

from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from dispatchcore.rules.access import Right
from dispatchcore.web.permissions import HasRight


class SchemaView(SpectacularAPIView):
    permission_classes = [HasRight]
    read_right = Right.VIEW


class SchemaPage(SpectacularSwaggerSplitView):
    template_name = "web/api.html"
    permission_classes = [HasRight]
    read_right = Right.VIEW
