"""Every route against every role. A new route fails here until a `rows_*` module says who may use it."""

import pkgutil
from collections import defaultdict
from copy import deepcopy
from dataclasses import replace
from importlib import import_module

import pytest
from django.contrib import admin
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve
from rest_framework.test import APIClient

import tests.access
from dispatchcore.department.models import User
from tests.access.grid import ADMINS, PUBLIC

SUBJECTS = {
    name: import_module(f"tests.access.{name}")
    for _, name, _ in pkgutil.iter_modules(tests.access.__path__)
    if name.startswith("rows_")
}


def rows_of(subject):
    return [*subject.PAGES, *(replace(row, path=f"/api/v1/{row.path}") for row in subject.CALLS)]


def routes(patterns, prefix=""):
    for pattern in patterns:
        if isinstance(pattern, URLResolver) and pattern.namespace != "admin":
            yield from routes(pattern.url_patterns, prefix + str(pattern.pattern))
        else:
            yield prefix + str(pattern.pattern), getattr(getattr(pattern, "callback", None), "cls", None)


def test_every_route_has_a_row_and_every_api_method_its_own():
    covered = defaultdict(set)
    for row in (row for subject in SUBJECTS.values() for row in rows_of(subject)):
        covered[resolve(row.path.split("?")[0].format_map(defaultdict(lambda: 1))).route].add(row.method)
    wanting = [
        route
        for route, view in routes(get_resolver().url_patterns)
        if not covered[route]
        or not {m for m in ("get", "post", "put", "patch", "delete") if hasattr(view, m)} <= covered[route]
    ]
    assert wanting == []


def admitted(county, name, row, scene, cookies):
    path = row.path.format(**scene)
    data = {key: value.format(**scene) if isinstance(value, str) else value for key, value in row.data.items()}
    with transaction.atomic():
        if path.startswith("/api/v1/"):
            client = APIClient() if name == "anonymous" else county.api(name)
        else:
            client = Client()
            client.cookies = deepcopy(cookies)  # its own, since one row signs out
        response = getattr(client, row.method)(path, data or None)
        transaction.set_rollback(True)
    assert response.status_code not in (405, 500), (row, name)
    sent_to_sign_in = response.status_code == 302 and "?next=" in response.url
    return response.status_code not in (401, 403, 404) and not sent_to_sign_in


@pytest.mark.parametrize("subject", SUBJECTS)
def test_each_role_gets_exactly_its_routes(county, subject):
    User.objects.create(username="no_role")
    scene, wrong = SUBJECTS[subject].scene(county), []
    for name in sorted(PUBLIC):
        cookies = Client().cookies
        if name != "anonymous":
            county.api(name)
            cookies = county.browser(name).cookies
        wrong += [
            (name, row.method, row.path)
            for row in rows_of(SUBJECTS[subject])
            # Who is let in does not depend on the database, so PostgreSQL serves each route to one role.
            if connection.vendor == "sqlite" or name == max(row.allowed, default=name)
            if admitted(county, name, row, scene, cookies) != (name in row.allowed)
        ]
    assert wrong == []


@pytest.mark.parametrize("name", ["anonymous", "station_officer", "psc_dispatcher", "duty_chief", *sorted(ADMINS)])
def test_each_admin_list_is_for_supervisors_and_administrators(county, name):
    client = Client() if name == "anonymous" else county.browser(name)
    paths = [f"/admin/{model._meta.app_label}/{model._meta.model_name}/" for model in admin.site._registry]
    opened = [path for path in paths if "/admin/login/" not in client.get(path).get("Location", "")]
    assert opened == (paths if name in ADMINS else [])
