import gc
import os

from django.core.wsgi import get_wsgi_application
from django.urls import get_resolver

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
application = get_wsgi_application()

# Load every view now, and then spare it all from collection: each full pass would stall a request for tens of ms.
get_resolver().url_patterns  # noqa: B018
gc.freeze()
