from django.urls import path

from dispatchcore.web.home import home

pages = [path("tables/", home, name="tables"), path("tables/<slug:kind>/import/", home, name="import")]
