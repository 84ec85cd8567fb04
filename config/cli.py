"""The `watchdesk` command, which `manage.py` also runs."""

import os
import sys

from django.core.management import execute_from_command_line

from config.folders import default_data_dir


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if sys.argv[1:2] == ["demo"]:
        _isolate_demo()
    execute_from_command_line(sys.argv)


def _isolate_demo() -> None:
    """The demo never reaches a department's database, broker or mail server."""
    for name in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "WATCHDESK_URL"):
        os.environ.pop(name, None)
    if not os.environ.get("WATCHDESK_DATA_DIR"):
        os.environ["WATCHDESK_DATA_DIR"] = str(default_data_dir("demo"))
