"""Run as a child process: makes the sample county, and writes a way in for each of its accounts to a JSON file."""

import json
import os
import sys
from pathlib import Path

import django

PASSWORD = "ladder and hose"


def seed(credentials: Path) -> None:
    from django.contrib.auth.hashers import make_password
    from django.core.management import call_command
    from django.test import Client
    from django.utils import timezone

    from dispatchcore.department.models import User
    from dispatchcore.department.services.tokens import issue_token
    from dispatchcore.rules.access import COMMAND_LINE
    from staffing.production.hours.tallies import tally_next
    from staffing.production.performance.days import pack_some

    call_command("migrate", verbosity=0)
    call_command("generate_sample", *sys.argv[2:])
    while tally_next(timezone.now()) | pack_some():  # as the timers would, in their first minutes
        pass
    password, ways_in = make_password(PASSWORD), {}
    for user in User.objects.all():
        user.password, user.email = password, f"{user.username}@example.test"
        user.save()
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        token = issue_token(actor=COMMAND_LINE, user=user, name="harness")
        ways_in[user.username] = {"session": client.session.session_key, "token": token}
    credentials.write_text(json.dumps(ways_in))


if __name__ == "__main__":
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()
    seed(Path(sys.argv[1]))
