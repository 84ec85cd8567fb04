"""What the admin changes passes the same rules and journal."""

import re

import pytest
from django.contrib import admin

from dispatchcore.department.models import Station, Unit, UnitType
from dispatchcore.journal.models import Entry


@pytest.fixture
def supervisor(county):
    return county.browser("psc_supervisor")


def opened(browser, row):
    """The change page's address, and its form as it arrives."""
    path = f"/admin/{row._meta.app_label}/{row._meta.model_name}/{row.pk}/change/"
    form = browser.get(path).context["adminform"].form
    return path, {field.name: field.value() for field in form if field.value() is not None}


def test_moving_a_unit_restaffs_it_notifies_and_is_journalled(county, supervisor):
    county.report("823", 6)
    path, form = opened(supervisor, Unit.objects.get(designator="TK823"))
    assert supervisor.post(path, form | {"station": county.station("801").pk}).status_code == 302
    assert county.unit("TK823").items() >= {"station": "801", "status": "UAS"}.items()
    line = Entry.objects.filter(topic="roster").first()
    assert (line.text, line.who, line.via) == (
        "Changed TK823: station from Station 823 to Station 801.",
        "psc_supervisor",
        "admin",
    )
    assert "TK823 UAS" in county.inbox("other_chief")[0].subject


def test_a_new_unit_takes_its_type_from_its_prefix_and_gets_a_status(county, supervisor):
    county.report("823", 6)
    supervisor.post(
        "/admin/department/unit/add/", {"designator": "sq 823", "station": county.station("823").pk, "on_roster": "on"}
    )
    assert county.unit("SQ823").items() >= {"name": "Rescue Squad 823", "available": True}.items()


def test_changing_a_unit_type_applies_at_once(county, supervisor):
    county.report("850", 5)
    path, form = opened(supervisor, UnitType.objects.get(code="HM"))
    supervisor.post(path, form | {"specialty": ""})
    assert county.statuses("HM850") == "AIQ"


def test_a_refusal_is_shown_on_the_form_as_typed(county, supervisor):
    path, form = opened(supervisor, county.station("801"))
    del form["on_roster"]
    page = supervisor.post(path, form | {"name": "Typed name"}).text
    assert "Move or retire PA801 and PE801" in page
    assert "Typed name" in page
    assert Station.objects.filter(number="801", on_roster=True, name="").exists()


def test_a_stale_edit_is_refused_and_can_then_be_insisted_on(county, supervisor):
    path, form = opened(supervisor, county.station("801"))
    supervisor.post(path, form | {"name": "First"})
    page = supervisor.post(path, form | {"name": "Second"}).text
    assert ("Someone changed this" in page, county.station("801").name) == (True, "First")
    supervisor.post(path, form | {"name": "Second", "seen": re.search(r'name="seen" value="(\w+)"', page)[1]})
    assert county.station("801").name == "Second"


def roles_form(user, *rows, deleting=False):
    held = list(user.roles.all())
    form = {"roles-TOTAL_FORMS": len(held) + len(rows), "roles-INITIAL_FORMS": len(held)}
    for index, role in enumerate(held):
        form |= {f"roles-{index}-id": role.pk, f"roles-{index}-user": user.pk}
        form |= {f"roles-{index}-DELETE": "on"} if deleting else {}
    for index, row in enumerate(rows, start=len(held)):
        form |= {f"roles-{index}-{name}": value for name, value in row.items()}
    return form


def test_an_administrator_gives_roles_with_their_scope_and_a_supervisor_cannot(county, supervisor):
    browser, user = county.browser("administrator"), county.user("member")
    path, form = opened(browser, user)
    assert supervisor.post(path, form | roles_form(user, {"role": "administrator"})).status_code == 403
    assert "needs a station" in browser.post(path, form | roles_form(user, {"role": "station_officer"})).text
    browser.post(path, form | roles_form(user, {"role": "station_officer", "station": county.station("801").pk}))
    assert county.report("801", 5, by="member")["model"] == "dedicated"


def test_the_last_administrator_cannot_be_removed(county):
    browser, user = county.browser("administrator"), county.user("administrator")
    path, form = opened(browser, user)
    assert "no administrator" in browser.post(path, form | roles_form(user, deleting=True)).text
    assert user.roles.count() == 1


def test_every_list_and_record_opens_and_nothing_can_be_deleted(county, supervisor):
    county.report("823", 0)
    county.go_to("2026-06-09 07:00")
    for model in admin.site._registry:
        base = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        assert supervisor.get(f"{base}?q=8", follow=True).status_code == 200, base
        if row := model.objects.first():
            assert supervisor.get(f"{base}{row.pk}/change/").status_code == 200, base
            assert supervisor.post(f"{base}{row.pk}/delete/", {"post": "yes"}).status_code == 403, base
