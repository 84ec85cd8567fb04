import getpass
import sys
from typing import Any

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatchcore.clock.desk import writing
from dispatchcore.department.models import Battalion, RoleHeld, Station, User
from dispatchcore.department.services import accounts, roster, tokens
from dispatchcore.rules.access import COMMAND_LINE, Role
from dispatchcore.rules.refusals import Refusal


class Command(BaseCommand):
    help = "Add an account with a role, or give an existing account a further role."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name")
        parser.add_argument("--role", required=True, choices=[role.value for role in Role])
        parser.add_argument("--station", help="for a station officer, volunteer chief or member")
        parser.add_argument("--battalion", help="for a battalion chief")
        parser.add_argument("--email", default="", help="for a new account's notices and password resets")
        parser.add_argument("--token", action="store_true", help="ask for no password, and print an API token last")

    def handle(self, *args: Any, **options: Any) -> None:
        name = options["name"]
        user = User.objects.filter(username__iexact=name).first() or User(username=name, email=options["email"])
        held = RoleHeld(role=options["role"], station=_station(options["station"]))
        battalion = _battalion(options["battalion"])
        held.battalion, new_battalion = battalion, bool(battalion and not battalion.pk)
        try:
            accounts.check_scope(held)
            if not user.pk and not options["token"]:
                user.set_password(_ask_password(user))
            with writing():
                if battalion:
                    roster.save(actor=COMMAND_LINE, rows=[battalion])
                accounts.save_account(actor=COMMAND_LINE, user=user)
                held.user, held.battalion = user, battalion
                accounts.grant(actor=COMMAND_LINE, held=held)
                token = options["token"] and tokens.issue_token(actor=COMMAND_LINE, user=user, name="add_user")
        except Refusal as refusal:
            raise CommandError(refusal.message) from None
        if new_battalion:
            self.stdout.write(f"Added {battalion}, which has no stations yet.")
        self.stdout.write(f"{user.username} holds the role {held}.")
        if token:
            self.stdout.write(token)


def _station(number: str | None) -> Station | None:
    station = Station.objects.filter(number__iexact=number, on_roster=True).first() if number else None
    if number and not station:
        raise CommandError(f"There is no Station {number}. Import the stations first.")
    return station


def _battalion(number: str | None) -> Battalion | None:
    return (Battalion.objects.filter(number__iexact=number).first() or Battalion(number=number)) if number else None


def _ask_password(user: User) -> str:
    if sys.stdin.isatty():
        password = getpass.getpass("Password: ")
        if password != getpass.getpass("Password again: "):
            raise CommandError("The two passwords differ.")
    elif not (password := sys.stdin.readline().rstrip("\r\n")):
        raise CommandError("Give a password on standard input, or pass --token.")
    try:
        validate_password(password, user)
    except ValidationError as error:
        raise CommandError(" ".join(error.messages)) from None
    return password
