import io
import re

import pytest
from django.core.management import CommandError, call_command
from rest_framework.test import APIClient

from dispatchcore.department.models import Token, User
from dispatchcore.department.services import setup

PASSWORD = "seven-lanterns-at-dawn"


@pytest.fixture
def officer(county):
    user = county.user("station_officer")
    user.set_password(PASSWORD)
    user.save()
    return user


def sign_in(client, name="station_officer", password=PASSWORD):
    return client.post("/sign-in/", {"username": name, "password": password}).status_code


def set_password(client, link):
    form = client.get(link).url
    return client.post(form, {"new_password1": "another-long-phrase", "new_password2": "another-long-phrase"})


def add_user(*args):
    output = io.StringIO()
    call_command("add_user", *args, stdout=output)
    return output.getvalue().splitlines()[-1]


def test_five_failures_lock_the_name_for_15_minutes_however_it_is_capitalised(county, officer, client):
    for name in ("station_officer", "Station_Officer") * 2 + ("STATION_OFFICER",):
        sign_in(client, name, "wrong")
    assert sign_in(client) == 429
    assert sign_in(client, "duty_chief", "wrong") == 200
    county.clock.shift(15 * 60 + 1)
    assert sign_in(client, "Station_officer") == 302


def test_a_mailed_link_sets_a_password_once_and_ends_the_lock_out(county, officer, client, settings, mailoutbox):
    settings.MAIL_ENABLED = True
    for _ in range(5):
        sign_in(client, password="wrong")
    for address in (officer.email, officer.email, "nobody@example.test"):
        assert client.post("/password/reset/", {"email": address}).status_code == 302
    (mail,) = mailoutbox
    link = re.search(r"http://testserver(\S+)", mail.body)[1]
    set_password(client, link)
    assert "has been used" in client.get(link).text
    assert sign_in(client, password="another-long-phrase") == 302


def test_with_no_mail_an_administrator_makes_the_link(county, client):
    assert "Ask an administrator" in client.get("/password/reset/").text
    page = county.browser("administrator").post(f"/accounts/{county.user('esc').pk}/password-link/")
    set_password(client, re.search(r"http://testserver([^<]+)", page.text)[1])
    assert sign_in(client, "esc", "another-long-phrase") == 302


def test_add_user_prints_a_token_last_and_adds_roles(county):
    add_user("kim", "--role", "station_officer", "--station", "801", "--token")
    token = add_user("kim", "--role", "battalion_chief", "--battalion", "1", "--token")
    roles = APIClient(headers={"Authorization": f"Token {token}"}).get("/api/v1/me/").json()["roles"]
    assert [tuple(role.values()) for role in roles] == [
        ("station_officer", "801", None),
        ("battalion_chief", None, "1"),
    ]
    assert not Token.objects.filter(digest=token).exists()


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["--role", "station_officer"], "needs a station"),
        (["--role", "station_officer", "--station", "999"], "no Station 999"),
        (["--role", "battalion_chief"], "needs a battalion"),
        (["--role", "esc", "--station", "823"], "leave the station out"),
    ],
)
def test_add_user_refuses_a_role_without_its_scope(county, args, cause):
    with pytest.raises(CommandError, match=cause):
        add_user("kim", "--token", *args)
    assert not User.objects.filter(username="kim").exists()


def test_add_user_reads_a_password(county, client, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"{PASSWORD}\n"))
    add_user("kim", "--role", "esc")
    assert sign_in(client, "kim") == 302


def test_a_token_is_shown_once_and_stops_when_revoked_or_its_account_is_closed(county):
    browser = county.browser("esc")
    token = re.search(r"<code>(\w{40})</code>", browser.post("/account/", {"name": "CAD"}).text)[1]
    api = APIClient(headers={"Authorization": f"Token {token}"})
    assert token not in browser.get("/account/").text
    assert api.get("/api/v1/me/").status_code == 200
    browser.post(f"/account/tokens/{Token.objects.get(name='CAD').pk}/revoke/")
    assert api.get("/api/v1/me/").status_code == 401
    county.get("me/", by="member")
    User.objects.filter(username="member").update(is_active=False)
    county.get("me/", by="member", expect=401)


def test_the_set_up_link_works_once_and_only_the_latest(db, client):
    old, key = setup.new_key(), setup.new_key()
    form = {"username": "chief", "password1": PASSWORD, "password2": PASSWORD}
    assert client.post(f"/setup/start/{old}/", form).status_code == 403
    assert client.post(f"/setup/start/{key}/", form).url == "/setup/"
    assert client.post(f"/setup/start/{key}/", form | {"username": "second"}).status_code == 403
    assert ([str(role) for role in User.objects.get().roles.all()], setup.new_key()) == (["Administrator"], None)
