from django.contrib.auth.views import LogoutView
from django.urls import path

from dispatchcore.department.api import calendar as calendar_api
from dispatchcore.department.api import duty as duty_api
from dispatchcore.department.api import roster as roster_api
from dispatchcore.department.views import accounts, calendar, duty, setup

pages = [
    path("sign-in/", accounts.SignIn.as_view(), name="sign-in"),
    path("sign-out/", LogoutView.as_view(), name="sign-out"),
    path("password/", accounts.ChangePassword.as_view(), name="password"),
    path("password/reset/", accounts.AskReset.as_view(), name="password-reset"),
    path("password/reset/<uidb64>/<token>/", accounts.ConfirmReset.as_view(), name="password_reset_confirm"),
    path("account/", accounts.account, name="account"),
    path("account/tokens/<id:pk>/revoke/", accounts.revoke_token, name="revoke-token"),
    path("accounts/<id:pk>/password-link/", accounts.password_link, name="password-link"),
    path("setup/start/<slug:key>/", setup.first_administrator, name="setup-start"),
    path("setup/", setup.name_department, name="setup-department"),
    path("setup/roster/", setup.load_roster, name="setup-roster"),
    path("setup/people/", setup.add_people, name="setup-people"),
    path("setup/finish/", setup.finish, name="setup-finish"),
    path("duty/", duty.duty, name="duty"),
    path("duty/<id:pk>/designee/", duty.name_designee, name="designee"),
    path("condition/", duty.condition, name="condition"),
    path("strip/", duty.strip, name="strip"),
    path("calendar/", calendar.calendar, name="calendar"),
    path("calendar/month/", calendar.month, name="calendar-month"),
    path("calendar/subscribe/", calendar.subscribe, name="calendar-subscribe"),
    path("calendar/feed/<slug:secret>.ics", calendar.feed, name="calendar-feed"),
]
calls = [
    path("me/", roster_api.Me.as_view()),
    path("battalions/", roster_api.Battalions.as_view()),
    path("unit-types/", roster_api.UnitTypes.as_view()),
    path("members/", roster_api.Members.as_view()),
    path("duty-chiefs/", duty_api.DutyChiefs.as_view()),
    path("duty-chiefs/<id:pk>/designee/", duty_api.Designee.as_view()),
    path("condition/", duty_api.OperatingCondition.as_view()),
    path("calendar/", calendar_api.Calendar.as_view()),
    path("calendar/feed/", calendar_api.Feed.as_view()),
]
